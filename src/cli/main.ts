#!/usr/bin/env node
import { runCommandLine } from "./run-command-line";

// A reader that has seen enough, as in `subgraft print x.ts | head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

void runCommandLine(process.argv.slice(2)).then((exitCode) => {
  process.exitCode = exitCode;
});
