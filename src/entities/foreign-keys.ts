// A foreign key becomes the representation that a gateway would send, and is treated as one.
import { isSpecifiedScalarType, type GraphQLLeafType } from "graphql";
import { defineValue, instantiator, isObject, kindOf, type Row } from "../common/instances";
import { andThen } from "../common/promises";
import { decimalOf, toBuffer } from "../batching/keys";
import { load } from "../batching/loader";
import type { BatchPlan } from "../batching/batch";
import { prepareFill } from "./decode";
import { EntitiesRequest, type Entities } from "./entities-request";
import { asError } from "../common/errors";
import { prepareSentKey } from "./read-keys";
import type { Shape } from "./plan";
import type { Member, TypeDeclaration } from "../model/declarations";
import type { Load, Resolve } from "../model/user-resolvers";
import { propertyReader } from "../common/receivers";

/** The field's value, with a representation in place of each entity. */
type Representations = Row | null | (Row | null)[];

/** One leaf of the key. */
export interface ForeignKeySource {
  /** The row's property that holds it. */
  readonly property: string;
  /** The fields that lead to it, from the entity on. */
  readonly path: readonly Member[];
}

interface Part extends ForeignKeySource {
  readonly read: (row: unknown) => unknown;
  readonly leaf: GraphQLLeafType;
}

export class ForeignKeyField {
  private readonly parts: readonly Part[];

  constructor(
    type: TypeDeclaration,
    private readonly field: Member,
    sources: readonly ForeignKeySource[],
    private readonly shape: Shape,
    readonly hasReferenceResolver: boolean,
  ) {
    this.parts = sources.map(({ path, property }) => {
      const leaf = leafAt(shape, path);
      return { property, read: propertyReader(type.class, property), path, leaf };
    });
  }

  /** A resolver that returns objects with only their key fields. */
  keyAlone(): Resolve {
    const fill = prepareFill(this.shape);
    const create = instantiator(this.shape.class);
    const decode = (sent: Row | null): Row | null => sent && fill(sent, create());
    return (parent) => {
      const value = this.toRepresentations(parent);
      return Array.isArray(value) ? value.map(decode) : decode(value);
    };
  }

  /** Calls the reference resolver as `_entities` would, with each entity once. */
  loader(entities: Entities): Load {
    const origin = this.field.coordinate;
    const plan: BatchPlan<Row | null> = {
      origin,
      words: { item: "foreign key" },
      keyOf: (sent) => (sent ? keyOf(sent) : undefined),
      call: (all, { context, info }) => new EntitiesRequest(entities, all, context, info).loadAll(),
    };
    const keyOf = prepareSentKey(this.shape, { origin });
    return (parents, _args, context, info) => {
      const values = parents.map((parent): Representations | Error => {
        try {
          return this.toRepresentations(parent);
        } catch (error) {
          return asError(error);
        }
      });
      const all = values.flatMap<Row | null>((it) => (it instanceof Error ? [] : it));
      return andThen(load(plan, all, { context, info }), (rows) => {
        let at = 0;
        const next = (): unknown => rows[at++] ?? null;
        return values.map((it) =>
          it instanceof Error ? it : Array.isArray(it) ? it.map(next) : next(),
        );
      });
    };
  }

  private toRepresentations(parent: unknown): Representations {
    const { coordinate, nullableByDepth } = this.field;
    const values = this.parts.map((part) => this.valueOf(parent, part));
    const lists = values.filter(Array.isArray);
    const isList = nullableByDepth!.length > 1;
    if (lists.length === 0 && (!isList || values.includes(null)))
      return this.toRepresentation(values);
    if (!isList || lists.length === 0 || lists.some((it) => it.length !== lists[0]!.length)) {
      const held = this.parts.map(
        ({ property }, at) => `"${property}" holds ${kindOf(values[at])}`,
      );
      const wanted = isList ? "a list, or lists of one length" : "a single value";
      throw new Error(
        `The foreign key of ${coordinate} must be ${wanted}, but ${held.join(" and ")}.`,
      );
    }
    return lists[0]!.map((_, at) =>
      this.toRepresentation(values.map((it) => (Array.isArray(it) ? (it[at] as unknown) : it))),
    );
  }

  private valueOf(parent: unknown, { read, path, property }: Part): unknown {
    const { coordinate, nullableByDepth } = this.field;
    let value = read(parent);
    // A representation, or a row whose relation was joined, has the key inside the field itself.
    if (value === undefined) value = readPath((parent as Row)[this.field.property], path);
    if (value !== undefined || nullableByDepth![0]) return value ?? null;
    throw new Error(
      `${coordinate} is filled from "${property}", but the row has no such property. Load it with the row, or correct the foreign key.`,
    );
  }

  private toRepresentation(values: readonly unknown[]): Row | null {
    if (values.every((value) => value === null || value === undefined)) return null;
    const representation: Row = { __typename: this.shape.typeName };
    for (const [index, { path, leaf }] of this.parts.entries()) {
      const value = values[index] ?? null;
      const { name, nullableByDepth } = path.at(-1)!;
      if (value === null && !nullableByDepth![0]) return null;
      let owner = representation;
      for (let depth = 0; depth < path.length - 1; depth++) {
        const step = path[depth]!.name;
        if (!Object.hasOwn(owner, step)) defineValue(owner, step, {});
        owner = owner[step] as Row;
      }
      owner[name] = value === null ? null : serialize(leaf, value);
    }
    return representation;
  }
}

/** A driver may return a number as a bigint or a Decimal, and bytes as a Uint8Array. */
function serialize(leaf: GraphQLLeafType, value: unknown): unknown {
  const isBuiltIn = isSpecifiedScalarType(leaf);
  const digits = typeof value === "bigint" ? String(value) : isObject(value) && decimalOf(value);
  if (isBuiltIn && digits) return leaf.serialize(digits);
  return leaf.serialize(ArrayBuffer.isView(value) ? toBuffer(value) : value);
}

function leafAt({ fields }: Shape, [first, ...rest]: readonly Member[]): GraphQLLeafType {
  const field = fields.find(({ name }) => name === first!.name)!;
  return field.leaf ?? leafAt(field.shape!, rest);
}

function readPath(value: unknown, path: readonly Member[]): unknown {
  if (path.length === 0 || !isObject(value)) return value;
  if (Array.isArray(value)) return value.map((item) => readPath(item, path));
  return readPath(value[path[0]!.property], path.slice(1));
}
