#!/usr/bin/env node
import { runCommandLine } from "./run-command-line";

// A closed pipe, as in `subgraft print x.ts | head`, is not an error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

void runCommandLine(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode;
});
