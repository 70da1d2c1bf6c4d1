// Results that are matched by position are wrong if the resolver has sorted its list in place.

/** A list that was passed to a resolver, and a copy of it. */
type Snapshot = readonly [given: readonly unknown[], copy: readonly unknown[]];

const snapshotsByRoots = new WeakMap<object, Snapshot[]>();

/** Gives a test of whether `roots`, or a list that `mapRoots` made from it, has been reordered. */
export function watchOrder(roots: readonly unknown[], copy: readonly unknown[]): () => boolean {
  const snapshots: Snapshot[] = [[roots, copy]];
  snapshotsByRoots.set(roots, snapshots);
  // A list that was emptied in chunks is not reordered.
  const isReordered = ([given, copy]: Snapshot): boolean =>
    given.length === copy.length && given.some((it, at) => !Object.is(it, copy[at]));
  return () => snapshots.some(isReordered);
}

/** The list that a parameter gets: one value of each root. */
export function mapRoots(roots: unknown, read: (root: unknown) => unknown): unknown[] {
  const values = (roots as unknown[]).map((it) => read(it));
  snapshotsByRoots.get(roots as object)?.push([values, [...values]]);
  return values;
}
