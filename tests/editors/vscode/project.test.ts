// The findings of files that are not open.

import * as fs from "node:fs";
import * as path from "node:path";

import { Installation } from "./installation";
import { becomes, shows } from "./support";

const vscode = new Installation({ isTrusted: true, listsClosedFiles: true });
const MISSING_META = "speclens envelope/missing-block";
const faulty = vscode.read("plant.json");
const meta = { schemaVersion: "1.0", serverTime: "2026-03-14T09:30:00Z", etag: "1", permissions: {} };
const mended = JSON.stringify({ ...(JSON.parse(faulty) as object), meta });

for (const name of fs.readdirSync(vscode.project).filter((name) => name !== "plant.json")) {
  fs.rmSync(path.join(vscode.project, name), { recursive: true });
}

vscode.test("a file that was never opened is listed, until it is mended on disk", async (code) => {
  await code.run("Problems: Focus on Problems View");
  await becomes(code.problems, [MISSING_META]);
  vscode.write("plant.json", mended);
  await becomes(code.problems, []);
  vscode.write("plant.json", faulty);
  await becomes(code.problems, [MISSING_META]);
});

vscode.test("closing a file without saving brings back the findings of its saved text", async (code) => {
  await code.open("plant.json");
  await code.page.locator(".squiggly-error").first().waitFor();
  await code.act("Add the missing");
  await shows(code.text, /"meta"/);
  await becomes(code.problems, []);
  await code.tidy();
  await becomes(code.problems, [MISSING_META]);
});

vscode.test("a setting keeps to open files", async (code) => {
  vscode.setWorkspaceSettings({ "speclens.diagnosticMode": "openFilesOnly" });
  await becomes(code.problems, []);
  await code.open("plant.json");
  await becomes(code.problems, [MISSING_META]);
});
