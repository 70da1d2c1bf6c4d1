import { instantiator, type Row } from "../common/instances";
import { prepareKeyChoice } from "./choose-key";
import { prepareFill, type Fill } from "./decode";
import type { EntityPlan, ReferenceResolverPlan } from "./plan";
import { planReferenceBatch, type ReferenceBatchPlan } from "./reference-batch";

export interface PreparedKey {
  readonly entity: PreparedEntity;
  readonly resolver?: ReferenceResolverPlan;
  readonly batch?: ReferenceBatchPlan;
}

/** An entity's plan, turned into the functions that a request calls. */
export class PreparedEntity {
  readonly name: string;
  readonly keys: readonly PreparedKey[];
  readonly chooseKey: (representation: Row) => number;
  readonly fill: Fill;
  readonly instantiate: () => Row;

  constructor(readonly plan: EntityPlan) {
    this.name = plan.type.name;
    this.chooseKey = prepareKeyChoice(plan);
    this.fill = prepareFill(plan.reference);
    this.instantiate = instantiator(plan.reference.class);
    this.keys = plan.keys.map((key) => ({
      entity: this,
      resolver: key.resolver,
      batch: key.resolver?.batch ? planReferenceBatch(key, key.resolver) : undefined,
    }));
  }

  decode(representation: Row): Row {
    // An empty literal has room for a few properties, and any other for only its own.
    const reference: Row = {};
    reference.__typename = this.name;
    return this.fill(representation, reference);
  }
}
