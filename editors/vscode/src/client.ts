// One connection to one server process.

import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  MessageType,
  ShowMessageNotification,
  vsdiag,
} from "vscode-languageclient/node";

import { SERVED } from "./documents";
import { messageOf, showError, showInformation, showWarning } from "./messages";
import { withoutBuiltIn, withoutOverlap } from "./overlap";
import { statusFeature } from "./protocol";
import { linkRule } from "./rules";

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
          async provideDiagnostics(document, previousResultId, token, next) {
            const report = await next(document, previousResultId, token);
            if (report?.kind !== vsdiag.DocumentDiagnosticReportKind.full) {
              return report;
            }
            const uri = document instanceof vscode.Uri ? document : document.uri;
            return { ...report, items: withoutBuiltIn(report.items, document).map((finding) => linkRule(finding, uri)) };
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
    this.onNotification(ShowMessageNotification.type, ({ type, message }) => {
      (type === MessageType.Info ? showInformation : showWarning)(message);
    });
  }

  /** Only logs. The library would show several notifications for one failure, none with a remedy. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}
