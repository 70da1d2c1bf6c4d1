import { inspect } from "node:util";
import { didYouMean } from "../common/suggestions";
import { problemsOf } from "../module-host/problems";
import { commandList, type CommandEntry } from "./command-list";
import { CommandError, UsageError } from "../common/command-errors";
import { commandHelp, overview } from "./help";
import { printMessage, printResult } from "../common/output";
import { readOwnManifest } from "../common/own-package";
import { parseArguments } from "./parse-arguments";
import { printAnnotation } from "./report";

const helpFlags = ["--help", "-h"];

/** Runs the command that the arguments name, and returns the exit code. */
export async function runCommandLine(args: string[]): Promise<number> {
  try {
    return (await dispatch(args)) ?? 0;
  } catch (error) {
    if (error instanceof CommandError) {
      printMessage(error.message);
      for (const problem of problemsOf(error)) printAnnotation("error", problem);
      return error.exitCode;
    }
    printMessage(`subgraft failed with an unexpected error:\n${inspect(error)}`);
    return 1;
  }
}

async function dispatch([name, ...args]: string[]): Promise<number | void> {
  if (name === undefined) throw new UsageError(overview(commandList));
  if (name === "--version" || name === "-v") return printResult(readOwnManifest().version);
  if (name === "help" || helpFlags.includes(name)) {
    return args[0] ? dispatch([args[0], "--help"]) : printResult(overview(commandList));
  }

  const entry = findCommand(name);
  // `init` is what sets the versions right.
  if (name !== "init") (await import("../common/graphql-install")).assertGraphqlVersion();
  const command = await entry.load();
  if (args.some((arg) => helpFlags.includes(arg))) return printResult(commandHelp(entry, command));
  return command.run(parseArguments(name, command, args));
}

function findCommand(name: string): CommandEntry {
  const entry = commandList.find((candidate) => candidate.name === name);
  if (entry) return entry;
  const names = commandList.map((candidate) => candidate.name);
  throw new UsageError(
    `There is no command "${name}".${didYouMean(name, names)}\nThe commands are ${names.join(", ")}.`,
  );
}
