// Documents written by keys alone, with quotes and brackets that close by themselves.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";

import { Installation } from "./installation";
import { becomes, eventually, given, shows } from "./support";
import type { Workbench } from "./workbench";

const vscode = new Installation({ isTrusted: true });
const DEFINITION = vscode.read("mill-api.yaml").trimEnd();
for (const name of ["new-plant.json", "new-layout.json", "new-journey.json"]) {
  vscode.write(name, "");
}

async function begin(code: Workbench, name: string): Promise<void> {
  await code.open(name);
  await code.showProblems();
  await shows(code.status, /./);
}

/** Saves the file, and waits until it passes `check` and has no finding in the editor. */
async function finish(code: Workbench, name: string, check: (text: string) => void): Promise<void> {
  await code.type("<Escape><Control+s>");
  await eventually(() => {
    check(vscode.read(name));
  });
  assert.match(vscode.check(name), /^Checked 1 file: no findings/);
  await becomes(code.problems, []);
}

vscode.test("an envelope", async (code) => {
  await begin(code, "new-plant.json");
  await code.complete('{<Enter>"ide', "identity");
  await code.type("12<Tab>plant<Tab>Fern<Tab>");
  await code.complete(',<Enter>"da', "data");
  await code.type('"height": 40<Tab>');
  await becomes(code.status, "Unified Object Envelope");
  await code.actByKeys(/^Add all/, "<Control+Home>");
  await shows(code.text, /"meta"/);
  await finish(code, "new-plant.json", (text) => {
    const { identity, data } = JSON.parse(text) as Record<string, unknown>;
    assert.deepEqual([identity, data], [{ id: "12", type: "plant", displayName: "Fern" }, { height: 40 }]);
  });
});

vscode.test("a layout", async (code) => {
  await begin(code, "new-layout.json");
  await code.complete('{<Enter>"lay', "jello-layout");
  await code.complete("Repotted<Tab>litres<Tab>", "Double");
  await code.complete("pot<Tab>UU", "UUID");
  await becomes(code.problems, ["speclens jello/fingerprint-mismatch"]);
  await code.actByKeys(/^Update the fingerprint/, "<Escape><F8>");
  await becomes(code.problems, []);
  await finish(code, "new-layout.json", (text) => {
    assert.deepEqual(Object.values(JSON.parse(text) as object), [["Repotted", { litres: "Double" }, { pot: "UUID" }]]);
  });
});

vscode.test("a journey with two states and a transition", async (code) => {
  await begin(code, "new-journey.json");
  await code.complete('{<Enter>"uj', "ujg");
  await code.type("Repotting<Tab>Choose a pot<Tab>Fill it<Tab>Take it<Tab>");
  await becomes(code.status, "User Journey Graph");
  await finish(code, "new-journey.json", (text) => {
    const names = [...text.matchAll(/"type": "(\w+)",[^{}]*?"name": "(.*)"/g)].map(([, type, name]) => `${type ?? ""} ${name ?? ""}`);
    assert.deepEqual(names, ["Journey Repotting", "State Choose a pot", "State Fill it", "Transition Take it"]);
  });
});

/** With the cursor where the name goes. Returns the lines that it means to write, for the given indent. */
async function addProperty(code: Workbench, indent: string): Promise<string> {
  await code.complete("millName:<Enter><Tab>ty", "type");
  await code.complete("<Tab><Enter>minL", "minLength");
  await code.complete("<Tab><Enter>desc", "description");
  await code.type("Where the reel was made");
  const lines = ["millName:", "  type: string", "  minLength: 1", "  description: Where the reel was made"];
  return lines.map((line) => `\n${indent}${line}`).join("");
}

vscode.test("a new property in a definition", async (code) => {
  await begin(code, "mill-api.yaml");
  await code.type("<Control+End><Backspace><Enter>");
  const property = await addProperty(code, "        ");
  await finish(code, "mill-api.yaml", (text) => {
    assert.equal(text, DEFINITION + property);
  });
});

if (process.env.SPECLENS_CORPUS) {
  vscode.test("a new property in papiNet's published definition", async (code) => {
    const name = "papiNet-API.yaml";
    const published = fs.readFileSync(path.join(given("SPECLENS_CORPUS"), "papinet/3.0.0", name), "utf8");
    vscode.write(name, published);
    // It has findings of its own, which a baseline hides. A new one would show.
    vscode.check(name, "--add-ignores");
    await begin(code, name);
    const key = "      properties:";
    const end = published.indexOf(`\n${key}\n`, published.indexOf("    LogisticsDeliveryNoteById:\n")) + 1 + key.length;
    await code.goTo(published.slice(0, end).split("\n").length, key.length + 1);
    await code.type("<Enter><Tab>");
    const property = await addProperty(code, "        ");
    await finish(code, name, (text) => {
      assert.ok(text === published.slice(0, end) + property + published.slice(end), text.slice(end - 100, end + 300));
    });
  });
} else {
  test("a new property in papiNet's published definition", { skip: "SPECLENS_CORPUS is not set" });
}
