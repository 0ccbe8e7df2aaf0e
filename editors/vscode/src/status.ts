// The status bar item that names the active file's spec and schema.

import * as vscode from "vscode";

import { isConfiguration, isServed } from "./documents";
import { withoutIcons } from "./messages";
import type { Checking, Detection } from "./protocol";

const LONGEST_NAME = 40;

export class Status implements vscode.Disposable {
  // The priority puts it beside the language mode.
  private readonly item = vscode.window.createStatusBarItem("spec", vscode.StatusBarAlignment.Right, 100);
  /** By URI. */
  private readonly documents = new Map<string, Checking>();
  private readonly didCheck = new vscode.EventEmitter<void>();
  private failure: string | undefined;
  private readonly listeners = [
    vscode.window.onDidChangeActiveTextEditor(() => {
      this.show();
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => {
      this.documents.delete(uri.toString());
      this.show();
    }),
  ];

  constructor() {
    this.item.name = "speclens";
  }

  specOf(uri: vscode.Uri): Detection | null | undefined {
    return this.documents.get(uri.toString())?.spec;
  }

  /** Resolves once the server has said what a document that was just opened is checked against. */
  awaitChecking(uri: vscode.Uri): Promise<Checking> {
    return new Promise((resolve) => {
      const answer = (): void => {
        const checking = this.documents.get(uri.toString());
        if (checking) {
          listener.dispose();
          resolve(checking);
        }
      };
      const listener = this.didCheck.event(answer);
      answer();
    });
  }

  setChecking(uri: vscode.Uri, checking: Checking): void {
    this.documents.set(uri.toString(), checking);
    this.didCheck.fire();
    this.show();
  }

  setFailure(message: string): void {
    this.failure = message;
    this.show();
  }

  reset(): void {
    this.documents.clear();
    this.failure = undefined;
    this.show();
  }

  dispose(): void {
    vscode.Disposable.from(this.item, this.didCheck, ...this.listeners).dispose();
  }

  private show(): void {
    const document = vscode.window.activeTextEditor?.document;
    const checking = document && this.documents.get(document.uri.toString());
    if (document && isServed(document) && this.failure !== undefined) {
      this.showFailure(this.failure);
    } else if (document && checking && !isConfiguration(document) && !isPlainPage(document, checking)) {
      this.showChecking(checking);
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

  private showChecking({ spec, schema }: Checking): void {
    const schemaName = schema && schema.name.slice(0, LONGEST_NAME) + (schema.isCertain ? "" : "?");
    this.item.text = `$(checklist) ${withoutIcons([spec?.name, schemaName].filter(Boolean).join(" · ")) || "No spec"}`;
    const tooltip = new vscode.MarkdownString();
    if (spec) {
      tooltip.appendText(`speclens checks this as ${spec.name} `).appendMarkdown(`because ${spec.reason}.\n\n`);
    }
    if (schema) {
      tooltip.appendText(`The schema ${schema.name} ${schema.isCertain ? "applies" : "is assumed"} `);
      tooltip.appendMarkdown(`because ${schema.reason}.\n\n`);
    }
    if (!spec && !schema) {
      tooltip.appendMarkdown("speclens does not check this file.\n\n");
    }
    this.item.tooltip = tooltip.appendMarkdown(spec ? "Click to assign another spec." : "Click to assign a spec.");
    this.item.command = "speclens.chooseSpec";
    this.item.backgroundColor = undefined;
    this.item.show();
  }
}

/** Most pages hold nothing to check, and their readers need not be told so. */
function isPlainPage(document: vscode.TextDocument, { spec, schema }: Checking): boolean {
  return document.languageId === "markdown" && !spec && !schema;
}
