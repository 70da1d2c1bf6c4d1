import type { Command, OptionSpec } from "./command";
import type { CommandEntry } from "./command-list";

export function usageLine(name: string, { operands, options }: Command): string {
  const words = Object.entries(options).map(([option, spec]) =>
    spec.required ? formatOption(option, spec) : `[${formatOption(option, spec)}]`,
  );
  return ["subgraft", name, ...(operands ? [operands.usage] : []), ...words].join(" ");
}

export function commandHelp({ name, summary }: CommandEntry, command: Command): string {
  const options = Object.entries(command.options).map(
    ([option, spec]) => [formatOption(option, spec), spec.help] as const,
  );
  const parts = [`Usage: ${usageLine(name, command)}`, summary];
  if (options.length > 0) parts.push(`Options:\n${table(options)}`);
  return parts.join("\n\n");
}

export function overview(commands: readonly CommandEntry[]): string {
  return [
    "Usage: subgraft <command> [options]",
    `Commands:\n${table(commands.map(({ name, summary }) => [name, summary]))}`,
    "subgraft <command> --help lists a command's options; subgraft --version prints the version.\n" +
      "Exit codes: 0 success, 1 schema error, 2 usage error.",
  ].join("\n\n");
}

function formatOption(option: string, { value }: OptionSpec): string {
  return value ? `--${option} ${value}` : `--${option}`;
}

function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}
