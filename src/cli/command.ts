export interface OptionSpec {
  /** What the usage line calls the value, such as `FILE`. An option without one is a flag. */
  readonly value?: string;
  /** The call is wrong without this option. */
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

/** A command line that has been checked against its command. */
export interface Call<Options extends OptionSpecs> {
  readonly operands: readonly string[];
  readonly options: { readonly [Name in keyof Options]: OptionValue<Options[Name]> };
}

export interface Command<Options extends OptionSpecs = OptionSpecs> {
  /** The arguments that are not options. `usage` reads like `<module>` or `[DIR]`. */
  readonly operands?: { readonly usage: string; readonly min: number; readonly max: number };
  readonly options: Options;
  /**
   * Does the work. A failure is a thrown `SchemaError` or `UsageError`; a command that has printed
   * its own verdict returns the exit code instead.
   */
  run(call: Call<Options>): Promise<number | void>;
}

/** Ties the types of the options that `run` gets to the options that the command declares. */
export function defineCommand<const Options extends OptionSpecs>(
  command: Command<Options>,
): Command {
  return command as Command;
}
