import type { Row } from "../common/instances";
import type { EntityPlan } from "./plan";
import { viewOf } from "./view";

/** Remembers the type of each object that `_entities` returns, without writing to the object. */
export class TypeMarks {
  private readonly soleType: string | undefined;
  private readonly byPrototype = new Map<unknown, string>();
  private readonly byObject = new WeakMap<object, string>();

  constructor(objectTypes: readonly EntityPlan[]) {
    this.soleType = objectTypes.length === 1 ? objectTypes[0]!.type.name : undefined;
    for (const { type, reference } of objectTypes) {
      if (reference.class) this.byPrototype.set(reference.class.prototype, type.name);
    }
  }

  typeOf(entity: object): string | undefined {
    return (
      this.soleType ??
      this.byObject.get(entity) ??
      this.byPrototype.get(Object.getPrototypeOf(entity))
    );
  }

  /** Returns the entity, or a proxy of it if the same object is already marked as another type. */
  mark(entity: Row, typeName: string): Row {
    const known = this.typeOf(entity);
    if (known === typeName) return entity;
    const marked = known === undefined ? entity : viewOf(entity);
    this.byObject.set(marked, typeName);
    return marked;
  }
}
