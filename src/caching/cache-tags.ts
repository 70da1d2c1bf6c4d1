// Tags by which a router invalidates entries of its response cache: a root result, or one entity.
import type { GraphQLResolveInfo } from "graphql";
import { isObject, kindOf } from "../common/instances";

type Path = GraphQLResolveInfo["path"];

export const cacheTagsKey = Symbol("cacheTags");
/** Marks the `info` of a call that serves many parents, and whose path is that of only one. */
export const isBatchKey = Symbol("isBatch");

export interface TaggableInfo extends GraphQLResolveInfo {
  [cacheTagsKey]?: CacheTags;
  [isBatchKey]?: boolean;
}

/**
 * Tags what a router caches of this response, as `@CacheTag` does, with values that only the
 * resolver knows. The tags go to the entity that the field is part of, or else to the root result.
 * A reference resolver or batch resolver serves many entities, so it names the `row` that they are
 * for, which must be an object that it returns.
 */
export function addCacheTags(
  info: GraphQLResolveInfo,
  tags: readonly string[],
  row?: object,
): void {
  if (!isObject(info) || !isObject(info.path))
    throw new TypeError(`addCacheTags takes the resolver's info first, but got ${kindOf(info)}.`);
  const place = `addCacheTags in ${info.parentType.name}.${info.fieldName}`;
  if (!Array.isArray(tags) || !tags.every((tag) => typeof tag === "string" && tag !== ""))
    throw new TypeError(`${place} takes an array of strings that are not empty.`);
  const servesMany = info.fieldName === "_entities" || isBatchKey in info;
  if (row === undefined ? servesMany : !isObject(row) || Array.isArray(row)) {
    throw new TypeError(
      `${place} cannot tell which entity to tag. Pass one row that the resolver returns as the third argument.`,
    );
  }
  if (row) cacheTagsOf(info)?.addToRow(row, tags);
  else cacheTagsOf(info)?.addAt(info.path, tags);
}

/** Undefined where no tags are sent, as on a WebSocket or another server. */
export function cacheTagsOf(info: TaggableInfo): CacheTags | undefined {
  return info[cacheTagsKey];
}

/** The tags of one response. */
export class CacheTags {
  /** By the index in `_entities`. The root result has none. */
  private byEntity: Map<number | undefined, Set<string>> | undefined = undefined;
  private byRow: Map<unknown, Set<string>> | undefined = undefined;

  addAt(path: Path | undefined, tags: Iterable<string>): void {
    addAll((this.byEntity ??= new Map()), entityIndexOf(path), tags);
  }

  addToRow(row: object, tags: Iterable<string>): void {
    addAll((this.byRow ??= new Map()), row, tags);
  }

  /** Adds a row's tags at a path where the row appears. */
  noteRow(row: unknown, path: Path | undefined): void {
    const tags = this.byRow?.get(row);
    if (tags) this.addAt(path, tags);
  }

  /** Copies a row's tags to the copy or proxy that replaces it. */
  copyTags(row: object, replacement: object): void {
    const tags = row === replacement ? undefined : this.byRow?.get(row);
    if (tags) this.addToRow(replacement, tags);
  }

  /** The response's `extensions`, with a list for each entity in the order of `_entities`. */
  toExtensions(
    data: Record<string, unknown> | null | undefined,
  ): Record<string, unknown> | undefined {
    const { byEntity } = this;
    if (!byEntity || !data) return undefined;
    const extensions: Record<string, unknown> = {};
    if (byEntity.has(undefined)) extensions.apolloCacheTags = [...byEntity.get(undefined)!];
    if (Array.isArray(data._entities))
      extensions.apolloEntityCacheTags = data._entities.map((_, at) => [
        ...(byEntity.get(at) ?? []),
      ]);
    return extensions;
  }
}

function addAll<Key>(sets: Map<Key, Set<string>>, key: Key, tags: Iterable<string>): void {
  const set = sets.get(key) ?? new Set();
  for (const tag of tags) set.add(tag);
  sets.set(key, set);
}

function entityIndexOf(path: Path | undefined): number | undefined {
  while (path?.prev?.prev) path = path.prev;
  return path?.prev?.key === "_entities" && typeof path.key === "number" ? path.key : undefined;
}
