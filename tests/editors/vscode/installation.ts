// A fresh VS Code with the built extension and a copy of the fixtures, open in Chromium.

import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { after, before, test } from "node:test";
import { type Browser, chromium } from "playwright-core";

import { given, PATIENCE_MS, shows } from "./support";
import { Workbench } from "./workbench";

const USER_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.layoutControl.enabled": false,
  "window.commandCenter": false,
  "window.title": "${activeEditorShort}${separator}${rootName}",
  "chat.commandCenter.enabled": false,
  "editor.minimap.enabled": false,
  "editor.occurrencesHighlight": "off",
  "editor.wordBasedSuggestions": "off",
  "breadcrumbs.enabled": false,
  "files.autoSave": "off",
  "json.schemaDownload.enable": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
};
const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

export class Installation {
  private readonly root = fs.mkdtempSync(path.join(os.tmpdir(), "speclens-vscode-"));
  readonly project = path.join(this.root, "garden");
  /** The first folder on the editor's PATH. It starts empty, and no other there has a `speclens`. */
  readonly bin = path.join(this.root, "bin");
  private process: ChildProcess | undefined;
  private browser: Browser | undefined;
  private workbench: Workbench | undefined;

  constructor(options: { readonly isTrusted: boolean; readonly listsClosedFiles?: boolean }) {
    fs.cpSync(path.join(given("REPOSITORY"), "tests/editors/fixtures"), this.project, { recursive: true });
    fs.mkdirSync(this.bin);
    // Most tests read the Problems view for one file.
    const mode = options.listsClosedFiles ? {} : { "speclens.diagnosticMode": "openFilesOnly" };
    this.write("../data/User/settings.json", JSON.stringify({ ...USER_SETTINGS, ...mode }));
    before(() => this.start(options.isTrusted));
    after(() => this.stop());
  }

  /** The tests of a file share the window and run in order. */
  test(name: string, body: (code: Workbench) => Promise<void>): void {
    test(name, async () => {
      const code = this.workbench;
      if (!code) {
        throw new Error("VS Code did not start");
      }
      try {
        await body(code);
      } finally {
        await code.page.screenshot({ path: path.join(given("SCREENS"), `${name.replace(/\W+/g, "-")}.png`) });
        await code.tidy();
      }
    });
  }

  read(name: string): string {
    return fs.readFileSync(path.join(this.project, name), "utf8");
  }

  /** What the command line says about a file. */
  check(name: string, ...flags: string[]): string {
    const { stdout, stderr } = spawnSync(given("SPECLENS_BINARY"), ["check", ...flags, name], { cwd: this.project, encoding: "utf8" });
    return stdout + stderr;
  }

  write(name: string, text: string, mode = 0o644): void {
    const file = path.resolve(this.project, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode });
  }

  setWorkspaceSettings(settings: Record<string, unknown>): void {
    this.write(".vscode/settings.json", JSON.stringify(settings));
  }

  private async start(isTrusted: boolean): Promise<void> {
    const folders = (process.env.PATH ?? "").split(path.delimiter);
    const env = {
      HOME: this.root,
      PATH: [this.bin, ...folders.filter((folder) => !fs.existsSync(path.join(folder, "speclens")))].join(path.delimiter),
      // Otherwise extensions get the PATH of a login shell.
      VSCODE_CLI: "1",
      EXTENSIONS_GALLERY: "{}",
    };
    const program = [given("CODE_SERVER"), `--user-data-dir=${this.root}/data`, `--extensions-dir=${this.root}/extensions`];
    const vsix = path.join(given("REPOSITORY"), "editors/vscode/speclens.vsix");
    execFileSync(process.execPath, [...program, "--install-extension", vsix], { env });

    const flags = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
    const trust = isTrusted ? ["--disable-workspace-trust"] : [];
    // Its own process group, so that the extension host and the server end with it.
    this.process = spawn(process.execPath, [...program, ...flags, ...trust], { env, detached: true });
    let output = "";
    for (const stream of [this.process.stdout, this.process.stderr]) {
      stream?.on("data", (chunk: Buffer) => (output += chunk.toString()));
    }
    const address = /http:\/\/127\.0\.0\.1:\d+\//;
    await shows(() => output, address);

    this.browser = await chromium.launch({ executablePath: given("CHROMIUM"), args: OFFLINE });
    const page = await this.browser.newPage({ viewport: { width: 1200, height: 640 } });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${address.exec(output)?.[0] ?? ""}?folder=${this.project}`);
    await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
    this.workbench = new Workbench(page);
  }

  private async stop(): Promise<void> {
    await this.browser?.close();
    if (this.process?.pid !== undefined && this.process.exitCode === null) {
      process.kill(-this.process.pid, "SIGKILL");
      await once(this.process, "exit");
    }
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}
