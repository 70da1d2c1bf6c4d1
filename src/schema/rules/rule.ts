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

type Application = SchemaElement & { use: DirectiveUse };

/** Most elements have no directive, and many rules ask. */
const annotatedByDraft = new WeakMap<Draft, readonly SchemaElement[]>();

/** Every use of a directive, with the element that it is on. */
export function applicationsOf(draft: Draft, name: DirectiveName): Application[] {
  const annotated =
    annotatedByDraft.get(draft) ?? draft.elements.filter((it) => it.element.directives.length > 0);
  annotatedByDraft.set(draft, annotated);
  return annotated.flatMap((it) =>
    it.element.directives.filter((use) => use.name === name).map((use) => ({ use, ...it })),
  );
}
