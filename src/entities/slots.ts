/** V8 maps fresh memory for a table much beyond this, which costs ten times as much per entry. */
const entriesPerMap = 2500;

/** A map from identities to positions, kept in several small maps if there are many. */
export class Slots {
  private readonly maps = [new Map<unknown, number>()];

  constructor(expected: number) {
    while (this.maps.length * entriesPerMap < expected) this.maps.push(new Map());
  }

  /** The map that holds this identity, or is to hold it. */
  mapFor(identity: unknown): Map<unknown, number> {
    const { maps } = this;
    if (maps.length === 1 || typeof identity !== "string") return maps[0]!;
    // Keys mostly differ near their end. Where they do not, one map gets them all and is only slower.
    let hash = 0;
    for (let at = Math.max(0, identity.length - 8); at < identity.length; at++) {
      hash = (hash * 31 + identity.charCodeAt(at)) & 0xffffff;
    }
    return maps[hash % maps.length]!;
  }
}
