// What the loader needs to know of a batched reference resolver.
import type { BatchPlan, BatchRequest } from "../batching/batch";
import { identityOf } from "../batching/keys";
import { withBatchChain } from "../batching/middleware";
import { noArguments, type Row } from "../common/instances";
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
  const identifyValues = (index: number, { representations }: ReferenceRequest): unknown =>
    identityOf(sentValues(representations[index]));
  const exact = { ...resolver, isExact: true };
  return {
    origin,
    words: { key: `"${fields}"`, item: "reference", otherwise },
    maxBatchSize,
    byKey,
    keyOf: (index, { representations }) => sentKey(representations[index]),
    identityOf: identity === shape ? undefined : identifyValues,
    rootOf: (index, { references }) => references[index],
    // It is what a guard returns under `authMode: "null"`.
    acceptsNull: true,
    call: (references, { context, info }) => resolve(references, noArguments, context, info),
    keyOfRow: prepareRowKey(shape, resolver),
    exactKeyOfRow: dependsOnExactRead(shape) ? prepareRowKey(shape, exact) : undefined,
  };
}
