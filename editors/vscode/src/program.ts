// Finds the `speclens` program: in the setting, then on PATH, then in the extension.

import { execFile } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

import { messageOf } from "./messages";

const SUFFIX = process.platform === "win32" ? ".exe" : "";
const VERSION_TIMEOUT_MS = 15_000;

export interface Program {
  readonly path: string;
  readonly version: string;
}

/** Rejects with a message that tells the user what to do. */
export async function findProgram(extensionFolder: string): Promise<Program> {
  // The manifest restricts this setting, so VS Code leaves out an untrusted workspace's value.
  const setting = vscode.workspace.getConfiguration("speclens").get<unknown>("path");
  const file = typeof setting === "string" && setting.trim() ? configured(setting.trim()) : usual(extensionFolder);
  return { path: file, version: await versionOf(file) };
}

function configured(setting: string): string {
  const file = path.basename(setting) === setting ? onPath(setting) : programAt(absolute(setting));
  if (file === undefined) {
    throw new Error(
      `The setting speclens.path is "${setting}", but there is no such program. ` +
        "Correct it, or clear it to use the server that came with the extension.",
    );
  }
  return file;
}

function usual(extensionFolder: string): string {
  const file = onPath("speclens") ?? programAt(path.join(extensionFolder, "server", "speclens"));
  if (file === undefined) {
    throw new Error(
      "The speclens program is neither on PATH nor in the extension. " +
        "Install the extension again, or give the program's path in the setting speclens.path.",
    );
  }
  return file;
}

function absolute(setting: string): string {
  const expanded = /^~[\\/]/.test(setting) ? path.join(os.homedir(), setting.slice(2)) : setting;
  if (path.isAbsolute(expanded)) {
    return expanded;
  }
  // The user's own relative path would still run a program that the workspace supplies.
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0] : undefined;
  if (folder === undefined) {
    throw new Error(
      `The setting speclens.path is the relative path "${setting}", which needs a trusted folder. ` +
        "Open and trust one, or make the path absolute.",
    );
  }
  return path.join(folder.uri.fsPath, expanded);
}

function onPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => programAt(path.join(folder, name))).find((file) => file !== undefined);
}

function programAt(file: string): string | undefined {
  // On Windows, npm also leaves a shell script without a suffix, which cannot be started there.
  const program = file.toLowerCase().endsWith(SUFFIX) ? file : file + SUFFIX;
  try {
    fs.accessSync(program, fs.constants.X_OK);
    return fs.statSync(program).isFile() ? program : undefined;
  } catch {
    return undefined;
  }
}

/** Asked first, because a client would wait for ever on a program that does not speak the protocol. */
async function versionOf(file: string): Promise<string> {
  const advice = "Give the path of a working speclens in the setting speclens.path.";
  const { stdout } = await promisify(execFile)(file, ["--version"], { timeout: VERSION_TIMEOUT_MS }).catch(
    (error: unknown) => {
      throw new Error(`${file} does not run. ${advice} (${messageOf(error).trim()})`);
    },
  );
  if (!stdout.startsWith("speclens ")) {
    throw new Error(`${file} is not speclens. ${advice}`);
  }
  return stdout.trim();
}
