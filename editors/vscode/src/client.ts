// One connection to one server process.

import type * as vscode from "vscode";
import { CloseAction, ErrorAction, LanguageClient, ShowMessageNotification } from "vscode-languageclient/node";

import { SERVED } from "./documents";
import { messageOf, showError, showWarning } from "./messages";
import { withoutOverlap } from "./overlap";
import { statusFeature } from "./protocol";

export class Client extends LanguageClient {
  constructor(program: string, log: vscode.OutputChannel, onCrash: () => void) {
    super(
      "speclens",
      "speclens",
      { command: program, args: ["server"] },
      {
        documentSelector: SERVED,
        outputChannel: log,
        initializationFailedHandler: () => false,
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue }),
          closed() {
            onCrash();
            return { action: CloseAction.DoNotRestart, message: "The server ended unexpectedly." };
          },
        },
        middleware: {
          ...withoutOverlap,
          async executeCommand(command, parameters, next): Promise<unknown> {
            try {
              return await next(command, parameters);
            } catch (error) {
              showError(`speclens: ${messageOf(error)}`);
              return undefined;
            }
          },
        },
      },
    );
    this.registerFeature(statusFeature);
    this.onNotification(ShowMessageNotification.type, ({ message }) => {
      showWarning(message);
    });
  }

  /** Only logs. The library would show several notifications for one failure, none with a remedy. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}
