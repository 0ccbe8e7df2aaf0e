// Builds the .vsix, with the server inside. Its files are gathered in dist/ first.
//
//   node scripts/package.mjs [--target PLATFORM] [--out FILE]
//
// SPECLENS_BINARY  a server for that platform, to pack instead of building one
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const extension = path.resolve(import.meta.dirname, "..");
const repository = path.resolve(extension, "../..");
const dist = path.join(extension, "dist");

/** @returns {string} The server's path, asked of Cargo because its target folder can be moved. */
function buildServer() {
  const messages = execFileSync("cargo", ["build", "--release", "--locked", "--message-format=json-render-diagnostics"], {
    cwd: repository,
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const artifacts = messages.trim().split("\n").map((line) => JSON.parse(line));
  return artifacts.find(({ executable, target }) => executable && target.name === "speclens").executable;
}

/** @param {string} server @param {string} target */
function copyServer(server, target) {
  fs.cpSync(server, path.join(dist, "server", target.startsWith("win32") ? "speclens.exe" : "speclens"), {
    dereference: true,
  });
}

/** @param {string} folder @param {string} name */
function read(folder, name) {
  return fs.readFileSync(path.join(folder, name), "utf8");
}

/** The version is the one in Cargo.toml. */
function writeManifest() {
  const manifest = JSON.parse(read(extension, "package.json"));
  manifest.version = /^version = "(.+)"/m.exec(read(repository, "Cargo.toml"))[1];
  manifest.files = fs.readdirSync(dist);
  for (const key of ["scripts", "dependencies", "devDependencies"]) {
    delete manifest[key];
  }
  fs.writeFileSync(path.join(dist, "package.json"), JSON.stringify(manifest, null, 2));
}

/** VS Code follows no relative address on an extension's page, so pictures are inlined and such links become text. */
function copyPage(folder, name) {
  const page = read(folder, name).replace(/(!?)\[([^\]]*)\]\((?!https:|#)([^)]+)\)/g, (_, isImage, text, file) =>
    isImage ? `![${text}](data:image/png;base64,${fs.readFileSync(path.join(folder, file), "base64")})` : text,
  );
  fs.writeFileSync(path.join(dist, name), page);
}

function copyPages() {
  copyPage(extension, "README.md");
  copyPage(repository, "CHANGELOG.md");
  fs.cpSync(path.join(extension, "walkthrough"), path.join(dist, "walkthrough"), { recursive: true });
  fs.cpSync(path.join(extension, "media/icon.png"), path.join(dist, "media/icon.png"));
  fs.cpSync(path.join(repository, "docs/screenshot.png"), path.join(dist, "media/screenshot.png"));
}

function copySchema() {
  const name = "speclens.schema.json";
  fs.copyFileSync(path.join(repository, "schemas", name), path.join(dist, name));
  // A schema under `if` gives hovers and completions but no findings, which the server words better.
  fs.writeFileSync(path.join(dist, "advisory.schema.json"), JSON.stringify({ if: { $ref: `./${name}` } }));
}

/** @returns {Promise<string[]>} The files that went into the bundle. */
async function bundle() {
  const { metafile } = await build({
    absWorkingDir: extension,
    entryPoints: ["src/extension.ts"],
    outdir: dist,
    bundle: true,
    external: ["vscode"],
    platform: "node",
    target: "node20",
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

/** @param {string[]} bundled */
function writeLicences(bundled) {
  const packages = new Set(bundled.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...packages].map((folder) => {
    const licence = fs.readdirSync(path.join(extension, folder)).find((name) => /^licen[cs]e/i.test(name));
    return `${path.basename(folder)}\n\n${fs.readFileSync(path.join(extension, folder, licence), "utf8")}`;
  });
  fs.writeFileSync(path.join(dist, "THIRD-PARTY-NOTICES.txt"), notices.join("\n\n"));
  fs.copyFileSync(path.join(repository, "LICENSE"), path.join(dist, "LICENSE.txt"));
}

/** @returns {string} This platform, as VS Code names it. */
function thisPlatform() {
  const system = fs.existsSync("/etc/alpine-release") ? "alpine" : process.platform;
  return `${system}-${process.arch === "arm" ? "armhf" : process.arch}`;
}

const { target, out } = parseArgs({
  options: {
    target: { type: "string", default: thisPlatform() },
    out: { type: "string", default: path.join(extension, "speclens.vsix") },
  },
}).values;
if (target !== thisPlatform() && !process.env.SPECLENS_BINARY) {
  throw new Error(`SPECLENS_BINARY must name a server that was built for ${target}`);
}

fs.rmSync(dist, { recursive: true, force: true });
copyServer(process.env.SPECLENS_BINARY || buildServer(), target);
writeLicences(await bundle());
copySchema();
copyPages();
writeManifest();
await createVSIX({
  cwd: dist,
  packagePath: path.resolve(out),
  target,
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
