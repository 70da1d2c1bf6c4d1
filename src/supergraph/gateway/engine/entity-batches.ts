import type { FederationSubschemaConfig } from "@graphql-tools/federation";

type MergedType = NonNullable<FederationSubschemaConfig["merge"]>[string];

interface Batch {
  readonly representations: readonly unknown[];
  /** For each entity that was asked for, the index of its representation. */
  readonly indexes: readonly number[];
}

const batches = new WeakMap<readonly unknown[], Batch>();

/**
 * Sends each distinct representation once in a batch, in place of the engine's cache. That cache
 * outlives mutations and subscription events, and takes two entities for one if their keys read
 * alike when joined by spaces, or if they differ only in required fields.
 */
export function batchWithoutCache(type: MergedType): void {
  for (const entry of type.entryPoints ?? [type]) {
    entry.dataLoaderOptions = { cache: false };
    entry.argsFromKeys = (keys) => ({ representations: batchOf(keys).representations });
    entry.valuesFromResults = (results, keys) =>
      batchOf(keys).indexes.map((index) => (results as unknown[] | null)?.[index]);
  }
}

function batchOf(keys: readonly unknown[]): Batch {
  const known = batches.get(keys);
  if (known) return known;
  const seen = new Map<string, number>();
  const representations: unknown[] = [];
  const indexes = keys.map((key) => {
    const text = JSON.stringify(key, nullForError);
    if (!seen.has(text)) seen.set(text, representations.push(JSON.parse(text)) - 1);
    return seen.get(text)!;
  });
  batches.set(keys, { representations, indexes });
  return { representations, indexes };
}

/** Where a required field failed, the engine holds its error in place of the value. */
function nullForError(this: Record<string, unknown>, key: string, value: unknown): unknown {
  return this[key] instanceof Error ? null : value;
}
