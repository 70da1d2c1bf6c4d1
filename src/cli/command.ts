export interface OptionSpec {
  /** The value's placeholder in the usage line, such as `FILE`. An option without one is a flag. */
  readonly value?: string;
  readonly required?: true;
  /** The option may be given several times; the command gets an array. */
  readonly repeatable?: true;
  /** One line for `--help`, with the default. */
  readonly help: string;
}

export type OptionSpecs = Readonly<Record<string, OptionSpec>>;

type OptionValue<Spec extends OptionSpec> = Spec extends { value: string }
  ? Spec extends { repeatable: true }
    ? string[]
    : Spec extends { required: true }
      ? string
      : string | undefined
  : boolean;

/** Command-line arguments, validated against their command. */
export interface ParsedArguments<Options extends OptionSpecs> {
  readonly operands: readonly string[];
  readonly options: { readonly [Name in keyof Options]: OptionValue<Options[Name]> };
}

export interface Command<Options extends OptionSpecs = OptionSpecs> {
  /** The arguments that are not options. `usage` reads like `<module>` or `[DIR]`. */
  readonly operands?: { readonly usage: string; readonly min: number; readonly max: number };
  readonly options: Options;
  /**
   * Throws a `SchemaError` or `UsageError` on failure. A command that has already printed its
   * outcome returns the exit code instead.
   */
  run(call: ParsedArguments<Options>): Promise<number | void>;
}

/** Infers the types of the options that `run` receives from the declared ones. */
export function defineCommand<const Options extends OptionSpecs>(
  command: Command<Options>,
): Command {
  return command as Command;
}
