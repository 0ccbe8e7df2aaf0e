// The extension as installed, with no settings and no `speclens` on PATH.

import assert from "node:assert/strict";

import { Installation } from "./installation";
import { becomes, shows } from "./support";

const vscode = new Installation({ isTrusted: true });
const MISSING_META = "speclens envelope/missing-block";
const WRONG_METHOD = "speclens envelope/action-method";
const WRONG_STATUS = "speclens envelope/identity-status";

vscode.test("a hover explains a finding, and the status item names the spec", async (code) => {
  await code.open("gardener.json");
  await becomes(code.status, "Unified Object Envelope");
  await code.page.locator(".squiggly-error").first().waitFor();
  await code.goTo(6, 17);
  await code.showHover();
  await shows(code.hover, /"actve".*speclens\(envelope\/identity-status\).*Source: Unified Object Envelope/s);
  if (process.env.SCREENSHOT) {
    await code.enlargeHover();
    await code.page.screenshot({ path: process.env.SCREENSHOT });
  }
});

vscode.test("a missing meta is found, and mended by its quick fix", async (code) => {
  await code.open("plant.json");
  await code.showProblems();
  await becomes(code.problems, [MISSING_META]);
  await code.showHover();
  await shows(code.hover, /Unified Object Envelope.*checked as envelope, because/s);
  await code.act("Add the missing");
  await shows(code.text, /"meta": \{\s+"schemaVersion"/);
  await becomes(code.problems, []);
});

vscode.test("a value is completed", async (code) => {
  await code.open("gardener.json");
  await becomes(code.problems, [WRONG_METHOD, WRONG_STATUS]);
  await code.goTo(6, 16);
  await code.page.keyboard.press("Control+Delete");
  await shows(code.text, /"status": ""/);
  await code.suggest();
  await becomes(code.suggestions, ["active", "inactive", "archived"]);
  await code.page.locator(".suggest-widget").getByText("archived", { exact: true }).click();
  await shows(code.text, /"status": "archived"\n/);
});

vscode.test("inlay hints name the values of an entity", async (code) => {
  await code.open("watered.entities.json");
  await shows(code.text, /litres:\W*1\.5/);
  await becomes(code.status, "JELLO");
});

vscode.test("YAML, JSON Lines, JSON-LD and JSONC are served", async (code) => {
  await code.open("reels-api.yaml");
  await becomes(code.problems, ["speclens papinet/camel-case", "speclens papinet/min-length"]);
  for (const extension of ["jsonl", "jsonld", "jsonc"]) {
    await code.tidy();
    await becomes(code.problems, []);
    vscode.write(`copy.${extension}`, JSON.stringify(JSON.parse(vscode.read("plant.json"))));
    await code.open(`copy.${extension}`);
    await becomes(code.problems, [MISSING_META]);
  }
});

vscode.test("a new fixture is an untitled buffer that is checked", async (code) => {
  await code.run("speclens: New Fixture...");
  await code.pick("envelope");
  await shows(code.text, /"identity"/);
  await becomes(code.status, "Unified Object Envelope");
  await code.goTo(3, 1);
  await code.run("Delete Line");
  await shows(async () => (await code.problems()).join(), /^speclens envelope\/[a-z-]+$/);
});

vscode.test("fix all applies the safe fixes only", async (code) => {
  await code.open("gardener.json");
  await becomes(code.problems, [WRONG_METHOD, WRONG_STATUS]);
  await code.run("speclens: Apply All Safe Fixes");
  await becomes(code.problems, [WRONG_STATUS]);
  await code.run("speclens: Apply All Safe Fixes");
  await shows(code.notifications, /no safe fixes/);
});

vscode.test("fix on save works as the docs give it", async (code) => {
  vscode.write("saved.json", vscode.read("gardener.json").replace('"3"', '"4"'));
  // The rule shows when VS Code has read the settings.
  vscode.setWorkspaceSettings({
    "editor.codeActionsOnSave": { "source.fixAll.speclens": "explicit" },
    "speclens.rules": { "envelope/identity-status": "off" },
  });
  await code.open("saved.json");
  await becomes(code.problems, [WRONG_METHOD]);
  await code.page.keyboard.press("Control+s");
  await shows(() => vscode.read("saved.json"), /"method": "PUT"/);
});

vscode.test("settings apply live", async (code) => {
  await code.open("gardener.json");
  vscode.setWorkspaceSettings({ "speclens.rules": { "envelope/action-method": "off" } });
  await becomes(code.problems, [WRONG_STATUS]);
  vscode.setWorkspaceSettings({});
  await becomes(code.problems, [WRONG_METHOD, WRONG_STATUS]);
});

vscode.test("a syntax error shows once, whoever reports it", async (code) => {
  vscode.write("broken.json", vscode.read("plant.json").replace('"plant",', '"plant"'));
  await code.open("broken.json");
  await becomes(code.problems, ["json 514", MISSING_META]);
  vscode.setWorkspaceSettings({ "json.validate.enable": false });
  await becomes(code.problems, [MISSING_META, "speclens json/syntax"]);
  vscode.setWorkspaceSettings({});
  await becomes(code.problems, ["json 514", MISSING_META]);
});

vscode.test("an action ignores a finding in a new speclens.json", async (code) => {
  await code.open("plant.json");
  await becomes(code.problems, [MISSING_META]);
  await code.act("Ignore envelope/missing-block here");
  await becomes(code.problems, []);
  assert.deepEqual(JSON.parse(vscode.read("speclens.json")), {
    ignore: [{ file: "plant.json", rule: "envelope/missing-block", pointer: "" }],
  });
});

vscode.test("a click on the status item assigns a spec", async (code) => {
  await code.open("plain.json");
  await becomes(code.status, "No spec");
  await code.clickStatus();
  await code.pick("User Journey Graph");
  await becomes(code.status, "User Journey Graph");
  const { overrides } = JSON.parse(vscode.read("speclens.json")) as { overrides: unknown };
  assert.deepEqual(overrides, [{ files: ["plain.json"], spec: "ujg" }]);
});

vscode.test("speclens.json has its schema, and nothing in it shows twice", async (code) => {
  const lines = ["// A comment", "{", '  "exclued": [],', '  "rules": { "json/comment": "off" },', '  "overrides": [{ "files": ["x"], "spec": "" }]', "}"];
  vscode.write("speclens.json", lines.join("\n"));
  await code.open("speclens.json");
  await becomes(code.language, "JSON with Comments");
  await code.goTo(4, 5);
  await code.showHover();
  await becomes(code.hover, "Gives rules another severity, or turns them off.");
  await becomes(code.problems, ["speclens config/unknown-key", "speclens config/unknown-spec"]);

  await code.goTo(5, 44);
  await code.suggest();
  await shows(async () => (await code.suggestions()).join(), /envelope.*ujg/);
  await code.page.keyboard.press("Escape");
  await code.goTo(2, 2);
  await code.page.keyboard.press("Enter");
  await code.suggest();
  await becomes(async () => (await code.suggestions()).sort(), ["exclude", "expect", "ignore"]);
});
