// What the loader needs to know of a batched reference resolver.
import { identityOf } from "../batching/keys";
import { withBatchChain } from "../batching/middleware";
import type { BatchPlan, BatchRequest } from "../batching/plan";
import { noArguments, type Row } from "../common/instances";
import { andThen } from "../common/promises";
import type { KeyPlan, ReferenceResolverPlan } from "./plan";
import { dependsOnExactRead, prepareRowKey, prepareSentKey } from "./read-keys";

interface ReferenceRequest extends BatchRequest {
  readonly representations: readonly unknown[];
  readonly references: readonly Row[];
}

/** Its items are indexes into the request's representations. */
export type ReferenceBatchPlan = BatchPlan<number, ReferenceRequest>;

export function planReferenceBatch(
  { shape, fields }: KeyPlan,
  resolver: ReferenceResolverPlan,
): ReferenceBatchPlan {
  const { origin, maxBatchSize, identity } = resolver;
  const resolve = withBatchChain(resolver.chain, resolver.resolve);
  const byKey = resolver.batch === true;
  const otherwise = `Or use batch: ${byKey ? '"ordered" to match rows by position' : "true to match rows by key"}.`;
  const sentKey = prepareSentKey(shape, resolver);
  const sentValues = prepareSentKey(identity, { origin });
  return {
    origin,
    words: { key: `"${fields}"`, item: "reference", otherwise },
    maxBatchSize,
    byKey,
    keyOf: (index, { representations }) => sentKey(representations[index]),
    identityOf:
      identity === shape
        ? undefined
        : (index, { representations }) => identityOf(sentValues(representations[index])),
    rootOf: (index, { references }) => references[index],
    call(root, { context, info }) {
      const { length } = root;
      const result = resolve(root, noArguments, context, info);
      // Null is also what a guard returns under `authMode: "null"`.
      return andThen(result, (rows) => (rows === null ? new Array(length).fill(null) : rows));
    },
    keyOfRow: prepareRowKey(shape, resolver, false),
    exactKeyOfRow: dependsOnExactRead(shape) ? prepareRowKey(shape, resolver, true) : undefined,
  };
}
