// The parameter `@Roots` of a batch resolver.
import type { TypeDeclaration } from "../model/declarations";
import { propertyReader } from "../common/receivers";

export type Read = (value: unknown) => unknown;

/** Reads the value of `@Roots(property)` for one parent. */
export function rootReader(type: TypeDeclaration | undefined, property: string | undefined): Read {
  return property === undefined ? (parent) => parent : propertyReader(type?.class, property);
}

/** A list that was passed to a resolver, and a copy by which to detect that it was reordered. */
type RootsSnapshot = readonly [given: readonly unknown[], copy: readonly unknown[]];

/** Keyed by the list of parents, for calls whose results may be matched by position. */
const snapshotsByCall = new WeakMap<object, RootsSnapshot[]>();

/** Reads the value of `@Roots(property)`. The root of a batch resolver is its list of parents. */
export function prepareRoots(
  type: TypeDeclaration | undefined,
  property: string | undefined,
): (root: unknown) => unknown[] {
  const read = rootReader(type, property);
  return (parents) => {
    const roots = (parents as unknown[]).map((it) => read(it));
    snapshotsByCall.get(parents as object)?.push([roots, [...roots]]);
    return roots;
  };
}

/** Gives a test of whether the resolver has reordered a list of roots that was made from `parents`. */
export function watchRoots(parents: readonly unknown[]): () => boolean {
  const snapshots: RootsSnapshot[] = [];
  snapshotsByCall.set(parents, snapshots);
  return () => snapshots.some(isReordered);
}

/** A list that was emptied in chunks is not reordered. */
function isReordered([given, copy]: RootsSnapshot): boolean {
  return given.length === copy.length && given.some((it, at) => !Object.is(it, copy[at]));
}
