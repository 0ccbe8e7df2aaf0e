// The commands that work on documents.

import * as vscode from "vscode";

import { isConfiguration, isPage, isServed } from "./documents";
import { showInformation, withoutIcons } from "./messages";
import { ASSIGN_SPEC, catalogueOf, FIX_ALL, NO_SPEC } from "./protocol";
import type { Server } from "./server";
import type { Status } from "./status";

export async function fixAll(server: Server): Promise<void> {
  const document = activeDocument();
  if (!document || !(await server.client())) {
    return;
  }
  const { uri, version } = document;
  const actionsToResolve = 1;
  const [action] = await vscode.commands.executeCommand<vscode.CodeAction[]>(
    "vscode.executeCodeActionProvider",
    uri,
    new vscode.Range(0, 0, document.lineCount, 0),
    FIX_ALL,
    actionsToResolve,
  );
  if (!action?.edit?.size) {
    showInformation("This file has no safe fixes. Fixes that rename or invent something are under the light bulb.");
  } else if (document.version !== version || !(await vscode.workspace.applyEdit(action.edit))) {
    showInformation("The file changed before the fixes were ready. Run the command again.");
  }
}

export async function chooseSpec(server: Server, status: Status): Promise<void> {
  const document = activeDocument();
  const client = document && (await server.client());
  if (!client) {
    return;
  }
  if (document.isUntitled) {
    showInformation("Save the file first: speclens.json assigns a spec by the file's path.");
    return;
  }
  if (isConfiguration(document)) {
    showInformation("speclens.json is always checked as speclens's own configuration.");
    return;
  }
  if (isPage(document)) {
    showInformation("Each block of a page has its own spec. To assign one, put <!-- speclens: spec ID --> before the block.");
    return;
  }
  const current = status.specOf(document.uri)?.id ?? NO_SPEC;
  const specs = [...(await catalogueOf(client, document.uri)).specs, { id: NO_SPEC, name: "No spec" }];
  const chosen = await vscode.window.showQuickPick(
    specs.map(({ id, name }) => ({ id, label: withoutIcons(name), description: id === current ? `${id} (current)` : id })),
    { placeHolder: "Spec for this file, to be saved in speclens.json", matchOnDescription: true },
  );
  if (chosen) {
    await vscode.commands.executeCommand(ASSIGN_SPEC, { uri: document.uri.toString(), spec: chosen.id });
  }
}

function activeDocument(): vscode.TextDocument | undefined {
  const document = vscode.window.activeTextEditor?.document;
  if (document && isServed(document)) {
    return document;
  }
  showInformation("Open a JSON, YAML or Markdown file first.");
  return undefined;
}
