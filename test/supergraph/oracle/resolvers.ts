// The data, which follows from a seed, and the two ways to serve it: whole, and by subgraph.
import { buildSchema, GraphQLError, isObjectType, printSchema, valueFromASTUntyped } from "graphql";
import { parseFieldSet } from "../../../src/model/field-sets";
import { Dice } from "../../execution/dice";
import type { Declarations } from "./declarations";

/** What changes from one operation to the next. */
export interface World {
  seed: string;
  /** The mutations that have run. */
  log: string[];
  isLabelOn: boolean;
  /** The types that subgraphs gave for each value whose field's copies differ in their members. */
  given: Map<string, Set<string>>;
}

const keyValues = {
  id: ({ type, row }) => `${type}-${row}`,
  sku: ({ type, row }) => `sku of ${type}-${row}`,
  code: ({ row }) => row % 2,
  region: ({ row }) => ({ type: "Region", name: `region ${Math.floor(row / 2)}` }),
};
const rows = [0, 1, 2, 3];

const argumentsOf = ({ arguments: [n] }) => ({ n: n && valueFromASTUntyped(n.value) });

class Store {
  constructor(
    readonly declared: Declarations,
    readonly world: World,
  ) {}

  /**
   * A subgraph passes its copy of the field, and `needed`, which gives the text of the required
   * values as it has them. They are part of the value, unless the copies require different things.
   */
  read(object, name, args, copy?, needed = (field) => this.required(object, field)) {
    if (object.type === "Region") return object.name;
    if (Object.hasOwn(keyValues, name)) return keyValues[name](object);
    if (name === "version") return this.world.log.length;
    const copies = this.declared.copiesOf(object.type, name);
    const owners = copies.filter(({ isExternal }) => !isExternal);
    const [field] = owners;
    const isUniform = owners.every(({ requires }) => requires === field.requires);
    if (!isUniform && copy?.requires && needed(copy) !== this.required(object, copy))
      throw new GraphQLError(`${copy.subgraph} got wrong values for ${object.type}.${name}`);
    const inputs = isUniform && (field.requires || field.fromContext) ? `<${needed(field)}>` : "";
    const label = `${object.type}-${object.row}.${name}(${args.n ?? 0})${inputs}`;
    const dice = new Dice(`${this.world.seed} ${label}`);
    if (object.type === "Mutation") this.world.log.push(label);
    if (field.isFragile && dice.chance(25)) throw new GraphQLError(`${label} failed`);
    const shop = object.type === "Shop" ? object : undefined;
    const members = [...new Set<string>(owners.flatMap((one) => one.members))].sort();

    const make = (type, place) => {
      if (!type.endsWith("!") && dice.chance(10)) return null;
      const inner = /^\[(.*)\]!?$/.exec(type)?.[1];
      if (inner) return dice.times(0, 3, (index) => make(inner, `${place}[${index}]`));
      const member = this.choose(place, dice.pick(members), copy);
      if (member === "Int") return dice.below(100);
      if (member === "String" || member === "ID") return place;
      if (member === "Query") return { type: member, row: 0 };
      if (!this.declared.isEntity(member)) return { type: member, row: place };
      return { type: member, row: dice.pick(rows), shop };
    };
    return make(field.type, label);
  }

  /** A copy that lacks the type gives another. The whole schema follows the copy that was asked. */
  private choose(place, type, copy) {
    const { given } = this.world;
    if (!copy) return [...(given.get(place) ?? [type])][0];
    const own = copy.members.includes(type) ? type : copy.members[0];
    given.set(place, (given.get(place) ?? new Set()).add(own));
    return own;
  }

  /** It throws if a required field does, as a resolver that calls another would. */
  required(object, { requires, fromContext }) {
    if (fromContext) return String(this.read(object.shop, fromContext, {}));
    return describe(object, parseFieldSet(requires), {
      typeOf: ({ type }) => type,
      get: (parent, node) => this.read(parent, node.name.value, argumentsOf(node)),
    });
  }
}

/** The values of a field set, as text. */
function describe(value, selectionSet, reader) {
  if (value == null || !selectionSet) return String(JSON.stringify(value));
  if (Array.isArray(value)) return `[${value.map((item) => describe(item, selectionSet, reader))}]`;
  const parts = selectionSet.selections.map((node) => {
    if (!node.typeCondition) return describe(reader.get(value, node), node.selectionSet, reader);
    const applies = reader.typeOf(value) === node.typeCondition.name.value;
    return applies ? describe(value, node.selectionSet, reader) : "";
  });
  return `{${parts}}`;
}

function withResolvers(schema, resolve, resolveType) {
  for (const type of Object.values<{ name; resolveType }>(schema.getTypeMap())) {
    if (type.name.startsWith("__")) continue;
    if (!isObjectType(type)) type.resolveType = resolveType;
    for (const field of isObjectType(type) ? Object.values(type.getFields()) : []) {
      field.resolve = (object, args) =>
        resolve(object ?? { type: type.name, row: 0 }, field.name, args);
    }
  }
  return schema;
}

/** One schema with all the data. Without non-null fields, it shows every error that there is. */
export function wholeSchema(
  declared: Declarations,
  world: World,
  apiSchema,
  { allNullable = false } = {},
) {
  const store = new Store(declared, world);
  const sdl = printSchema(apiSchema);
  return withResolvers(
    buildSchema(allNullable ? sdl.replaceAll("!", "") : sdl),
    (object, name, args) => store.read(object, name, args),
    ({ type }) => type,
  );
}

/** A subgraph that knows only what it owns and what it is sent, and gives nonsense for the rest. */
export function subgraphOf(declared: Declarations, world: World, { name, sdl }) {
  const store = new Store(declared, world);
  const sent = { typeOf: ({ __typename }) => __typename, get: (row, node) => row[node.name.value] };
  const stored = { get: (object, node) => store.read(object, node.name.value, {}) };
  const own = {
    typeOf: ({ type }) => type,
    get: (row, node) => resolve(row, node.name.value, argumentsOf(node)),
  };

  function findEntity(representation) {
    const { __typename } = representation;
    const keys = declared.resolvableKeys(name, __typename);
    const found = declared
      .membersIn(name, __typename)
      .flatMap((type) => rows.map((row) => ({ type, row, representation })))
      .find((object) =>
        keys.some((key) => describe(object, key, stored) === describe(representation, key, sent)),
      );
    return found ?? new GraphQLError(`No key in ${JSON.stringify(representation)}`);
  }

  /** The selections of a @provides that name this field of the object. */
  function providing(selections, object, fieldName) {
    return selections.flatMap((node) => {
      if (!node.typeCondition) return node.name.value === fieldName ? node : [];
      const applies = declared.membersIn(name, node.typeCondition.name.value).includes(object.type);
      return applies ? providing(node.selectionSet.selections, object, fieldName) : [];
    });
  }

  function resolve(object, fieldName, args) {
    if (fieldName === "_entities") return args.representations.map(findEntity);
    const copies = declared.copiesOf(object.type, fieldName);
    const copy = copies.find(({ subgraph }) => subgraph === name);
    const provided = providing(object.provided ?? [], object, fieldName);
    const override = copies.find((one) => one.override)?.override;
    const hasMoved = override && (!override.label || world.isLabelOn);
    const isMine = copy.isExternal
      ? provided.length > 0
      : !(hasMoved ? override.from === name : copy.override);
    if (!isMine) throw new GraphQLError(`${name} does not serve ${object.type}.${fieldName}`);

    const value = store.read(object, fieldName, args, copy, ({ requires, fromContext }) => {
      if (fromContext) return String(args.c);
      // Without a representation, all that is required must be what the subgraph has itself.
      const [source, reader] = object.representation
        ? [object.representation, sent]
        : [object, own];
      return describe(source, parseFieldSet(requires), reader);
    });
    const below = [
      ...provided.flatMap(({ selectionSet }) => selectionSet?.selections ?? []),
      ...(copy.provides ? parseFieldSet(copy.provides).selections : []),
    ];
    const provide = (item) =>
      Array.isArray(item) ? item.map(provide) : item && { ...item, provided: below };
    return below.length > 0 ? provide(value) : value;
  }

  const typeOf = ({ type }) => declared.nameIn(name, type);
  const schema = withResolvers(declared.schemas.get(name), resolve, typeOf);
  return { name, sdl, schema, locate: () => undefined };
}
