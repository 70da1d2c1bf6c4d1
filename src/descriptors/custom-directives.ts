import { DirectiveLocation } from "graphql";
import { didYouMean } from "../common/suggestions";
import { declarationOf, recordOf, initDescriptor } from "./descriptor";
import type { InputValueOptions } from "./member-options";
import { readMember } from "./read-options";

export interface DirectiveOptions {
  /** Where it may be applied, such as `["OBJECT", "FIELD_DEFINITION"]`. */
  readonly locations: readonly `${DirectiveLocation}`[];
  /** Its arguments, by name. By default there are none. */
  readonly args?: Readonly<Record<string, InputValueOptions>>;
  /**
   * Whether one element may have it more than once.
   * @default false
   */
  readonly repeatable?: boolean;
  /** The description in the schema. By default there is none. */
  readonly description?: string;
}

/** Defines a custom directive, for the `types` of a build. Its arguments can be of the subgraph's own types. */
export function describeDirective(name: string, options: DirectiveOptions): object {
  const descriptor = initDescriptor({}, "directive", name?.replace(/^@/, ""), options, [
    "locations",
    "args",
    "repeatable",
  ]);
  const { locations = [], repeatable, args = {} } = options;
  const known: string[] = Object.values(DirectiveLocation);
  const wrong =
    locations.length === 0 ? "" : locations.find((location) => !known.includes(location));
  if (wrong !== undefined) {
    throw new TypeError(
      `describeDirective("${name}") needs locations from: ${known.join(", ")}.${didYouMean(wrong, known)}`,
    );
  }
  declarationOf(descriptor).definition = { locations, repeatable };
  recordOf(descriptor).members.push(
    ...Object.entries(args).map(([arg, given]) => readMember("argument", arg, given)),
  );
  return descriptor;
}
