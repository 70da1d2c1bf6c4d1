import type { Row } from "../common/instances";

/** The representations of one call, without duplicates. */
export class Batch {
  readonly representations: Row[] = [];
  private readonly identities: unknown[];
  private readonly slots: Slots;

  constructor(
    private readonly identify: (representation: Row) => unknown,
    expected: number,
  ) {
    this.identities = new Array<unknown>(expected);
    this.slots = new Slots(expected);
  }

  /** Checks the slot `likely` first, since rows often come in the requested order. */
  slotOf(identity: unknown, likely: number): number | undefined {
    if (likely < this.representations.length && this.identities[likely] === identity) return likely;
    return this.slots.mapFor(identity).get(identity);
  }

  /** Returns the representation's slot: its index among the distinct ones. */
  add(representation: Row): number {
    const identity = this.identify(representation);
    const map = this.slots.mapFor(identity);
    let slot = map.get(identity);
    if (slot === undefined) {
      slot = this.representations.length;
      this.representations[slot] = representation;
      this.identities[slot] = identity;
      map.set(identity, slot);
    }
    return slot;
  }
}

/** V8 maps fresh memory for a table much beyond this, which costs ten times as much per entry. */
const entriesPerMap = 2500;

/** A map from identities to positions, kept in several small maps if there are many. */
class Slots {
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
