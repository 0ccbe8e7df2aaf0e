// What VS Code says about speclens.json by itself, from the schema that comes with the extension.

import schema from "../../../schemas/speclens.schema.json";

interface Definition {
  readonly type: string;
  readonly properties?: Record<string, { readonly description?: string } | boolean>;
  readonly additionalProperties?: { readonly enum?: readonly string[]; readonly [keyword: string]: unknown } | boolean;
}

const definitions: Definition[] = Object.values(schema.$defs);
const members = definitions.flatMap(({ properties }) => Object.entries(properties ?? {}));
const values = definitions.flatMap(({ additionalProperties: others }) =>
  typeof others === "object" ? (others.enum ?? []) : [],
);

/** The keys and values that the schema completes. Rule ids and spec ids are not among them. */
export const SCHEMA_WORDS: ReadonlySet<string> = new Set([...members.map(([key]) => key), ...values]);

export const SCHEMA_DESCRIPTIONS: readonly string[] = members.flatMap(([, member]) =>
  typeof member === "object" ? (member.description ?? []) : [],
);
