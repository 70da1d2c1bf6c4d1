// One service that uses most of type-graphql, built by it and by subgraft, must be the same service.
import { createPubSub } from "@graphql-yoga/subscription";
import { Length, Max, ValidateNested } from "class-validator";
import {
  graphql,
  GraphQLScalarType,
  lexicographicSortSchema,
  parse,
  printType,
  subscribe,
} from "graphql";
import * as T from "type-graphql";
import { build } from "../support/subgraphs";

enum Colour {
  Red,
  Green,
}
T.registerEnumType(Colour, {
  name: "Colour",
  description: "A colour.",
  valuesConfig: { Green: { deprecationReason: "Too green." } },
});

class Money {
  constructor(readonly cents: number) {}
}
const MoneyScalar = new GraphQLScalarType({
  name: "Money",
  serialize: (it) => it.cents,
  parseValue: (it) => new Money(it),
});
const shout = async (_data, next) => (await next())?.toUpperCase();
const Who = () => T.createParameterDecorator(({ context }) => context.who);
const Doubled = () =>
  T.createParameterDecorator(({ args }) => args.n * 2, {
    arg: { name: "n", typeFunc: () => T.Int },
  });

@T.InterfaceType({ description: "Has a name." })
abstract class Named {
  @T.Field() name: string;
  @T.Field() greeting(@T.Arg("word", { defaultValue: "hello" }) word: string): string {
    return `${word} ${this.name}`;
  }
}
@T.ObjectType()
class Base {
  @T.Field(() => T.ID, { complexity: 3 }) @T.Extensions({ a: 1 }) id: string;
  @T.Field({ nullable: true }) createdAt?: Date;
}
@T.ObjectType({ implements: Named })
@T.Extensions({ table: "pets" })
class Pet extends Base {
  name: string;
  legs = 4;
  hidden = "never";
  @T.Field(() => Colour, { name: "shade", deprecationReason: "Old." }) colour: Colour;
  @T.Field(() => [[T.Int]], { nullable: "itemsAndList" }) grid: number[][];
  @T.Field({ nullable: true }) price: Money;
  @T.Authorized("vet") @T.Field({ nullable: true }) illness: string;
  @T.UseMiddleware(shout) @T.Field({ nullable: true }) sound: string;
  @T.Field(() => T.Int) get feet() {
    return this.legs;
  }
  @T.Field({ nullable: true }) owner: string;
}
@T.ObjectType({ implements: Named, simpleResolvers: true })
class Plant {
  name = "fern";
}
const Thing = T.createUnionType({ name: "Thing", types: () => [Pet, Plant] });
const Tagged = T.createUnionType({
  name: "Tagged",
  types: () => [Pet, Plant],
  resolveType: (it) => (it.legs ? Pet : "Plant"),
});

@T.InputType()
class Address {
  @T.Field() @Length(2, 5) zip: string;
}
@T.InputType()
class BaseInput {
  @T.Field({ name: "ignoredByTypeGraphql" }) note: string = "none";
}
@T.InputType({ description: "New." })
class PetInput extends BaseInput {
  @T.Field() @Length(1, 5) name: string;
  @T.Field(() => [Address], { nullable: true }) @ValidateNested() homes?: Address[];
  @T.Field(() => Colour, { defaultValue: Colour.Red }) colour: Colour;
  @T.Field({ nullable: true }) price?: Money;
  describe() {
    return `${this.name} ${this.homes?.map((it) => it instanceof Address)} ${Object.keys(this).sort()} ${this.price?.cents}`;
  }
}
@T.ArgsType()
class Page {
  @T.Field(() => T.Int) @Max(10) first = 2;
}
@T.ArgsType()
class Search extends Page {
  @T.Field({ nullable: true, description: "What to find." }) text?: string;
}

const row = {
  id: 1,
  name: "rex",
  colour: Colour.Green,
  grid: [[1, null], null],
  illness: "fleas",
  sound: "woof",
  price: new Money(5),
  createdAt: new Date(0),
};

function listing(Item, name) {
  @T.Resolver(() => Item)
  abstract class Listing {
    @T.Query(() => [Item], { name }) all() {
      return [row];
    }
    @T.FieldResolver(() => String) kind() {
      return this.constructor.name;
    }
  }
  return Listing;
}

@T.Resolver(() => Pet)
@T.UseMiddleware((_data, next) => next())
class Pets extends listing(Pet, "pets") {
  @T.Query(() => [Named]) named() {
    return [Object.assign(new Pet(), row), new Plant()];
  }
  @T.Query(() => [Thing]) things() {
    return this.named();
  }
  @T.Query(() => [Tagged]) tagged() {
    return [{ ...row, legs: 3 }, { name: "moss" }];
  }
  @T.Query() search(@T.Args() args: Search): string {
    return `${args instanceof Search} ${JSON.stringify(args)}`;
  }
  @T.Query() custom(@Who() who: string, @Doubled() n: number, @T.Info() info): string {
    return `${who} ${n} ${info.fieldName}`;
  }
  @T.Authorized() @T.Query({ nullable: true }) secret(): string {
    return "secret";
  }
  @T.Mutation() add(@T.Arg("input") input: PetInput): string {
    return input.describe();
  }
  @T.Mutation() unchecked(@T.Arg("input", { validate: false }) input: PetInput): string {
    return input.name;
  }
  @T.FieldResolver() owner(
    @T.Root() pet: Pet,
    @T.Root("name") name: string,
    @T.Ctx("who") who: string,
  ) {
    return `${who} ${name} ${pet.feet}`;
  }
  @T.Subscription({ topics: ["a", "b"], filter: ({ payload, args }) => payload !== args.skip })
  heard(@T.Root() payload: string, @T.Arg("skip") _skip: string): string {
    return `heard ${payload}`;
  }
}

const variants = {
  defaults: {},
  "other options": {
    authMode: "null",
    nullableByDefault: true,
    disableInferringDefaultValues: true,
    validate: { skipMissingProperties: false },
  },
};

describe.each(Object.entries(variants))("with %s", (_, variant) => {
  const pubSub = createPubSub();
  const options = {
    resolvers: [Pets],
    validate: true,
    pubSub,
    scalarsMap: [{ type: Money, scalar: MoneyScalar }],
    authChecker: ({ context }, roles) =>
      context.who !== "nobody" && roles.every((role) => role === context.who),
    globalMiddlewares: [
      ({ context, info }, next) => (
        context.seen?.push(`${info.parentType}.${info.fieldName}`),
        next()
      ),
    ],
    ...variant,
  };
  let schemas;
  beforeAll(async () => (schemas = [await T.buildSchema(options), (await build(options)).schema]));

  test("the types are the same", () => {
    const [plain, ours] = schemas.map((schema) =>
      Object.values(lexicographicSortSchema(schema).getTypeMap())
        .filter((type) => !/^(_|link__)/.test(type.name))
        .map((type) => [
          printType(type).replace("  _service: _Service!\n", ""),
          { ...type.extensions },
          { ...type.getFields?.().id?.extensions },
        ]),
    );
    expect(ours).toEqual(plain);
  });

  test.each([
    '{ pets { id name createdAt shade grid price illness sound feet owner kind greeting hi: greeting(word: "hi") } }',
    "{ named { __typename name greeting } things { __typename } tagged { __typename ... on Pet { feet } } }",
    "{ a: search b: search(first: 3, text: null) custom(n: 4) secret }",
    "{ search(first: 11) }",
    'mutation { add(input: { name: "tom", homes: [{ zip: "123" }], price: 7 }) }',
    'mutation { add(input: { name: "far too long" }) }',
    'mutation { add(input: { name: "tom", homes: [{ zip: "1" }] }) }',
    'mutation { unchecked(input: { name: "far too long" }) }',
  ])("%s answers the same", async (source) => {
    for (const who of ["nobody", "ann", "vet"]) {
      const [plain, ours] = await Promise.all(
        schemas.map(async (schema) => {
          const contextValue = { who, seen: [] };
          const { data, errors } = await graphql({ schema, source, contextValue });
          expect(errors?.filter((error) => !error.path) ?? []).toEqual([]);
          return {
            data,
            errors: errors?.map((it) => [
              // Only subgraft's input errors have issues.
              { ...it.toJSON(), extensions: { ...it.extensions, issues: undefined } },
              it.originalError.constructor,
            ]),
            seen: contextValue.seen.sort(),
          };
        }),
      );
      expect(ours).toEqual(plain);
    }
  });

  test("subscriptions merge topics and filter", async () => {
    for (const schema of schemas) {
      const events = await subscribe({
        schema,
        document: parse('subscription { heard(skip: "x") }'),
        contextValue: {},
      });
      const next = events.next();
      await new Promise(setImmediate);
      pubSub.publish("a", "x");
      pubSub.publish("b", "y");
      expect((await next).value).toEqual({ data: { heard: "heard y" } });
      await events.return();
    }
  });
});
