// A cursor holds its row's values, so a row guard has to judge a connection as a whole.
import { OperationTypeNode, type GraphQLResolveInfo } from "graphql";
import { isObject, type Row } from "../common/instances";
import { andThen, type MaybePromise } from "../common/promises";
import { isBackward } from "../connections/page";
import type { ConnectionConfig } from "../model/relations";
import type { Resolve } from "../model/user-resolvers";

type CheckRows = (
  rows: readonly unknown[],
  context: unknown,
  info: GraphQLResolveInfo,
) => MaybePromise<readonly unknown[]>;

/** Stands for a row that a guard hides, until its list is known. */
export const hiddenRow = Symbol("hiddenRow");

const maxHiddenPages = 50;

/** For a connection its `nodes`, and for an edge its `node`. */
const passed = new WeakMap<object, unknown>();

export function hasPassedGuards(root: unknown, value: unknown): boolean {
  return passed.get(root as object) === value;
}

/** A page of only hidden rows has no cursor that may be shown, so the next page takes its place. */
export function guardConnection(
  config: ConnectionConfig,
  resolve: Resolve,
  check: CheckRows,
): Resolve {
  return (root, sent, context, info) => {
    const [more, other, cursor, bound] = isBackward(config, sent)
      ? ["hasPreviousPage", "hasNextPage", "startCursor", "before"]
      : ["hasNextPage", "hasPreviousPage", "endCursor", "after"];
    const load = (args: Row, skipped: readonly Row[]): unknown =>
      andThen(resolve(root, args, context, info), (connection) => {
        if (!isObject(connection) || connection instanceof Error) return connection;
        const { edges, nodes, pageInfo } = connection as {
          edges: Row[];
          nodes: unknown[];
          pageInfo: Row;
        };
        const rows = [...edges.map(({ node }) => node), ...nodes];
        return andThen(check(rows, context, info), (checked) => {
          const failure = checked.find((it) => it instanceof Error);
          if (failure) throw failure;
          const shown = edges.filter((_, at) => checked[at] !== hiddenRow);
          if (shown.length === 0 && edges.length > 0 && pageInfo[more]) {
            const isMutation =
              info.operation.operation === OperationTypeNode.MUTATION && !info.path.prev;
            if (skipped.length < maxHiddenPages && !isMutation)
              return load({ ...sent, [bound]: pageInfo[cursor] }, [...skipped, pageInfo]);
            throw new Error(
              `A row guard hides every row of ${skipped.length + 1} pages of ${info.parentType.name}.${info.fieldName}. Leave such rows out in the resolver's query.`,
            );
          }
          const result = {
            ...connection,
            edges: shown,
            nodes: checked.slice(edges.length).filter((it) => it !== hiddenRow),
            pageInfo: {
              [more]: pageInfo[more],
              [other]: (skipped[0] ?? pageInfo)[other],
              get startCursor(): unknown {
                return shown[0]?.cursor ?? null;
              },
              get endCursor(): unknown {
                return shown.at(-1)?.cursor ?? null;
              },
            },
          };
          passed.set(result, result.nodes);
          result.edges = shown.map((edge) => {
            // The edge may be shared, so the mark goes on a stand-in for it.
            const own = Object.create(edge, { cursor: { get: () => edge.cursor } }) as Row;
            passed.set(own, edge.node);
            return own;
          });
          return result;
        });
      });
    return load({ ...sent }, []);
  };
}
