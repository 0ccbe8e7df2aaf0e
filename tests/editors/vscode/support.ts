// What `tests/editors/run` passes in, and polling.

import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";

export const PATIENCE_MS = 15_000;

export function given(variable: string): string {
  const value = process.env[variable];
  assert.ok(value, `${variable} is not set; start these tests with tests/editors/run`);
  return value;
}

/** Repeats `check` until it no longer throws. */
export async function eventually(check: () => unknown): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await pause(50);
    }
  }
}

/** Waits until the text that `read` gives matches. */
export async function shows(read: () => string | Promise<string>, pattern: RegExp): Promise<void> {
  await eventually(async () => {
    assert.match(await read(), pattern);
  });
}

/** Waits until `read` gives `expected`. */
export async function becomes<T>(read: () => T | Promise<T>, expected: T): Promise<void> {
  await eventually(async () => {
    assert.deepEqual(await read(), expected);
  });
}
