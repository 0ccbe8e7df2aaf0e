// Keeps a server running, and says what to do when that fails.

import * as vscode from "vscode";
import { DidChangeConfigurationNotification } from "vscode-languageclient/node";

import { Client } from "./client";
import { messageOf, OPEN_SETTING, type Remedy, RESTART, SHOW_LOG, showError } from "./messages";
import { findProgram } from "./program";
import { didDetect } from "./protocol";
import type { Status } from "./status";

const MOST_CRASHES = 3;
const CRASH_WINDOW_MINUTES = 3;

export class Server {
  private running: Client | undefined;
  private crashTimes: number[] = [];
  /** Starts and stops take turns, as two clients would register the same commands. */
  private turn: Promise<void> = Promise.resolve();

  constructor(
    private readonly extensionFolder: string,
    private readonly log: vscode.OutputChannel,
    private readonly status: Status,
  ) {}

  /** Waits for a start that is under way. If no server is running, tells the user so. */
  async client(): Promise<Client | undefined> {
    await this.turn;
    if (this.running === undefined) {
      showError("The speclens server is not running.", RESTART, SHOW_LOG);
    }
    return this.running;
  }

  restart(): Promise<void> {
    this.crashTimes = [];
    return this.replace();
  }

  /** A notification without settings makes the server ask for them. */
  async announceSettings(): Promise<void> {
    await this.turn;
    await this.running?.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
  }

  stop(): Promise<void> {
    return (this.turn = this.turn.then(() => this.end()));
  }

  private replace(): Promise<void> {
    return (this.turn = this.stop().then(() => this.start()));
  }

  private async start(): Promise<void> {
    this.status.reset();
    try {
      const { path, version } = await findProgram(this.extensionFolder);
      this.log.appendLine(`Starting ${version} from ${path}`);
      await this.connect(path);
    } catch (error) {
      this.fail(messageOf(error), OPEN_SETTING, RESTART);
    }
  }

  private async connect(program: string): Promise<void> {
    const client: Client = new Client(program, this.log, () => {
      if (this.running === client) {
        this.recover();
      }
    });
    client.onNotification(didDetect, ({ uri, ...checking }) => {
      this.status.setChecking(vscode.Uri.parse(uri), checking);
    });
    // The client has logged the cause. It does not always reject, so its state decides.
    await client.start().catch(() => undefined);
    if (client.isRunning()) {
      this.running = client;
    } else {
      this.fail(
        `${program} ended as it started. Read the log for the cause, or choose another server in speclens.path.`,
        SHOW_LOG,
        OPEN_SETTING,
      );
    }
  }

  private async end(): Promise<void> {
    const client = this.running;
    this.running = undefined;
    // The client logs a server that does not stop, and kills it.
    await client?.dispose().catch(() => undefined);
  }

  private recover(): void {
    this.running = undefined;
    const now = Date.now();
    this.crashTimes = [...this.crashTimes, now].filter((time) => now - time < CRASH_WINDOW_MINUTES * 60_000);
    if (this.crashTimes.length < MOST_CRASHES) {
      void this.replace();
      return;
    }
    this.fail(
      `The speclens server crashed ${MOST_CRASHES} times in ${CRASH_WINDOW_MINUTES} minutes. ` +
        "Close the file you last opened and restart the server. Please report the crash, with the log.",
      RESTART,
      SHOW_LOG,
    );
  }

  private fail(message: string, ...remedies: Remedy[]): void {
    this.log.appendLine(message);
    this.status.setFailure(message);
    showError(message, ...remedies);
  }
}
