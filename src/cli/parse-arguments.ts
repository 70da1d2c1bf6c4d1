import { parseArgs } from "node:util";
import { nearest } from "../common/suggestions";
import type { ParsedArguments, Command, OptionSpec, OptionSpecs } from "./command";
import { UsageError } from "../common/command-errors";
import { usageLine } from "./help";

type OptionValues = Record<string, string | string[] | boolean | undefined>;
type OptionToken = { name: string; rawName: string; value?: string; inlineValue?: boolean };

/** Parses and validates the arguments that follow a command's name. */
export function parseArguments(
  name: string,
  command: Command,
  args: string[],
): ParsedArguments<OptionSpecs> {
  const usageError = (message: string) =>
    new UsageError(`${message}\nUsage: ${usageLine(name, command)}`);
  const specs = new Map(Object.entries(command.options));
  const { tokens, positionals: operands } = parseArgs({
    args,
    options: Object.fromEntries(
      [...specs].map(([option, { value }]) => [option, { type: value ? "string" : "boolean" }]),
    ),
    // Node's strict mode gives no suggestions, so the tokens are validated here.
    strict: false,
    tokens: true,
  });

  const given = tokens.filter((token) => token.kind === "option");
  for (const token of given) {
    const error = validateOption(token, specs);
    if (error) throw usageError(error);
  }

  const options: OptionValues = {};
  for (const [option, spec] of specs) {
    const values = given.filter((token) => token.name === option).map(({ value }) => value ?? "");
    if (spec.required && values.length === 0) {
      throw usageError(`The option --${option} ${spec.value} is missing.`);
    }
    if (spec.value && !spec.repeatable && values.length > 1) {
      throw usageError(`The option --${option} is given more than once.`);
    }
    options[option] = !spec.value ? values.length > 0 : spec.repeatable ? values : values[0];
  }

  const { usage, min, max } = command.operands ?? { usage: "", min: 0, max: 0 };
  if (operands.length < min) throw usageError(`The argument ${usage} is missing.`);
  if (operands.length > max) throw usageError(`The argument "${operands[max]}" is not expected.`);
  if (operands.includes("")) throw usageError("An argument is empty.");
  return { operands, options } as ParsedArguments<OptionSpecs>;
}

function validateOption(token: OptionToken, specs: Map<string, OptionSpec>): string | undefined {
  const spec = token.rawName.startsWith("--") ? specs.get(token.name) : undefined;
  if (!spec) {
    const names = [...specs.keys()];
    const suggestion =
      nearest(token.name, names) ?? names.find((name) => name.startsWith(token.name));
    return `There is no option ${token.rawName}.${suggestion ? ` Did you mean --${suggestion}?` : ""}`;
  }
  if (!spec.value) {
    return token.value === undefined ? undefined : `The option ${token.rawName} takes no value.`;
  }
  if (!token.value || (!token.inlineValue && token.value.startsWith("--"))) {
    return `The option ${token.rawName} needs a value: ${token.rawName} ${spec.value}.`;
  }
  return undefined;
}
