// Which server runs, and what the user is told when none does.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";

import { Installation } from "./installation";
import { becomes, given, shows } from "./support";

const vscode = new Installation({ isTrusted: false });
const ENVELOPE = "Unified Object Envelope";
const STOPPED = "speclens stopped";

/** Writes a stand-in that runs the real server, and returns a reader of the process ids it has had. */
function writeServer(file: string, beforeServing = ""): () => number[] {
  const ids = path.resolve(vscode.project, `${file}.ids`);
  vscode.write(ids, "");
  const script = `if [ "$1" = server ]; then echo $$ >> '${ids}'; ${beforeServing}\nfi\nexec '${given("SPECLENS_BINARY")}' "$@"`;
  vscode.write(file, `#!/bin/sh\n${script}\n`, 0o755);
  return () => fs.readFileSync(ids, "utf8").split("\n").filter(Boolean).map(Number);
}

const workspaceStarts = writeServer("tools/speclens");
vscode.setWorkspaceSettings({ "speclens.path": path.join(vscode.project, "tools/speclens") });

vscode.test("an untrusted workspace gets the bundled server, not its own", async (code) => {
  await code.open("plant.json");
  await becomes(code.status, ENVELOPE);
  await code.run("speclens: Show Log");
  await shows(code.log, /Starting speclens \S+ from\s*\S+\/extensions\/speclens\./);
  await code.run("View: Toggle Output");
  assert.deepEqual(workspaceStarts(), []);
});

vscode.test("a server on PATH comes before the bundled one", async (code) => {
  const starts = writeServer(path.join(vscode.bin, "speclens"));
  await code.open("plant.json");
  await code.run("speclens: Restart Server");
  await becomes(() => starts().length, 1);
  await becomes(code.status, ENVELOPE);
});

vscode.test("once the workspace is trusted, its setting comes first", async (code) => {
  await code.run("Workspaces: Manage Workspace Trust");
  await code.page.getByRole("button", { name: /^Trust/ }).first().click();
  await code.open("plant.json");
  await becomes(() => workspaceStarts().length > 0, true);
  await becomes(code.status, ENVELOPE);
});

vscode.test("a crashed server comes back twice, and then says what to do", async (code) => {
  const starts = writeServer("tools/mortal");
  vscode.setWorkspaceSettings({ "speclens.path": "tools/mortal" });
  await code.open("plant.json");
  for (const life of [1, 2, 3]) {
    await becomes(() => starts().length, life);
    await becomes(code.status, ENVELOPE);
    const id = starts().at(-1);
    assert.ok(id);
    process.kill(id, "SIGKILL");
  }
  await shows(code.notifications, /crashed 3 times.*restart the server/s);
  await becomes(code.status, STOPPED);
  await code.clickStatus();
  await becomes(code.status, ENVELOPE);
});

vscode.test("a server that ends as it starts gives one message, and its words are in the log", async (code) => {
  writeServer("tools/failing", "echo 'no room left' >&2; exit 1");
  await code.open("plant.json");
  vscode.setWorkspaceSettings({ "speclens.path": "tools/failing" });
  await shows(code.notifications, /ended as it started/);
  await becomes(code.status, STOPPED);
  assert.equal(await code.page.locator(".notification-list-item").count(), 1);
  await code.page.getByRole("button", { name: "Show Log" }).click();
  await shows(code.log, /no room left/);
});

vscode.test("another program in the setting is named as such", async (code) => {
  vscode.write("tools/other", "#!/bin/sh\necho other 1.0\n", 0o755);
  vscode.setWorkspaceSettings({ "speclens.path": "tools/other" });
  await shows(code.notifications, /other is not speclens/);
});

vscode.test("a missing server says what to do, and its path stays text", async (code) => {
  await code.open("plant.json");
  vscode.setWorkspaceSettings({ "speclens.path": "[here](command:speclens.showLog)" });
  await shows(code.notifications, /command:speclens\.showLog.*no such program\. Correct it, or clear it/);
  assert.equal(await code.page.locator(".notification-list-item-message a").count(), 0);
  await becomes(code.status, STOPPED);
  vscode.setWorkspaceSettings({});
  await becomes(code.status, ENVELOPE);
});
