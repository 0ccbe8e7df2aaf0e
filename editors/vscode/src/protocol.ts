// What the speclens server adds to the Language Server Protocol.

import * as vscode from "vscode";
import { type LanguageClient, NotificationType, type StaticFeature } from "vscode-languageclient/node";

export const ASSIGN_SPEC = "speclens.assignSpec";
export const STARTER_TEXT = "speclens.starterText";
export const STARTER_SNIPPET = "speclens.starterSnippet";
export const API_STARTERS = "speclens.apiStarters";
export const BIND_FILE = "speclens.bindFile";
export const EXPLAIN_RULE = "speclens.explainRule";
export const LIST_SPECS = "speclens.listSpecs";
export const FIX_ALL = "source.fixAll.speclens";
/** In place of a spec's id: the file follows none. */
export const NO_SPEC = "none";

export interface Spec {
  readonly id: string;
  /** The user's text, if the spec is a team's own. */
  readonly name: string;
}

export interface Detection extends Spec {
  /** Markdown that completes "because ...". */
  readonly reason: string;
}

export interface BoundSchema {
  /** The user's text, and no Markdown. */
  readonly name: string;
  /** Markdown that completes "because ...". */
  readonly reason: string;
  readonly isCertain: boolean;
}

/** What a document is checked against. An older server sends no `schema`. */
export interface Checking {
  readonly spec: Detection | null;
  readonly schema?: BoundSchema | null;
}

/** A body or a schema to start from. Files are given as URIs. */
export type BoundStarter =
  | { readonly api: string; readonly operation: string; readonly body: string }
  | { readonly schema: string; readonly name: string };

export interface Catalogue {
  readonly specs: readonly Spec[];
  readonly starters: readonly { readonly kind: string; readonly description: string }[];
}

export const didDetect = new NotificationType<{ uri: string } & Checking>("speclens/didDetect");

/** Asks the server to send {@link didDetect}. */
export const statusFeature: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { ...(capabilities.experimental as object | undefined), speclensStatus: true };
  },
  getState: () => ({ kind: "static" }),
  initialize: () => undefined,
  clear: () => undefined,
};

/** The server on PATH may be older than the extension. */
export function offers(client: LanguageClient, command: string): boolean {
  return client.initializeResult?.capabilities.executeCommandProvider?.commands.includes(command) ?? false;
}

/** With the specs that the `speclens.json` over `near` declares. */
export async function catalogueOf(client: LanguageClient, near: vscode.Uri | undefined): Promise<Catalogue> {
  const listed = offers(client, LIST_SPECS)
    ? await vscode.commands.executeCommand<Catalogue | undefined>(LIST_SPECS, { uri: near?.toString() })
    : undefined;
  const experimental = client.initializeResult?.capabilities.experimental as { speclens?: Catalogue } | undefined;
  return listed ?? experimental?.speclens ?? { specs: [], starters: [] };
}
