import {
  buildSchema,
  GraphQLError,
  isAbstractType,
  isListType,
  isNonNullType,
  isObjectType,
  responsePathAsArray,
} from "graphql";
import { withTraits } from "../../src/resolvers/traits";
import { Dice } from "./dice";
import { hostileTexts } from "./operations";

const fields = `
  id: ID!  text: String  must: String!  count: Int  ratio: Float!  flag: Boolean  colour: Colour
  odd: Odd  constructor: String  valueOf: Int  source: Int!
  words: [String]  numbers: [Int!]  grid: [[Float!]]!
  cat: Cat  dog: Dog!  cats: [Cat!]  dogs: [Dog]!  pet: Pet  pets: [Pet!]  thing: Thing!  things: [Thing]
  echo(text: String = "\\"", size: Int! = 2, colour: Colour, ids: [ID!], odd: Odd, by: Filter): String
  find(id: ID!, flags: [Boolean] = [true]): Cat`;

/**
 * A schema whose values go wrong in every way that a value can. They follow from the seed and their
 * place alone, so that two executors meet the same ones. Every call is written to `context.calls`.
 */
export function unrulySchema(seed: number) {
  const schema = buildSchema(`
    scalar Odd
    enum Colour { RED GREEN constructor }
    input Filter { name: String  limit: Int! = 3  tags: [String!]  not: Filter  toString: Colour }
    interface Pet { ${fields} }
    type Cat implements Pet { ${fields} }
    type Dog implements Pet { ${fields} }
    type Rock { text: String  count: Int! }
    union Thing = Cat | Dog | Rock
    type Query { ${fields} }
    type Mutation { ${fields} }`);
  const dice = new Dice(`schema ${seed}`);

  Object.assign(schema.getType("Odd"), {
    serialize: (value) => (value === 1 ? undefined : value === 2 ? fail("even") : { value }),
    parseValue: (value) => (value === "" ? undefined : { parsed: value }),
  });
  for (const name of ["Query", "Mutation", "Cat", "Dog", "Rock"]) {
    for (const field of Object.values(schema.getType(name).getFields())) {
      field.resolve = resolverFor(field, dice.below(8));
    }
  }
  schema.getType("Thing").resolveType = (value, context, info) => {
    note(context, "resolveType", info);
    const own = new Dice(`${value.label} resolveType`);
    const wrong = [undefined, "Nope", "Colour", "Query", 7, schema.getType("Cat"), "__proto__"];
    return deliver(own, () => (own.chance(value.faults) ? own.pick(wrong) : value.kind));
  };
  for (const name of seed % 2 ? ["Dog"] : ["Cat", "Dog"]) {
    schema.getType(name).isTypeOf = (value, context, info) => {
      note(context, `isTypeOf ${name}`, info);
      return deliver(new Dice(`${value.label} is ${name}`), () => value.kind === name);
    };
  }
  return schema;
}

/** `faults` is the percentage of values that are at fault. */
export function unrulyRoot(schema, label: string, faults: number) {
  return objectOf({ schema, faults }, schema.getQueryType(), label);
}

function resolverFor({ name }, style) {
  const read = (source, ...rest) => {
    const value = source?.[name];
    return typeof value === "function" ? value(...rest) : value;
  };
  switch (style) {
    case 0:
    case 1:
      return (source, args, context, info) => {
        note(context, "resolve", info, args);
        return read(source, args, context, info);
      };
    case 2:
    case 3:
      return withTraits((source) => source?.[name], { property: name });
    case 4:
      return withTraits((source, args, context) => {
        context.calls.push(`${name} ${JSON.stringify(args)}`);
        return read(source);
      }, {});
  }
}

function note(context, what, info, args?) {
  const { fieldName, fieldNodes, parentType, returnType, path, variableValues } = info;
  const starts = fieldNodes.map((node) => node.loc.start);
  const facts = [responsePathAsArray(path), path.typename, starts, args, variableValues];
  context.calls.push(`${what} ${parentType}.${fieldName}: ${returnType} ${JSON.stringify(facts)}`);
}

function objectOf(world, type, label) {
  const object = { label, kind: type.name, faults: world.faults };
  if (new Dice(label).chance(60)) object.__typename = type.name;
  for (const field of Object.values(type.getFields())) {
    Object.defineProperty(object, field.name, {
      get() {
        const dice = new Dice(`${label}.${field.name}`);
        const value = () => deliver(dice, () => valueOf(world, field.type, dice));
        if (!dice.chance(12)) return value();
        return function method(args, context, info) {
          if (info) note(context, `method of ${this?.label}`, info, args);
          return value();
        };
      },
    });
  }
  return object;
}

function valueOf(world, type, dice) {
  if (dice.chance(world.faults)) return faultOf(dice);
  if (isNonNullType(type)) type = type.ofType;
  else if (dice.chance(8)) return dice.pick([null, undefined]);

  if (isListType(type)) return listOf(world, type.ofType, dice);
  if (isAbstractType(type)) type = dice.pick(world.schema.getPossibleTypes(type));
  if (isObjectType(type)) return objectOf(world, type, dice.label);
  return dice.pick(leaves[type.name]);
}

const leaves = {
  ID: ["a", 7, { toJSON: () => "b" }],
  String: [...hostileTexts, 5, true, new Date(0)],
  Int: [0, -0, 1, -(2 ** 31), 2 ** 31 - 1, "3", true],
  Float: [0.5, 2, 1e300, "1.5", false],
  Boolean: [true, false, 0],
  Colour: ["RED", "GREEN", "constructor"],
  Odd: [1, 2, 3, "five", 7, 9],
};

function faultOf(dice) {
  const located = new GraphQLError("located", { path: ["elsewhere"] });
  const coded = new GraphQLError(dice.label, { extensions: { code: "CODED" } });
  const error = dice.pick([new Error(dice.label), coded, located]);
  if (dice.chance(35)) throw dice.chance(80) ? error : dice.pick(["text", undefined, { a: 1 }]);
  if (dice.chance(35)) return error;
  return dice.pick([null, undefined, NaN, Infinity, 2 ** 31, 1.5, "text", {}, [], Symbol()]);
}

function listOf(world, type, dice) {
  const labels = dice.times(0, 3, (index) => `${dice.label}[${index}]`);
  function* items() {
    for (const label of labels) {
      const own = new Dice(label);
      yield deliver(own, () => valueOf(world, type, own));
    }
  }
  return dice.pick([() => [...items()], () => [...items()], () => new Set(items()), items])();
}

/** At once, or after some turns of the microtask queue, or through a thenable. */
function deliver(dice, make) {
  if (dice.chance(70)) return make();
  let promise = Promise.resolve();
  for (let turns = dice.below(8); turns > 0; turns--) promise = promise.then();
  const value = promise.then(make);
  value.catch(() => {});
  return dice.chance(85) ? value : { then: (...callbacks) => value.then(...callbacks) };
}

function fail(message) {
  throw new Error(message);
}
