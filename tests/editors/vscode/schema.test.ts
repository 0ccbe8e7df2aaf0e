// Writing a payload from an API's definition, and changing the two together.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { Installation } from "./installation";
import { becomes, eventually, given, shows } from "./support";
import type { Workbench } from "./workbench";

const vscode = new Installation({ isTrusted: true });
fs.rmSync(vscode.project, { recursive: true });
fs.cpSync(path.join(given("REPOSITORY"), "tests/editors/depot"), vscode.project, { recursive: true });
const NEW_NOTE = "post-delivery-notes.request.json";
const PAPINET_NOTE = "post-logistics-delivery-notes.request.json";
const TOO_MANY = "speclens schema/constraint";
vscode.write(NEW_NOTE, "");

async function complete(code: Workbench, typed: string, label: string): Promise<void> {
  await code.page.keyboard.type(typed);
  await code.suggest();
  await code.page.locator(".suggest-widget.visible .label-name").getByText(label, { exact: true }).first().click();
  // A member's choices open a list of their own.
  await eventually(async () => {
    await code.page.keyboard.press("Escape");
    assert.deepEqual(await code.suggestions(), []);
  });
  await code.page.keyboard.press("Escape");
}

async function saved(code: Workbench, name: string, check: (value: object) => void): Promise<void> {
  await code.page.keyboard.press("Control+s");
  await eventually(() => {
    check(JSON.parse(vscode.read(name)) as object);
  });
}

vscode.test("a delivery note is written from an empty file by completion alone", async (code) => {
  await code.showProblems();
  await code.open(NEW_NOTE);
  await becomes(code.status, "DeliveryNote?");
  await complete(code, "", "DeliveryNote");
  await code.goTo(2, 3);
  await code.page.keyboard.press("Control+Enter");
  await complete(code, "car", "carrier");
  await code.goTo(4, 14);
  await code.page.keyboard.press("Control+Delete");
  await complete(code, "", "shipped");
  await saved(code, NEW_NOTE, (note) => {
    const lines = [{ article: "TODO", quantity: 1 }];
    assert.deepEqual(note, { number: "DN-0000", carrier: { name: "TODO" }, status: "shipped", lines });
  });
});

vscode.test("a member is explained by its schema, and leads there", async (code) => {
  await code.open("note.json");
  await becomes(code.status, "DeliveryNote");
  await code.goTo(5, 44);
  await code.showHover();
  await shows(code.hover, /quantity.*an integer · required.*How many units were loaded\..*at least 1 and .*at most 500/s);
  await code.page.keyboard.press("Escape");
  await code.page.keyboard.press("F12");
  await shows(code.text, /description: How many units/);
});

vscode.test("an unsaved edit to the definition changes an open payload's findings", async (code) => {
  await code.open("note.json");
  await becomes(code.problems, [TOO_MANY]);
  await code.open("depot-api.yaml");
  await code.goTo(15, 23);
  await code.page.keyboard.type("0");
  await becomes(code.problems, []);
  await code.page.keyboard.press("Backspace");
  await becomes(code.problems, [TOO_MANY]);
});

vscode.test("a renamed property changes in the definition and in the payload", async (code) => {
  await code.open("note.json");
  await becomes(code.problems, [TOO_MANY]);
  await code.goTo(5, 18);
  await code.page.keyboard.press("F2");
  await code.page.locator(".rename-box input:focus").fill("product");
  await code.page.keyboard.press("Enter");
  await shows(code.text, /"product": "copy paper"/);
  await code.open("depot-api.yaml");
  await code.goTo(7, 1);
  await shows(code.text, /required: \[product, quantity\]\s+properties:\s+product:/);
  await becomes(code.problems, [TOO_MANY]);
});

vscode.test("a new fixture for an operation is a file that is bound to it", async (code) => {
  await code.run("speclens: New Fixture...");
  await code.pick("POST /delivery-notes request");
  await shows(() => code.page.locator(".quick-input-message").innerText(), /Path of the new file/);
  await code.page.locator(".quick-input-box input").fill("samples/first.json");
  await shows(() => code.page.locator(".quick-input-message").innerText(), /Path of the new file/);
  await code.page.keyboard.press("Enter");
  await shows(code.text, /"number": "DN-0000"/);
  await becomes(code.status, "DeliveryNote");
  assert.match(vscode.read("speclens.json"), /"samples\/first\.json"\],\s+"api": "depot-api\.yaml"/);
});

if (process.env.SPECLENS_CORPUS) {
  vscode.test("papiNet's delivery note is written by completion alone, with no configuration", async (code) => {
    fs.rmSync(path.join(vscode.project, "speclens.json"));
    vscode.write("papiNet-API.yaml", fs.readFileSync(path.join(given("SPECLENS_CORPUS"), "papinet/3.0.0/papiNet-API.yaml"), "utf8"));
    vscode.write(`mock/${PAPINET_NOTE}`, "");
    await code.page.locator(".explorer-folders-view").getByText("mock", { exact: true }).click();
    await code.open(PAPINET_NOTE);
    await shows(code.status, /LogisticsDeliveryNoteById/);
    await complete(code, "", "LogisticsDeliveryNoteById");
    await code.goTo(1, 1);
    await code.page.keyboard.press("Control+Enter");
    await complete(code, "ship", "shipmentStatus");
    await saved(code, `mock/${PAPINET_NOTE}`, (note) => {
      assert.ok("shipmentStatus" in note && Object.keys(note).length > 2);
    });
    await becomes(code.problems, []);
    await shows(code.status, /LogisticsDeliveryNoteById/);
  });
} else {
  test("papiNet's delivery note", { skip: "SPECLENS_CORPUS is not set" });
}
