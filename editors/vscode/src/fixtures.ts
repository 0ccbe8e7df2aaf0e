// New Fixture: a starter of a spec, of an API's body or of a schema.

import * as path from "node:path";
import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

import { isServed } from "./documents";
import { withoutIcons } from "./messages";
import { API_STARTERS, BIND_FILE, type BoundStarter, catalogueOf, offers, STARTER_SNIPPET, STARTER_TEXT } from "./protocol";
import type { Server } from "./server";
import type { Status } from "./status";

interface Choice extends vscode.QuickPickItem {
  readonly bound?: BoundStarter;
}

export async function newFixture(server: Server, status: Status): Promise<void> {
  const client = await server.client();
  if (!client) {
    return;
  }
  const near = nearbyFile();
  const { starters } = await catalogueOf(client, near);
  const ofSpecs = starters.map(({ kind, description }) => ({ label: kind, description: withoutIcons(description) }));
  const choice = await vscode.window.showQuickPick<Choice>([...(await boundChoices(client, near)), ...ofSpecs], {
    placeHolder: "Kind of fixture",
    matchOnDescription: true,
  });
  const hasTabStops = offers(client, STARTER_SNIPPET);
  const command = hasTabStops ? STARTER_SNIPPET : STARTER_TEXT;
  const argument = choice && (choice.bound ?? { kind: choice.label, uri: near?.toString() });
  const text = argument && (await vscode.commands.executeCommand<string | undefined>(command, argument));
  if (!text) {
    return;
  }
  const snippet = hasTabStops ? new vscode.SnippetString(text) : new vscode.SnippetString().appendText(text);
  if (choice.bound && near) {
    await startFile(choice.bound, snippet, near, status);
  } else {
    const editor = await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "json" }));
    await editor.insertSnippet(snippet);
  }
}

/** A file whose configuration and neighbours say which APIs matter. It need not exist. */
function nearbyFile(): vscode.Uri | undefined {
  const document = vscode.window.activeTextEditor?.document;
  if (document && isServed(document) && !document.isUntitled) {
    return document.uri;
  }
  const folder = vscode.workspace.workspaceFolders?.[0];
  return folder && vscode.Uri.joinPath(folder.uri, "new.json");
}

async function boundChoices(client: LanguageClient, near: vscode.Uri | undefined): Promise<Choice[]> {
  if (near?.scheme !== "file" || !offers(client, API_STARTERS)) {
    return [];
  }
  const starters = await vscode.commands.executeCommand<BoundStarter[] | undefined>(API_STARTERS, { uri: near.toString() });
  const fileOf = (address: string): string => vscode.workspace.asRelativePath(vscode.Uri.parse(address).with({ fragment: "" }));
  return (starters ?? []).map((bound) => ({
    bound,
    label: withoutIcons(labelOf(bound)),
    description: withoutIcons(fileOf("api" in bound ? bound.api : bound.schema)),
  }));
}

function labelOf(starter: BoundStarter): string {
  return "api" in starter ? `${starter.operation} ${starter.body}` : starter.name;
}

/** Schemas are bound by path, so this starter needs a file, where a spec's makes do with an untitled buffer. */
async function startFile(starter: BoundStarter, snippet: vscode.SnippetString, near: vscode.Uri, status: Status): Promise<void> {
  const words = (text: string): string => text.match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "new";
  const stem =
    "api" in starter
      ? `${words(starter.operation.replace(/^\w+/, (method) => method.toLowerCase()))}.${words(starter.body)}`
      : `${words(starter.name.replace(/(\.schema)?\.(json|ya?ml)$/, ""))}.example`;
  const folder = vscode.workspace.getWorkspaceFolder(near)?.uri ?? vscode.Uri.joinPath(near, "..");
  const value = path.posix.join(path.posix.relative(folder.path, path.posix.dirname(near.path)), `${stem}.json`);
  const name = await vscode.window.showInputBox({
    prompt: "Path of the new file. If nothing binds it to this schema yet, speclens.json will",
    value,
    validateInput: (name) => objection(vscode.Uri.joinPath(folder, name)),
  });
  if (name === undefined) {
    return;
  }
  const uri = vscode.Uri.joinPath(folder, name);
  const creation = new vscode.WorkspaceEdit();
  creation.createFile(uri);
  if (!(await vscode.workspace.applyEdit(creation))) {
    return;
  }
  const editor = await vscode.window.showTextDocument(uri, { preview: false });
  await editor.insertSnippet(snippet);
  if (!(await status.awaitChecking(uri)).schema) {
    await vscode.commands.executeCommand(BIND_FILE, { ...starter, uri: uri.toString() });
  }
}

async function objection(uri: vscode.Uri): Promise<string | undefined> {
  if (!/\.jsonc?$/.test(uri.path)) {
    return "The name must end in .json.";
  }
  try {
    await vscode.workspace.fs.stat(uri);
    return "That file exists already.";
  } catch {
    return undefined;
  }
}
