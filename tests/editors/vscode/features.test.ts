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
  await shows(code.hover, /`status` is "actve"; .*envelope\/identity-status.*Source: Unified Object Envelope/s);
  await code.enlargeHover();
  await code.photograph("screenshot");
});

vscode.test("a finding's rule opens its explanation", async (code) => {
  await code.open("gardener.json");
  await code.goTo(6, 17);
  await code.page.locator(".squiggly-error").first().waitFor();
  await code.showHover();
  await code.page.locator(".monaco-hover:visible .code-link").click();
  await shows(() => code.webview().locator("body").innerText(), /envelope\/identity-status.*Wrong:.*Right:/s);
  await becomes(code.hover, "");
});

vscode.test("the outline and the breadcrumbs of JSON are VS Code's own, and YAML has ours", async (code) => {
  vscode.setWorkspaceSettings({ "breadcrumbs.enabled": true });
  await code.open("gardener.json");
  await becomes(code.status, "Unified Object Envelope");
  await code.run("Explorer: Focus on Outline View");
  await code.open("gardener.json");
  await code.goTo(3, 12);
  await becomes(code.breadcrumbs, ["gardener.json", "identity", "id"]);
  await shows(async () => (await code.outline()).join(), /^identity\b/);
  await code.open("reels-api.yaml");
  await shows(async () => (await code.outline()).join(), /Reel/);
  await code.page.getByRole("button", { name: "Outline Section" }).click();
  vscode.setWorkspaceSettings({});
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

vscode.test("a new fixture is an untitled buffer that has tab stops and is checked", async (code) => {
  await code.run("speclens: New Fixture...");
  await code.pick("envelope");
  await shows(code.text, /"identity"/);
  await becomes(code.status, "Unified Object Envelope");
  await code.page.keyboard.type("42");
  await code.page.keyboard.press("Tab");
  await code.page.keyboard.type("fern");
  await shows(code.text, /^\{\s+"identity": \{\s+"id": "42",\s+"type": "fern",/);
  await code.page.keyboard.press("Escape");
  await code.showProblems();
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
  await shows(code.notifications, /^speclens\.json now ignores this finding\./);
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
  await shows(code.notifications, /^speclens\.json now assigns the spec ujg to this file\./);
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
  await shows(code.hover, /^Gives rules another severity[^\n]*$/);
  await becomes(code.problems, ["speclens config/unknown-key", "speclens config/unknown-spec"]);

  await code.goTo(5, 44);
  await code.suggest();
  await shows(async () => (await code.suggestions()).join(), /envelope.*ujg/);
  await code.page.keyboard.press("Escape");
  await code.goTo(2, 2);
  await code.page.keyboard.press("Enter");
  await code.suggest();
  await becomes(async () => (await code.suggestions()).sort(), ["exclude", "expect", "ignore", "specs"]);
});

vscode.test("the extension's page has its icon, its picture and the changelog", async (code) => {
  const isDrawn = (image: HTMLImageElement): boolean => image.naturalWidth > 0;
  await code.page.keyboard.press("Control+Shift+X");
  await code.page.locator(".extension-list-item", { hasText: "speclens" }).click();
  await becomes(() => code.page.locator(".extension-editor img.icon").evaluate(isDrawn), true);
  await shows(() => code.webview().locator("body").innerText(), /Unified Object Envelope.*JELLO.*papiNet/s);
  await becomes(() => code.webview().locator("img").evaluate(isDrawn), true);
  await code.page.locator(".extension-editor .navbar").getByText("Changelog").click();
  await shows(() => code.webview().locator("body").innerText(), /Changelog.*0\.1\.0/s);
  await code.run("View: Show Explorer");
});

vscode.test("the walkthrough shows its pages, and its button starts a fixture", async (code) => {
  await code.run("Welcome: Open Walkthrough...");
  await code.page.keyboard.type("speclens");
  await code.pick("Get Started with speclens");
  await shows(() => code.webview().locator("body").innerText(), /From the first brace/);
  await code.page.getByRole("button", { name: "New Fixture", exact: true }).click();
  await code.pick("envelope");
  await becomes(code.status, "Unified Object Envelope");
});
