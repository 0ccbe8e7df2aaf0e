import * as vscode from "vscode";

import { chooseSpec, fixAll } from "./commands";
import { newFixture } from "./fixtures";
import { RulePages, SHOW_RULE } from "./rules";
import { Server } from "./server";
import { Status } from "./status";

let activeServer: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("speclens");
  const status = new Status();
  const server = (activeServer = new Server(context.extensionPath, log, status));
  const rulePages = new RulePages(server);
  context.subscriptions.push(
    log,
    status,
    rulePages,
    vscode.commands.registerCommand(SHOW_RULE, (rule: string, file: string) => rulePages.show(rule, file)),
    vscode.commands.registerCommand("speclens.newFixture", () => newFixture(server, status)),
    vscode.commands.registerCommand("speclens.fixAll", () => fixAll(server)),
    vscode.commands.registerCommand("speclens.chooseSpec", () => chooseSpec(server, status)),
    vscode.commands.registerCommand("speclens.restart", () => server.restart()),
    vscode.commands.registerCommand("speclens.showLog", () => {
      log.show(true);
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      // The second decides which findings are left to VS Code, and a new client asks for all of them again.
      if (change.affectsConfiguration("speclens.path") || change.affectsConfiguration("json.validate.enable")) {
        await server.restart();
      } else if (change.affectsConfiguration("speclens")) {
        await server.announceSettings();
      }
    }),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await activeServer?.stop();
}
