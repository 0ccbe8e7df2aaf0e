// A finding's rule id as a link to the rule's explanation, which the server writes.

import * as vscode from "vscode";

import { showInformation } from "./messages";
import { EXPLAIN_RULE, offers } from "./protocol";
import type { Server } from "./server";

export const SHOW_RULE = "speclens.showRule";
const SCHEME = "speclens-rule";

/** The file says which `speclens.json` declares a team's own rule. */
export function linkRule(finding: vscode.Diagnostic, file: vscode.Uri): vscode.Diagnostic {
  if (typeof finding.code === "string") {
    const query = encodeURIComponent(JSON.stringify([finding.code, file.toString()]));
    finding.code = { value: finding.code, target: vscode.Uri.from({ scheme: "command", path: SHOW_RULE, query }) };
  }
  return finding;
}

export class RulePages implements vscode.Disposable {
  /** By the page's path. */
  private readonly pages = new Map<string, string>();
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    onDidChange: this.changes.event,
    provideTextDocumentContent: ({ path }) => this.pages.get(path) ?? "Click a finding's rule to read about it.",
  });

  constructor(private readonly server: Server) {}

  async show(rule: string, file: string): Promise<void> {
    const client = await this.server.client();
    if (!client) {
      return;
    }
    if (!offers(client, EXPLAIN_RULE)) {
      showInformation(`This speclens server is older than the extension. In a terminal, run: speclens explain ${rule}`);
      return;
    }
    const page = await vscode.commands.executeCommand<string | undefined>(EXPLAIN_RULE, { rule, uri: file });
    if (page === undefined) {
      return;
    }
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${rule}.md` });
    this.pages.set(uri.path, page);
    this.changes.fire(uri);
    // The hover that was clicked would cover the page.
    await vscode.commands.executeCommand("editor.action.hideHover");
    if (vscode.extensions.getExtension("vscode.markdown-language-features")) {
      await vscode.commands.executeCommand("markdown.showPreviewToSide", uri);
    } else {
      await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside });
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.provider, this.changes).dispose();
  }
}
