// Differences that docs/reference/from-type-graphql.md lists, with both libraries' results, and class shapes on
// which the two must agree.
import { MinLength } from "class-validator";
import { execute, parse, printType } from "graphql";
import * as T from "type-graphql";
import { createExecutor } from "../../src/execution";
import { build, run } from "../support/subgraphs";

const nullable = true;
const tagging = (tag) => async (_, next) => `${tag}(${await next()})`;

function rowsOf(Type, row = { name: "raw" }) {
  @T.Resolver()
  class Rows {
    @T.Query(() => Type) row() {
      return row;
    }
  }
  return Rows;
}

/** Builds the program with each library, and gives what `look` finds: type-graphql's first. */
async function both(program, look) {
  const results = [];
  for (const make of [T.buildSchema, async (options) => (await build(options)).schema]) {
    T.getMetadataStorage().clear();
    const schema = await make({ authChecker: () => false, authMode: "null", ...program() });
    results.push(await look(schema));
  }
  return results;
}

const answer = (selection) => async (schema) =>
  Object.values((await run({ schema }, `{ row { ${selection} } }`)).data.row ?? {}).join();
const root = (selection) => async (schema) => (await run({ schema }, `{ a: ${selection} }`)).data.a;
const printed = (name) => (schema) => printType(schema.getType(name)).replace(/\s+/g, " ");

/** A type User, whose `name` has the first decorators, and a field resolver with the second. */
function resolved(onProperty, onResolver = [], { inherits = false, method = "name" } = {}) {
  @T.ObjectType()
  class Base {
    @T.Field({ nullable }) id: string;
  }
  @T.ObjectType()
  class User extends Base {}
  for (const decorator of onProperty) decorator((inherits ? Base : User).prototype, "name");
  @T.Resolver(() => User)
  class Users {
    [method]() {
      return "resolved";
    }
  }
  T.FieldResolver(() => String, { nullable, name: "name" })(Users.prototype, method);
  for (const decorator of onResolver) decorator(Users.prototype, method);
  return { resolvers: [Users, rowsOf(User)] };
}
const Name = (options = {}) => T.Field(() => String, { nullable, ...options });

describe("as in type-graphql", () => {
  test("a change to a plain row's copy is not seen by the next field, however often it is asked", async () => {
    @T.ObjectType()
    class Item {
      @T.Field() price: number;
      @T.Field() raise(): number {
        return (this.price *= 2);
      }
      @T.Field() get now(): number {
        return this.price;
      }
    }
    @T.Resolver(() => Item)
    class Items {
      @T.FieldResolver() cut(@T.Root() item: Item): number {
        return (item.price /= 2);
      }
      @T.FieldResolver() later(@T.Root() item: Item): number {
        return item.price;
      }
    }
    const { schema } = await build({ resolvers: [Items, rowsOf(Item, { price: 1000 })] });
    const document = parse("{ row { cut later raise now } }");
    const executor = createExecutor(schema);
    const expected = { data: { row: { cut: 500, later: 1000, raise: 2000, now: 1000 } } };
    expect(await execute({ schema, document })).toEqual(expected);
    for (let count = 0; count < 150; count++)
      expect(await executor({ document })).toEqual(expected);
  });

  test("a field resolver declares an inherited field anew", async () => {
    const program = () => {
      @T.InterfaceType()
      class Party {
        @T.Field() name: string;
      }
      @T.ObjectType({ implements: Party })
      class Firm {}
      @T.ObjectType()
      class Deal {
        @T.Field(() => Party, { description: "Anyone." }) buyer: Party;
      }
      @T.ObjectType()
      class Merger extends Deal {}
      @T.Resolver(() => Merger)
      class Mergers {
        @T.FieldResolver(() => Firm, { nullable, description: "A firm." }) buyer() {}
      }
      return { resolvers: [Mergers, rowsOf(Merger)] };
    };
    const expected = 'type Merger { """A firm.""" buyer: Firm }';
    expect(await both(program, printed("Merger"))).toEqual([expected, expected]);
  });

  test("an interface takes no fields from an object type that it extends", async () => {
    const program = () => {
      @T.ObjectType()
      class Account {
        @T.Field() password: string;
      }
      @T.InterfaceType()
      class Named extends Account {
        @T.Field() name: string;
      }
      @T.ObjectType({ implements: Named })
      class Pet {}
      return { resolvers: [rowsOf(Pet)] };
    };
    const expected = "type Pet implements Named { name: String! }";
    expect(await both(program, printed("Pet"))).toEqual([expected, expected]);
  });

  test("a class that nothing lists joins the schema if it implements an interface in use", async () => {
    const program = () => {
      @T.InterfaceType()
      class Named {
        @T.Field() name: string;
      }
      T.ObjectType({ implements: Named })(class Unrelated {});
      return { resolvers: [rowsOf(Named)] };
    };
    const expected = "type Unrelated implements Named { name: String! }";
    expect(await both(program, printed("Unrelated"))).toEqual([expected, expected]);
  });
});

test("a field resolver's type gives way where it would break an interface", async () => {
  @T.InterfaceType()
  class Node {
    @T.Field(() => T.ID) id: string;
  }
  @T.ObjectType({ implements: Node })
  class User {}
  @T.Resolver(() => User)
  class Users {
    @T.FieldResolver() id(): string {
      return "1";
    }
  }
  const { schema } = await build({ resolvers: [Users, rowsOf(User)] });
  expect(printed("User")(schema)).toBe("type User implements Node { id: ID! }");
});

const differences = {
  "a property's middleware runs beside a field resolver, without repeats": [
    () => {
      const shared = T.UseMiddleware(tagging("both"));
      return resolved([Name(), shared, T.UseMiddleware(tagging("property"))], [shared]);
    },
    answer("name"),
    ["both(resolved)", "property(both(resolved))"],
  ],
  "an inherited field keeps its @Authorized beside a field resolver": [
    () => resolved([Name(), T.Authorized()], [], { inherits: true }),
    answer("name"),
    ["resolved", ""],
  ],
  "a field resolver serves the inherited names of its property": [
    () => resolved([Name({ name: "other" })], [], { inherits: true }),
    answer("other"),
    ["raw", "resolved"],
  ],
  "a field resolver serves the field that its `name` gives": [
    () => resolved([Name()], [], { method: "nameOf" }),
    answer("name"),
    ["raw", "resolved"],
  ],
  "a field keeps its complexity beside a field resolver": [
    () => resolved([Name({ complexity: 5 })]),
    (schema) => schema.getType("User").getFields().name.extensions.complexity,
    [undefined, 5],
  ],
  "a second declaration of a field resolver adds its guards": [
    () => {
      const { resolvers } = resolved([Name()]);
      @T.Resolver(T.getMetadataStorage().resolverClasses[0].getObjectType)
      class Stricter extends resolvers[0] {
        @T.Authorized() @T.FieldResolver() name() {
          return "stricter";
        }
      }
      return { resolvers: [Stricter, resolvers[1]] };
    },
    answer("name"),
    ["stricter", ""],
  ],
  "a simple field is guarded, and reads its property under another name": [
    () => {
      @T.ObjectType({ simpleResolvers: true })
      class User {
        @Name({ name: "other" }) name: string;
        @T.Authorized() @Name() secret: string;
      }
      return { resolvers: [rowsOf(User, { name: "raw", secret: "secret" })] };
    },
    answer("other secret"),
    [",secret", "raw,"],
  ],
  "naming an interface again keeps the base class's guard": [
    () => {
      @T.InterfaceType()
      class Named {
        @Name() name: string;
      }
      @T.ObjectType({ implements: Named })
      class Base {
        @T.Authorized() @Name() name: string;
      }
      @T.ObjectType({ implements: Named })
      class User extends Base {}
      return { resolvers: [rowsOf(User)] };
    },
    answer("name"),
    ["raw", ""],
  ],
  "an instance of a subclass has the subclass's name": [
    () => {
      @T.ObjectType()
      class Pet {
        @Name() name: string;
      }
      @T.ObjectType()
      class Dog extends Pet {}
      return {
        resolvers: [rowsOf(T.createUnionType({ name: "Any", types: () => [Pet, Dog] }), new Dog())],
      };
    },
    answer("__typename"),
    ["Pet", "Dog"],
  ],
  "a function in a plain field's property is called": [
    () => {
      @T.ObjectType()
      class User {
        @Name() name: string;
      }
      return { resolvers: [rowsOf(User, { name: () => "called" })] };
    },
    answer("name"),
    ["", "called"],
  ],
  "a renamed argument arrives, and a parameter without a decorator keeps its place": [
    () => {
      @T.ArgsType()
      class Search {
        @Name({ name: "q" }) text: string;
      }
      @T.Resolver()
      class Queries {
        @T.Query(() => String) find(_unused, @T.Args() search: Search) {
          return `${search?.text}`;
        }
      }
      return { resolvers: [Queries] };
    },
    root('find(q: "sent")'),
    ["undefined", "sent"],
  ],
  "an input type keeps what it inherits, and takes no field from a field resolver": [
    () => {
      @T.InputType()
      class Base {
        @Name({ deprecationReason: "Old." }) id: string;
      }
      @T.ObjectType()
      @T.InputType("UserInput")
      class User extends Base {
        @Name() name: string;
      }
      @T.Resolver(() => User)
      class Users {
        @T.Query(() => User) find(@T.Arg("user") _user: User) {}
        @T.FieldResolver(() => String) added() {}
      }
      return { resolvers: [Users] };
    },
    printed("UserInput"),
    [
      "input UserInput { id: String name: String added: String! }",
      'input UserInput { id: String @deprecated(reason: "Old.") name: String }',
    ],
  ],
  "a redeclared field of an @ArgsType has the subclass's type": [
    () => {
      @T.InputType()
      class Wide {
        @T.Field() text: string;
      }
      @T.InputType()
      class Narrow {
        @T.Field() text: string;
      }
      @T.ArgsType()
      class BaseArgs {
        @T.Field(() => Wide) filter: object;
      }
      @T.ArgsType()
      class FindArgs extends BaseArgs {}
      T.Field(() => Narrow)(FindArgs.prototype, "filter");
      @T.Resolver()
      class Finder {
        @T.Query(() => String) find(@T.Args(() => FindArgs) { filter }: FindArgs) {
          return filter.constructor.name;
        }
      }
      return { resolvers: [Finder] };
    },
    root('find(filter: { text: "a" })'),
    ["Wide", "Narrow"],
  ],
  "the inputs in a list of lists are validated": [
    () => {
      @T.InputType()
      class Cell {
        @T.Field() @MinLength(2) text: string;
      }
      @T.Resolver()
      class Grids {
        @T.Query(() => String, { nullable }) save(@T.Arg("grid", () => [[Cell]]) _grid: Cell[][]) {
          return "saved";
        }
      }
      return { resolvers: [Grids], validate: true };
    },
    root('save(grid: [[{ text: "a" }]])'),
    ["saved", null],
  ],
};

test.each(Object.entries(differences))(
  "unlike in type-graphql, %s",
  async (_, [program, look, results]) => {
    expect(await both(program, look)).toEqual(results);
  },
);

test("unlike in type-graphql, a required input field may not be initialized to null", async () => {
  T.getMetadataStorage().clear();
  @T.InputType()
  class Filter {
    @T.Field(() => String) name = null;
  }
  @T.Resolver()
  class Queries {
    @T.Query(() => String) find(@T.Arg("filter") _filter: Filter) {}
  }
  await expect(build({ resolvers: [Queries] })).rejects.toThrow("DEFAULT_VALUE_INVALID");
  await expect(T.buildSchema({ resolvers: [Queries] })).resolves.toBeDefined();
});
