import { isPromise } from "node:util/types";
import { andThen } from "../common/promises";
import { settleEach } from "../common/settle-each";
import type { Chain, Resolve } from "../model/user-resolvers";

/** Runs a chain once for a batch. Middleware may hold the rows for a while, so their promises are handled. */
export function withBatchChain(chain: Chain | undefined, resolve: Resolve): Resolve {
  if (!chain) return resolve;
  return (root, args, context, info) => {
    const hold = (rows: unknown): unknown => {
      queueMicrotask(() => void settleEach([rows, isPromise(result) && result]));
      return rows;
    };
    const result: unknown = chain({ root, args: { ...args }, context, info }, (...request) =>
      andThen(resolve(...request), hold),
    );
    return result;
  };
}
