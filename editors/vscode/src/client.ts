// One connection to one server process.

import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  MessageType,
  ShowMessageNotification,
  type StaticFeature,
} from "vscode-languageclient/node";

import { SERVED } from "./documents";
import { messageOf, showError, showInformation, showWarning } from "./messages";
import { withoutBuiltIn, withoutOverlap } from "./overlap";
import { statusFeature } from "./protocol";
import { linkRule } from "./rules";

/** The library would poll for the findings of closed files every two seconds, and lets no middleware change them. */
const pushedFindings: StaticFeature = {
  fillClientCapabilities(capabilities) {
    delete capabilities.textDocument?.diagnostic;
  },
  getState: () => ({ kind: "static" }),
  initialize: () => undefined,
  clear: () => undefined,
};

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
          handleDiagnostics(uri, findings, next) {
            next(uri, withoutBuiltIn(findings, uri).map((finding) => linkRule(finding, uri)));
          },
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
    this.registerFeature(pushedFindings);
    this.onNotification(ShowMessageNotification.type, ({ type, message }) => {
      (type === MessageType.Info ? showInformation : showWarning)(message);
    });
  }

  /** Only logs. The library would show several notifications for one failure, none with a remedy. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}
