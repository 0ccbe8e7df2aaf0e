#!/usr/bin/env node
// The `speclens` command of the npm package. It runs the program from this platform's package.
"use strict";

const { spawn } = require("node:child_process");
const { constants } = require("node:os");
const { optionalDependencies, version } = require("./package.json");

const platform = `${process.platform}-${process.arch}`;
const platformPackage = `@speclens/${platform}`;

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(2);
}

function findProgram() {
  if (!(platformPackage in optionalDependencies)) {
    fail(`speclens has no npm package for ${platform}; build it with Cargo`);
  }
  try {
    return require.resolve(`${platformPackage}/speclens${process.platform === "win32" ? ".exe" : ""}`);
  } catch {
    return fail(`the package ${platformPackage} ${version} is missing; install it beside speclens, without --omit=optional`);
  }
}

const program = findProgram();
const child = spawn(program, process.argv.slice(2), { stdio: "inherit" });
child.on("error", (error) => {
  const hint = process.platform === "linux" && error.code === "ENOENT" ? "; it needs glibc" : "";
  fail(`cannot start ${program}: ${error.code}${hint}`);
});
child.on("exit", (status, signal) => process.exit(status ?? 128 + constants.signals[signal]));
// An editor stops this process, and expects the server to stop with it.
for (const signal of ["SIGHUP", "SIGINT", "SIGTERM"]) {
  process.on(signal, () => child.kill(signal));
}
