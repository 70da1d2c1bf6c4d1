import type { GraphQLSchema } from "graphql";
import type { DirectiveUse } from "../../model/declarations";
import type { DirectiveName } from "../../model/directives";
import type { Draft } from "../draft";
import type { Spot } from "../elements";
import type { Problems } from "../problems";

/** One check. It reports what it finds, and changes nothing. */
export type Rule = (draft: Draft, problems: Problems) => void;

/** A check that needs graphql-js's types. */
export type SchemaRule = (draft: Draft, schema: GraphQLSchema, problems: Problems) => void;

/** Every use of a directive, with where it stands. */
export function applicationsOf(
  { spots }: Draft,
  name: DirectiveName,
): (Spot & { use: DirectiveUse })[] {
  const found: (Spot & { use: DirectiveUse })[] = [];
  for (const spot of spots) {
    for (const use of spot.element.directives) if (use.name === name) found.push({ ...spot, use });
  }
  return found;
}
