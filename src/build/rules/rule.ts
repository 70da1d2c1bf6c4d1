import type { GraphQLSchema } from "graphql";
import type { DirectiveUse } from "../../model/declarations";
import type { DirectiveName } from "../../model/directives";
import type { Draft } from "../draft";
import type { SchemaElement } from "../elements";
import type { Problems } from "../problems";

/** One check. It reports what it finds, and changes nothing. */
export type Rule = (draft: Draft, problems: Problems) => void;

/** A check that needs graphql-js's types. */
export type SchemaRule = (draft: Draft, schema: GraphQLSchema, problems: Problems) => void;

/** Every use of a directive, with the element that it is on. */
export function applicationsOf(
  { elements }: Draft,
  name: DirectiveName,
): (SchemaElement & { use: DirectiveUse })[] {
  const found: (SchemaElement & { use: DirectiveUse })[] = [];
  for (const schemaElement of elements) {
    for (const use of schemaElement.element.directives)
      if (use.name === name) found.push({ ...schemaElement, use });
  }
  return found;
}
