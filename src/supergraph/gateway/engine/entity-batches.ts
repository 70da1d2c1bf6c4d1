import type { FederationSubschemaConfig } from "@graphql-tools/federation";
import { isRecord } from "../../../common/option-checks";

type MergedType = NonNullable<FederationSubschemaConfig["merge"]>[string];

type Row = Record<string, unknown>;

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
    entry.valuesFromResults = (results, keys) => {
      const { representations, indexes } = batchOf(keys);
      const entities = (results ?? []) as unknown[];
      entities.forEach((entity, index) => dropEchoes(entity, representations[index] as Row));
      return indexes.map((index) => entities[index]);
    };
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

/** The engine asks for the key again, and would merge the two copies of a JSON value, with loss. */
function dropEchoes(entity: unknown, representation: Row): void {
  if (!isRecord(entity)) return;
  for (const [key, sent] of Object.entries(representation)) {
    if (typeof sent !== "object" || sent === null) continue;
    if (JSON.stringify(sent) === JSON.stringify(entity[key])) delete entity[key];
  }
}

/** Where a required field failed, the engine holds its error in place of the value. */
function nullForError(this: Record<string, unknown>, key: string, value: unknown): unknown {
  return this[key] instanceof Error ? null : value;
}
