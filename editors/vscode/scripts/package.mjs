// Builds speclens.vsix for this platform, with the server inside.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";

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

/** @param {string} server */
function copyServer(server) {
  const copy = path.join(extension, "server", process.platform === "win32" ? "speclens.exe" : "speclens");
  fs.rmSync(path.dirname(copy), { recursive: true, force: true });
  fs.mkdirSync(path.dirname(copy));
  fs.copyFileSync(server, copy);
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
function target() {
  const system = fs.existsSync("/etc/alpine-release") ? "alpine" : process.platform;
  return `${system}-${process.arch === "arm" ? "armhf" : process.arch}`;
}

fs.rmSync(dist, { recursive: true, force: true });
copyServer(process.env.SPECLENS_BINARY || buildServer());
writeLicences(await bundle());
copySchema();
await createVSIX({
  cwd: extension,
  packagePath: path.join(extension, "speclens.vsix"),
  target: target(),
  dependencies: false,
  allowMissingRepository: true,
  // vsce looks for the licence beside package.json; it is in dist.
  skipLicense: true,
});
