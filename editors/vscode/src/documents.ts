// Which documents the server is given.

import * as path from "node:path";
import * as vscode from "vscode";

// VS Code itself opens `.jsonld` as `json`; some extensions make it `jsonld`.
const LANGUAGES = ["json", "jsonc", "jsonl", "jsonld", "yaml", "markdown"];

export const SERVED = LANGUAGES.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme })));

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SERVED, document) > 0;
}

export function isPage(document: vscode.TextDocument): boolean {
  return document.languageId === "markdown";
}

export function isConfiguration(document: vscode.TextDocument): boolean {
  return path.posix.basename(document.uri.path) === "speclens.json";
}
