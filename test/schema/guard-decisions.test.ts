// No step that merges declarations may drop a guard in silence.
import { mapSchema } from "@graphql-tools/utils";
import { parse, print, subscribe } from "graphql";
import { Authenticated, describeObject, Key, ReferenceResolver, RequiresScopes } from "subgraft";
import {
  Authorized,
  Directive,
  Field,
  FieldResolver,
  ID,
  InterfaceType,
  ObjectType,
  Query,
  Resolver,
  Subscription,
  UseMiddleware,
} from "type-graphql";
import { subgraphGuardsOf } from "../../src/model/guards";
import { build, codesOf, entities, problemsOf, run } from "../support/subgraphs";

const checks = {
  authChecker: ({ context }, roles) => !!context.role && roles.every((it) => it === context.role),
  access: ({ role }) => (role ? { scopes: [role] } : null),
};
const nullable = true;
const warningsOf = ({ warnings }) =>
  warnings.map(({ code, coordinate }) => `${code} ${coordinate}`);

function rowsOf(Type) {
  @Resolver()
  class Rows {
    @Query(() => Type) row() {
      return { id: "1", secret: "raw" };
    }
  }
  return Rows;
}

describe("a property under two names", () => {
  test.each([
    ["@Authorized", () => Authorized()],
    ["@Authenticated", () => Authenticated()],
    ["a string", () => Directive("@authenticated")],
  ])("goes through its field resolver and the guard, which is %s", async (_, Guard) => {
    @ObjectType()
    class User {
      @Field({ nullable }) @Field({ nullable, name: "second" }) secret: string;
    }
    @ObjectType()
    class Admin extends User {}
    for (const Type of [User, Admin]) {
      @Resolver(() => Type)
      class Users extends rowsOf(Type) {
        @Guard() @FieldResolver(() => String, { nullable }) secret() {
          return "resolved";
        }
      }
      const subgraph = await build({ resolvers: [Users], ...checks });
      const ask = async (context) =>
        (await run(subgraph, "{ row { secret second } }", context)).data.row;
      expect(await ask({})).toEqual({ secret: null, second: null });
      expect(await ask({ role: "user" })).toEqual({ secret: "resolved", second: "resolved" });
      expect(subgraph.warnings).toEqual([]);
    }
  });

  test.each([
    ["@Authorized", () => Authorized()],
    ["@Authenticated", () => Authenticated()],
  ])("keeps its %s under a name that a descriptor adds", async (_, Guard) => {
    @ObjectType()
    class User {
      @Guard() @Field(() => String, { nullable }) secret() {
        return "computed";
      }
    }
    const second = describeObject(User).field("second", {
      type: () => String,
      nullable,
      property: "secret",
    });
    @Resolver()
    class Users {
      @Query(() => User) row() {
        return {};
      }
    }
    const subgraph = await build({ resolvers: [Users], types: [second], ...checks });
    const ask = async (context) => (await run(subgraph, "{ row { second } }", context)).data.row;
    expect(await ask({})).toEqual({ second: null });
    expect(await ask({ role: "user" })).toEqual({ second: "computed" });
  });
});

test.each([
  ["@Authorized", () => Authorized(), {}],
  ["@Authorized that gives null", () => Authorized(), { authMode: "null" }],
  ["middleware", () => UseMiddleware(({ context }, next) => (context.role ? next() : null)), {}],
])(
  "%s on a type's reference resolver holds when its interface is asked for",
  async (_, Guard, options) => {
    @InterfaceType()
    @Key("id")
    abstract class Media {
      @Field(() => ID) id: string;
      @ReferenceResolver() static findMedia({ id }) {
        return { id, __typename: id === "1" ? "Book" : "Film" };
      }
    }
    @ObjectType({ implements: Media })
    class Book {}
    @ObjectType({ implements: Media })
    class Film {}
    @Resolver(() => Book)
    class Books {
      @Guard() @ReferenceResolver() find({ id }) {
        return { id };
      }
    }
    const subgraph = await build({
      resolvers: [Books],
      types: [Media, Film],
      ...checks,
      ...options,
    });
    const both = ["1", "2"].map((id) => ({ __typename: "Media", id }));
    const ask = async (context) => (await entities(subgraph, both, "__typename", context)).rows;
    expect(await ask({})).toEqual([null, { __typename: "Film" }]);
    expect(await ask({ role: "user" })).toEqual([{ __typename: "Book" }, { __typename: "Film" }]);
  },
);

describe("a string that looks like a guard", () => {
  const guarded = (decorator) => {
    @Resolver()
    class Queries {
      @decorator @Query() secret(): string {
        return "secret";
      }
    }
    return Queries;
  };

  test.each([
    ['@requireScope(scopes: [["a"]])', "requiresScopes"],
    ['@requiresScope(scopes: [["a"]])', "requiresScopes"],
    ['@requiredScopes(scopes: [["a"]])', "requiresScopes"],
    ['@requires_scopes(scopes: [["a"]])', "requiresScopes"],
    ['@policies(policies: [["a"]])', "policy"],
    ['@requiresPolicy(policies: [["a"]])', "policy"],
    ["@Authenticated", "authenticated"],
    ["@authenticate", "authenticated"],
    ["@federation__authenticatd", "authenticated"],
  ])("%s is one problem", async (text, meant) => {
    expect(await problemsOf({ resolvers: [guarded(Directive(text))], ...checks })).toMatchObject([
      { code: "DIRECTIVE_UNKNOWN", message: expect.stringContaining(`"@${meant}"`) },
    ]);
  });

  test.each([
    "@auth(requires: ADMIN)",
    "@isAuthenticated",
    "@authorized",
    "@requiresRole",
    "@scoped",
  ])("%s is left to the user's own tools", async (text) => {
    const { schema } = await build({ resolvers: [guarded(Directive(text))] });
    expect(print(schema.getQueryType().getFields().secret.astNode)).toContain(text);
  });

  test("is a problem wherever it is neither on a type nor on a field", async () => {
    const Guard = () => Directive("@authenticated");
    @ObjectType()
    @Key("id")
    @Key("code")
    class User {
      @Field(() => ID) id: string;
      @Field() code: string;
      @Guard() hidden: string;
      @Guard() @ReferenceResolver({ key: "id" }) static byId() {}
    }
    @Guard()
    @Resolver(() => User)
    class Users {
      @Guard() @ReferenceResolver({ key: "code" }) byCode() {}
    }
    const problems = await problemsOf({ resolvers: [Users], ...checks });
    expect(problems.map(({ code, coordinate }) => `${code} ${coordinate}`).sort()).toEqual(
      ["User.byId", "User.hidden", "Users", "Users.byCode"].map(
        (it) => `DECORATOR_OUTSIDE_SCHEMA ${it}`,
      ),
    );
  });

  test("holds on a base class that is no type", async () => {
    @Directive("@authenticated")
    class Private {}
    @ObjectType()
    class User extends Private {
      @Field() secret: string;
    }
    const subgraph = await build({ resolvers: [rowsOf(User)], ...checks });
    expect((await run(subgraph, "{ row { secret } }")).data).toBeNull();
  });
});

describe("two classes that declare one query", () => {
  const declaring = (...decorators) => {
    @Resolver()
    class Queries {
      @Query() secret(): string {
        return "secret";
      }
    }
    for (const decorator of decorators) decorator(Queries.prototype, "secret");
    return Queries;
  };

  test.each([
    ["only the first is guarded", [Authorized()], []],
    ["only the second is guarded", [], [Authorized()]],
    ["their roles differ", [Authorized("a")], [Authorized("b")]],
  ])("are a problem if %s", async (_, first, second) => {
    const resolvers = [declaring(...first), declaring(...second)];
    for (const order of [resolvers, resolvers.toReversed()])
      expect(await codesOf({ resolvers: order, ...checks })).toEqual(["GUARD_CONFLICT"]);
  });

  test("get a warning if their roles agree, and the access directives of both", async () => {
    const resolvers = [
      declaring(Authorized("a"), RequiresScopes([["b"]])),
      declaring(Authorized("a")),
    ];
    const subgraph = await build({ resolvers, ...checks });
    expect(warningsOf(subgraph)).toEqual(["FIELD_DECLARED_TWICE Query.secret"]);
    expect((await run(subgraph, "{ secret }", { role: "a" })).errors[0].extensions.code).toBe(
      "FORBIDDEN",
    );
  });
});

describe("a guard that type-graphql does not apply gets a warning", () => {
  const unapplied = async (options) =>
    (await build({ ...options, ...checks })).warnings
      .filter(({ code }) => code === "GUARD_NOT_APPLIED")
      .map(({ coordinate }) => coordinate);

  test("on a class, for fields that are inherited or come from a field resolver", async () => {
    @ObjectType()
    class Base {
      @Field() inherited: string;
    }
    @Authorized()
    @ObjectType()
    class User extends Base {
      @Field() own: string;
      @Authorized("admin") @Field() stricter: string;
    }
    @Resolver(() => User)
    class Users extends rowsOf(User) {
      @FieldResolver(() => String) added() {}
      @Authorized() @FieldResolver(() => String) guarded() {}
    }
    expect(await unapplied({ resolvers: [Users] })).toEqual(["User.inherited", "User.added"]);
  });

  test("on a field that is declared again, or given two sets of roles", async () => {
    @InterfaceType()
    class Named {
      @Authorized() @Field() name: string;
    }
    @ObjectType()
    class Base {
      @Authorized() @Field() again: string;
      @Authorized() @Field() kept: string;
      @Authorized() @Field() repeated: string;
      @UseMiddleware(() => null) @Field() checked: string;
      @Field() late: string;
    }
    @ObjectType({ implements: Named })
    class User extends Base {
      @Field() again: string;
      @Authorized() @Field() repeated: string;
      @Field() checked: string;
      @Authorized() late: string;
      @Field() name: string;
      @Authorized("a") @Authorized("b") @Field() twice: string;
      @Authorized("admin") @Field() resolved: string;
    }
    @Authorized()
    @Resolver(() => User)
    class Users {
      @FieldResolver() resolved() {}
    }
    expect(await unapplied({ resolvers: [Users, rowsOf(User)] })).toEqual(
      ["again", "checked", "late", "name", "twice", "resolved"].map((it) => `User.${it}`),
    );
  });

  test("on a resolver class's query, where a subclass inherits or overrides it", async () => {
    @Resolver()
    class Base {
      @Query(() => String) inherited() {}
      @Authorized() @Query(() => String) overridden() {}
    }
    @Authorized()
    @Resolver()
    class Guarded extends Base {}
    @Resolver()
    class Open extends Base {
      @Query(() => String) overridden() {}
    }
    expect(await unapplied({ resolvers: [Guarded] })).toEqual(["Query.inherited"]);
    expect(await unapplied({ resolvers: [Open] })).toEqual(["Query.overridden"]);
  });

  test("on a reference resolver that another takes the place of", async () => {
    @ObjectType()
    @Key("id")
    class Account {
      @Field(() => ID) id: string;
      @Authorized() @ReferenceResolver() static findAccount() {}
    }
    @ObjectType()
    class Inherits extends Account {}
    @ObjectType()
    class Overrides extends Account {
      @ReferenceResolver() static findAccount() {}
    }
    @ObjectType()
    class Replaces extends Account {
      @ReferenceResolver() static other() {}
    }
    expect(await unapplied({ types: [Inherits, Overrides, Replaces] })).toEqual([
      "Overrides",
      "Replaces",
    ]);
  });
});

test("a refused subscription is an error, also where a refused field is null", async () => {
  @Resolver()
  class Events {
    @Authorized() @Subscription(() => String, { async *subscribe() {} }) heard() {}
  }
  const { schema } = await build({ resolvers: [Events], ...checks, authMode: "null" });
  const result = await subscribe({
    schema,
    document: parse("subscription { heard }"),
    contextValue: {},
  });
  expect(result.errors[0].extensions.code).toBe("UNAUTHENTICATED");
});

test("the record of guards is plain data, and survives a copy of the schema", async () => {
  @ObjectType()
  @Key("id")
  @Authenticated()
  class User {
    @Field(() => ID) id: string;
    @Authorized("admin") @ReferenceResolver() static findUser() {}
  }
  const { schema } = await build({ resolvers: [rowsOf(User)], ...checks, access: "gateway" });
  const ofType = { kind: "authenticated", declaredOn: "User", enforced: false };
  const ofKey = { kind: "authorized", roles: ["admin"], declaredOn: "User", enforced: true };
  expect(JSON.parse(JSON.stringify(subgraphGuardsOf(mapSchema(schema))))).toEqual({
    coordinates: { User: [ofType], "User.id": [ofType], "Query.row": [ofType] },
    entities: { User: [{ key: "id", guards: [ofType, ofKey] }] },
  });
});
