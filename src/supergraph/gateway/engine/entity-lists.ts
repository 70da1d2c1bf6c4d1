import {
  type DocumentNode,
  type ExecutionResult,
  getOperationAST,
  type GraphQLError,
  Kind,
  valueFromASTUntyped,
} from "graphql";
import { subgraphFailure } from "../errors";

/** What one `_entities` field of a fetch asked for, and the list that it got. */
interface EntityList {
  readonly asked: readonly { readonly __typename: string }[];
  readonly given: readonly unknown[];
}

export function entityLists(
  document: DocumentNode,
  variables: Record<string, unknown>,
  { data }: ExecutionResult,
): EntityList[] {
  return (getOperationAST(document)?.selectionSet.selections ?? []).flatMap((field) => {
    if (field.kind !== Kind.FIELD || field.name.value !== "_entities") return [];
    const given = data?.[(field.alias ?? field.name).value];
    const asked = valueFromASTUntyped(field.arguments![0]!.value, variables);
    return Array.isArray(given) ? { asked: asked as EntityList["asked"], given } : [];
  });
}

/** Entries are matched by position, so a list of another length would give entities the wrong data. */
export function checkLengths(
  subgraph: string,
  lists: readonly EntityList[],
): GraphQLError | undefined {
  const wrong = lists.find(({ asked, given }) => asked.length !== given.length);
  if (!wrong) return undefined;
  const what = `answered ${wrong.asked.length} representations with a list of ${wrong.given.length}`;
  return subgraphFailure(subgraph, "SUBGRAPH_BAD_RESPONSE", what);
}

export function missingTypes(lists: readonly EntityList[]): string[] {
  return lists.flatMap(({ asked, given }) =>
    asked.filter((_, index) => given[index] === null).map(({ __typename }) => __typename),
  );
}
