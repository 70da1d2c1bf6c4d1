// The data, which follows from the seed, and the two ways to serve it: whole, and by subgraph.
import { buildSchema, GraphQLError, isObjectType, printSchema, valueFromASTUntyped } from "graphql";
import { parseFieldSet } from "../../../src/model/field-sets";
import { schemaFromSdl } from "../../../src/testing/mocks/schema-from-sdl";
import { Dice } from "../../execution/dice";
import { type Field, type Model, namedType } from "./model";
import type { Spread } from "./subgraph-sdl";

/** What changes from one operation to the next. */
export interface World {
  /** The mutations that have run. */
  log: string[];
  isLabelOn: boolean;
}

const keyValues = {
  id: ({ type, row }) => `${type}-${row}`,
  sku: ({ type, row }) => `sku of ${type}-${row}`,
  code: ({ row }) => row % 2,
  region: ({ row }) => ({ type: "Region", name: `region ${Math.floor(row / 2)}` }),
};
const rows = [0, 1, 2, 3];

class Store {
  constructor(
    readonly model: Model,
    readonly world: World,
  ) {}

  fieldOf(type: string, name: string): Field | undefined {
    const { types } = this.model;
    const holders = types.Good.members.includes(type) ? [type, "Good"] : [type];
    return holders.flatMap((one) => types[one]?.fields ?? []).find((field) => field.name === name);
  }

  /** `needed` gives the text of the required values, as whoever asks has them. */
  read(object, name, args, needed = (field) => this.required(object, field)) {
    if (object.type === "Region") return object.name;
    if (Object.hasOwn(keyValues, name)) return keyValues[name](object);
    if (name === "version") return this.world.log.length;
    const field = this.fieldOf(object.type, name);
    const inputs = field.requires || field.fromContext ? `<${needed(field)}>` : "";
    const label = `${object.type}-${object.row}.${name}(${args.n ?? 0})${inputs}`;
    const dice = new Dice(`${this.model.seed} ${label}`);
    if (object.type === "Mutation") this.world.log.push(label);
    if (field.isFragile && dice.chance(25)) throw new GraphQLError(`${label} failed`);
    const shop = object.type === "Shop" ? object : undefined;

    const make = (type, place) => {
      if (!type.endsWith("!") && dice.chance(10)) return null;
      const inner = /^\[(.*)\]!?$/.exec(type)?.[1];
      if (inner) return dice.times(0, 3, (index) => make(inner, `${place}[${index}]`));
      const { name, kind, members } = this.model.types[namedType(type)] ?? {};
      if (!name) return namedType(type) === "Int" ? dice.below(100) : place;
      if (kind === "root") return { type: name, row: 0 };
      if (kind === "value") return { type: name, row: place };
      return { type: members ? dice.pick(members) : name, row: dice.pick(rows), shop };
    };
    return make(field.type, label);
  }

  /** It throws if a required field does, as a resolver that calls another would. */
  required(object, { requires, fromContext }: Field) {
    if (fromContext) return String(this.read(object.shop, fromContext, {}));
    return describe(object, parseFieldSet(requires), {
      typeOf: ({ type }) => type,
      get: (parent, { name, arguments: [n] }) =>
        this.read(parent, name.value, { n: n && valueFromASTUntyped(n.value) }),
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
        resolve(object ?? { type: type.name, row: 0 }, field.name, args, type.name);
    }
  }
  return schema;
}

/** One schema with all the data. Without non-null fields, it shows every error that there is. */
export function wholeSchema(model: Model, world: World, apiSchema, { allNullable = false } = {}) {
  const store = new Store(model, world);
  const sdl = printSchema(apiSchema);
  return withResolvers(
    buildSchema(allNullable ? sdl.replaceAll("!", "") : sdl),
    (object, name, args) => store.read(object, name, args),
    ({ type }) => type,
  );
}

/** A subgraph that knows only what it owns and what it is sent, and gives nonsense for the rest. */
export function subgraphOf(model: Model, world: World, { name, sdl, keys, roles }: Spread) {
  const store = new Store(model, world);
  const sent = { typeOf: ({ __typename }) => __typename, get: (row, node) => row[node.name.value] };
  const stored = { get: (object, node) => store.read(object, node.name.value, {}) };

  function findEntity(representation) {
    const { __typename } = representation;
    const candidates = (model.types[__typename].members ?? [__typename]).flatMap((type) =>
      rows.map((row) => ({ type, row, representation })),
    );
    const found = candidates.find((object) =>
      keys
        .get(__typename)
        .map(parseFieldSet)
        .some((key) => describe(object, key, stored) === describe(representation, key, sent)),
    );
    return found ?? new GraphQLError(`No key in ${JSON.stringify(representation)}`);
  }

  function resolve(object, fieldName, args, parent) {
    if (fieldName === "_entities") return args.representations.map(findEntity);
    const field = store.fieldOf(object.type, fieldName);
    const role = roles.get(`${parent}.${fieldName}`) ?? "owned";
    const hasMoved = !field?.override?.label || world.isLabelOn;
    const isMine =
      role === "external" ? object.provided === fieldName : hasMoved === (role === "owned");
    if (!isMine) throw new GraphQLError(`${name} does not serve ${parent}.${fieldName}`);

    const value = store.read(object, fieldName, args, ({ requires, fromContext }) => {
      if (fromContext) return String(args.c);
      if (object.representation)
        return describe(object.representation, parseFieldSet(requires), sent);
      // Without a representation, all that is required must be what the subgraph has itself.
      return describe(object, parseFieldSet(requires), {
        typeOf: ({ type }) => type,
        get: (row, { name, arguments: [n] }) =>
          resolve(row, name.value, { n: n && valueFromASTUntyped(n.value) }, typeOf(row)),
      });
    });
    const provide = (item) =>
      Array.isArray(item) ? item.map(provide) : item && { ...item, provided: field.provides };
    return field?.provides && role === "owned" ? provide(value) : value;
  }

  const isOutsider = model.outsiders.includes(name);
  const typeOf = ({ type }) =>
    isOutsider && model.types.Good.members.includes(type) ? "Good" : type;
  const schema = withResolvers(schemaFromSdl(sdl), resolve, typeOf);
  return { name, sdl, schema, locate: () => undefined };
}
