// The status bar item that names the active file's spec.

import * as vscode from "vscode";

import { isConfiguration, isServed } from "./documents";
import type { Detection } from "./protocol";

export class Status implements vscode.Disposable {
  // The priority puts it beside the language mode.
  private readonly item = vscode.window.createStatusBarItem("spec", vscode.StatusBarAlignment.Right, 100);
  /** By URI. `null` is a document that follows no spec. */
  private readonly specs = new Map<string, Detection | null>();
  private failure: string | undefined;
  private readonly listeners = [
    vscode.window.onDidChangeActiveTextEditor(() => {
      this.show();
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => {
      this.specs.delete(uri.toString());
      this.show();
    }),
  ];

  constructor() {
    this.item.name = "speclens";
  }

  specOf(uri: vscode.Uri): Detection | null | undefined {
    return this.specs.get(uri.toString());
  }

  setSpec(uri: vscode.Uri, spec: Detection | null): void {
    this.specs.set(uri.toString(), spec);
    this.show();
  }

  setFailure(message: string): void {
    this.failure = message;
    this.show();
  }

  reset(): void {
    this.specs.clear();
    this.failure = undefined;
    this.show();
  }

  dispose(): void {
    vscode.Disposable.from(this.item, ...this.listeners).dispose();
  }

  private show(): void {
    const document = vscode.window.activeTextEditor?.document;
    const spec = document && this.specOf(document.uri);
    if (document && isServed(document) && this.failure !== undefined) {
      this.showFailure(this.failure);
    } else if (document && spec !== undefined && !isConfiguration(document)) {
      this.showSpec(spec);
    } else {
      this.item.hide();
    }
  }

  private showFailure(message: string): void {
    this.item.text = "$(error) speclens stopped";
    this.item.tooltip = new vscode.MarkdownString().appendText(`${message}\nClick to restart the server.`);
    this.item.command = "speclens.restart";
    this.item.backgroundColor = new vscode.ThemeColor("statusBarItem.errorBackground");
    this.item.show();
  }

  private showSpec(spec: Detection | null): void {
    this.item.text = `$(checklist) ${spec?.name ?? "No spec"}`;
    this.item.tooltip = new vscode.MarkdownString(
      spec
        ? `speclens checks this as **${spec.name}** because ${spec.reason}.\n\nClick to assign another spec.`
        : "speclens does not check this file.\n\nClick to assign a spec.",
    );
    this.item.command = "speclens.chooseSpec";
    this.item.backgroundColor = undefined;
    this.item.show();
  }
}
