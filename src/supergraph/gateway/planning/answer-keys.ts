import { getOrAdd, groupBy } from "../../../common/maps";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import type { Outline } from "./steps";
import type { TaskField } from "./tasks";

export interface AskedField extends TaskField {
  readonly answerKey: string;
  readonly children: readonly AskedField[] | undefined;
}

/**
 * Gives the fields of one subgraph query its response keys. Fields of sibling types may share a
 * fetch key and differ in type, which GraphQL forbids. The planner's own aliases miss some of those.
 */
export function withAnswerKeys(
  schema: SupergraphSchema,
  subgraph: string,
  fields: readonly TaskField[],
): AskedField[] {
  const typesByPath = new Map<string, string[]>();

  function rename(field: TaskField, above: string): AskedField {
    if (field.name === "__typename") return { ...field, answerKey: field.key, children: undefined };
    const path = `${above}.${field.key}`;
    const written = schema.writtenTypeOf(subgraph, field.parent, field.name);
    // Composite types may differ, if the lists and non-nulls around them do not.
    const type = field.children ? written.replace(/\w+/, "") : written;
    const types = getOrAdd(typesByPath, path, () => []);
    if (!types.includes(type)) types.push(type);
    const index = types.indexOf(type);
    const answerKey = index === 0 ? field.key : `${field.key}__alias_${index - 1}`;
    return { ...field, answerKey, children: field.children?.map((child) => rename(child, path)) };
  }

  return fields.map((field) => rename(field, ""));
}

/** Merges the fields that have the same answer key, and keeps only what an outline needs of them. */
export function toOutline(fields: Outline): Outline {
  return [...groupBy(fields, ({ answerKey }) => answerKey).values()].map((same) => {
    const [{ answerKey, key, children }] = same;
    const below = same.flatMap((one) => one.children ?? []);
    return { answerKey, key, children: children && toOutline(below) };
  });
}
