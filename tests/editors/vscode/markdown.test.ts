// The documents in a Markdown page, beside VS Code's own Markdown support.

import { Installation } from "./installation";
import { becomes, shows } from "./support";

const vscode = new Installation({ isTrusted: true });
const WRONG_STATUS = "speclens envelope/identity-status";

vscode.test("a block in a quote is checked, explained, completed and mended in place", async (code) => {
  await code.open("guide.md");
  await code.showProblems();
  await becomes(code.problems, [WRONG_STATUS, "speclens envelope/missing-block"]);
  await code.goTo(8, 3);
  await code.showHover();
  await shows(code.hover, /checked as envelope, because/);
  await code.act("Add the missing");
  await shows(code.text, /\n> {3}"meta": \{\n> {5}"schemaVersion"/);
  await becomes(code.problems, [WRONG_STATUS]);

  await code.goTo(9, 89);
  await code.page.keyboard.press("Control+Delete");
  await code.suggest();
  await code.page.locator(".suggest-widget").getByText("archived", { exact: true }).click();
  await shows(code.text, /"status":\s+"archived"/);
  await becomes(code.problems, []);
});

vscode.test("a snippet of several lines keeps the margin of a list", async (code) => {
  const members = ['"identity": { "id": "1", "type": "a", "displayName": "A" },', '"data": {}, "related": {}, "actions": {},', ""];
  vscode.write("list.md", ["1. A plant:", "", "   ```json", "   {", ...members.map((line) => `     ${line}`), "   }", "   ```", ""].join("\n"));
  await code.open("list.md");
  await becomes(code.status, "Unified Object Envelope");
  await code.goTo(7, 6);
  await code.suggest();
  await code.page.locator(".suggest-widget").getByText("meta", { exact: true }).click();
  await shows(code.text, /\n {5}"meta": \{\n {7}"schemaVersion".*\n {5}\}\n {3}\}\n/s);
});

vscode.test("headings keep the outline, and a page without documents has no status item", async (code) => {
  await code.open("guide.md");
  await becomes(code.status, "Unified Object Envelope");
  await code.run("Explorer: Focus on Outline View");
  // The 2 counts the findings under that heading.
  await becomes(code.outline, ["# Plants\n2", "## Settings"]);
  await code.page.getByRole("button", { name: "Outline Section" }).click();
  vscode.write("notes.md", "# Notes\n");
  await code.open("notes.md");
  await becomes(code.status, "");
});
