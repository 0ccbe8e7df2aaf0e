// Keeps speclens from repeating what VS Code's own JSON support says.

import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

import { isConfiguration } from "./documents";
import { SCHEMA_DESCRIPTIONS, SCHEMA_WORDS } from "./schema";

const SECTION_BREAK = "\n\n---\n\n";
const RULES_BUILT_IN = new Set<unknown>(["json/syntax", "json/comment", "json/trailing-comma", "json/duplicate-key"]);

/** VS Code checks only the files that are open. */
export function withoutBuiltIn(findings: vscode.Diagnostic[], uri: vscode.Uri): vscode.Diagnostic[] {
  const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
  return document && hasBuiltInChecks(document) ? findings.filter(({ code }) => !RULES_BUILT_IN.has(code)) : findings;
}

export const withoutOverlap: Middleware = {
  // Two outlines of one file are shown as two groups, and the breadcrumbs then lead through ours.
  provideDocumentSymbols(document, token, next) {
    return hasBuiltInSupport(document) ? [] : next(document, token);
  },

  async provideCompletionItem(document, position, context, token, next) {
    const list = await next(document, position, context, token);
    if (!(list instanceof vscode.CompletionList) || !hasSchema(document)) {
      return list;
    }
    const items = list.items.filter((item) => !SCHEMA_WORDS.has(wordOf(item)));
    return new vscode.CompletionList(items, list.isIncomplete);
  },

  async provideHover(document, position, token, next) {
    const hover = await next(document, position, token);
    if (!hover || !hasSchema(document)) {
      return hover;
    }
    const sections = hover.contents
      .flatMap((content) => (content instanceof vscode.MarkdownString ? content.value.split(SECTION_BREAK) : []))
      .filter((section) => !SCHEMA_DESCRIPTIONS.some((description) => section.includes(description)));
    return sections.length > 0 ? new vscode.Hover(sections.join(SECTION_BREAK), hover.range) : undefined;
  },
};

function hasBuiltInSupport({ languageId }: vscode.TextDocument): boolean {
  const isEnabled = vscode.extensions.getExtension("vscode.json-language-features") !== undefined;
  return isEnabled && (languageId === "json" || languageId === "jsonc");
}

function hasBuiltInChecks(document: vscode.TextDocument): boolean {
  return hasBuiltInSupport(document) && vscode.workspace.getConfiguration("json").get("validate.enable", true);
}

function hasSchema(document: vscode.TextDocument): boolean {
  return isConfiguration(document) && hasBuiltInSupport(document);
}

function wordOf({ label }: vscode.CompletionItem): string {
  return (typeof label === "string" ? label : label.label).replaceAll('"', "");
}
