// Notifications. VS Code turns `[label](command:...)` in one into a link, and ours quote paths and settings.

import * as vscode from "vscode";

export interface Remedy {
  readonly title: string;
  readonly command: string;
  readonly argument?: string;
}

export const OPEN_SETTING: Remedy = {
  title: "Open Setting",
  command: "workbench.action.openSettings",
  argument: "speclens.path",
};
export const RESTART: Remedy = { title: "Restart Server", command: "speclens.restart" };
export const SHOW_LOG: Remedy = { title: "Show Log", command: "speclens.showLog" };

export function showError(message: string, ...remedies: Remedy[]): void {
  void vscode.window.showErrorMessage(withoutLinks(message), ...remedies).then(async (remedy) => {
    if (remedy) {
      await vscode.commands.executeCommand(remedy.command, remedy.argument);
    }
  });
}

export function showWarning(message: string): void {
  void vscode.window.showWarningMessage(withoutLinks(message));
}

export function showInformation(message: string): void {
  void vscode.window.showInformationMessage(withoutLinks(message));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function withoutLinks(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

/** In a list or a status item, `$(name)` would be an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "$ (");
}
