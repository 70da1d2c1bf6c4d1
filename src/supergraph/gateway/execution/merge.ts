import { isObject, type Row } from "../../../common/instances";
import type { Budget } from "../../../server/internal";
import type { Outline } from "../planning/steps";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { Failure } from "./failure";

/** What has been fetched of one object, by fetch key. It inherits nothing, not even `constructor`. */
export class Data {
  [fetchKey: string]: unknown;
  /** The failure of a fetch that should have returned `__typename`. */
  declare __typeFailure?: Failure;
}
Reflect.deleteProperty(Data.prototype, "constructor");
Object.setPrototypeOf(Data.prototype, null);

const disagreement = Failure.of({
  message: "Two subgraphs that share this field gave different values for it.",
  extensions: { code: "SUBGRAPH_BAD_RESPONSE" },
});

/** Copies one subgraph response into the data. No object is shared between two places, or with the response. */
export class Merger {
  constructor(
    private readonly schema: SupergraphSchema,
    private readonly budget: Budget,
    /** What to store for a null: a `Failure`, if the subgraph left out some of its errors. */
    private readonly nullValue: Failure | null = null,
  ) {}

  /** Adds an object of the response to `target`. For a `Failure`, marks the outline's fields as failed. */
  into(target: Data, source: object, outline: Outline): void {
    let added = 0;
    for (const { answerKey, key: fetchKey, children } of outline) {
      const known = target[fetchKey];
      if (fetchKey === "__typename") {
        // An @interfaceObject gives the interface's name, which never replaces a concrete one.
        const given = (source as Data).__typename;
        const isBetter = known === undefined || this.schema.isAbstract(known as string);
        if (isBetter && typeof given === "string") target.__typename = given;
        else if (isBetter && source instanceof Failure) target.__typeFailure ??= source;
        continue;
      }
      const given = source instanceof Failure ? source.at(fetchKey) : (source as Data)[answerKey];
      // JSON has no functions: that would be one of Object's own methods.
      if (given === undefined || typeof given === "function") continue;
      target[fetchKey] = this.merge(known, given, children);
      if (known === undefined) added++;
    }
    this.budget.spend(added);
  }

  private merge(known: unknown, given: unknown, outline: Outline | undefined): unknown {
    if (given === null) return known === undefined ? this.nullValue : known;
    if (given instanceof Failure) return this.fail(known, given, outline);
    if (known instanceof Failure) {
      if (known === disagreement) return known;
      return this.fail(this.merge(undefined, given, outline), known, known.outline);
    }
    if (!outline || known === null || !isObject(given)) {
      if (known === undefined && Array.isArray(given)) this.budget.spend(given.length);
      return known === undefined ? given : known;
    }
    if (!Array.isArray(given)) {
      const isKnown = known instanceof Data;
      if (isKnown && this.areOfTwoTypes(known, given)) return disagreement;
      const target = isKnown ? known : new Data();
      this.into(target, given, outline);
      return target;
    }
    if (!Array.isArray(known)) {
      this.budget.spend(given.length);
      return given.map((item) => this.merge(undefined, item, outline));
    }
    if (known.length !== given.length) return disagreement;
    for (const [index, item] of given.entries()) {
      known[index] = this.merge(known[index], item, outline);
    }
    return known;
  }

  private areOfTwoTypes({ __typename: first }: Data, { __typename: second }: Row): boolean {
    if (first === second || typeof first !== "string" || typeof second !== "string") return false;
    return !this.schema.isAbstract(first) && !this.schema.isAbstract(second);
  }

  /** What another subgraph gave for the same place is kept. */
  private fail(known: unknown, failure: Failure, outline: Outline | undefined): unknown {
    if (known === undefined) {
      return outline ? new Failure(failure.causes, failure.notFoundIn, outline) : failure;
    }
    if (outline && known instanceof Data) this.into(known, failure, outline);
    else if (outline && Array.isArray(known)) {
      for (const [index, item] of known.entries()) this.fail(item, failure.at(index), outline);
    }
    return known;
  }
}
