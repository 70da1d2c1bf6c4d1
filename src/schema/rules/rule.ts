import type { GraphQLSchema } from "graphql";
import type { DirectiveName } from "../../model/directives";
import type { Draft } from "../draft";
import type { Application } from "../elements";
import type { Problems } from "../problems";

/** One check. It reports what it finds, and changes nothing. */
export type Rule = (draft: Draft, problems: Problems) => void;

/** A check that needs graphql-js's types. */
export type SchemaRule = (draft: Draft, schema: GraphQLSchema, problems: Problems) => void;

/** Every use of a directive, with the element that it is on. */
export function applicationsOf({ applications }: Draft, name: DirectiveName): Application[] {
  return applications.filter(({ use }) => use.name === name);
}
