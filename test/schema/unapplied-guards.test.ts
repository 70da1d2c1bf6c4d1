// What looks like a guard either holds or gets a warning, and what is meant gets none.
import { MapperKind, mapSchema } from "@graphql-tools/utils";
import * as S from "subgraft";
import * as T from "type-graphql";
import { build, run } from "../support/subgraphs";

const text = () => String;
const nullable = true;
const deny = () => null;
const checks = {
  authChecker: ({ context }) => !!context.user,
  access: ({ user }) => (user ? {} : null),
};
const warningsOf = async (options) =>
  (await build({ ...checks, ...options })).warnings.map(
    ({ code, coordinate, message }) => `${code} ${coordinate}: ${message}`,
  );
const one = (pattern) => [expect.stringMatching(pattern)];
const rowOf = (Type) => S.describeQuery().field("row", { type: () => Type, resolve: () => ({}) });

test.each([
  ["@Authorized on the method", T.Authorized(), undefined],
  ["@Authenticated on the method", S.Authenticated(), undefined],
  ["@Authorized on the class", undefined, T.Authorized()],
])("%s of a resolver class that is not listed gets a warning", async (_, onMethod, onClass) => {
  @T.ObjectType()
  class User {
    @T.Field(text) email;
    @T.Field(text) name;
  }
  @T.Resolver(() => User)
  class Emails {
    @T.FieldResolver(text) email() {}
  }
  onMethod?.(Emails.prototype, "email");
  onClass?.(Emails);
  const types = [rowOf(User)];
  expect(await warningsOf({ types })).toEqual(one(/^GUARD_NOT_APPLIED User.email.*Emails is not/));
  expect(await warningsOf({ types, resolvers: [Emails] })).toEqual([]);
});

test("middleware on a simple field gets a warning", async () => {
  @T.ObjectType({ simpleResolvers: true })
  class Row {
    @T.UseMiddleware(deny) @T.Field(text) skipped;
    @T.UseMiddleware(deny) @T.Field(text, { simple: false }) kept;
  }
  expect(await warningsOf({ types: [rowOf(Row)] })).toEqual(one(/Row.skipped.*simple: false/));
});

test("middleware on a reference resolver that is overridden gets a warning", async () => {
  @T.ObjectType()
  @S.Key("id")
  class User {
    @T.Field(text) id;
  }
  @T.Resolver(() => User)
  class Base {
    @T.UseMiddleware(deny) @S.ReferenceResolver() find() {}
  }
  @T.Resolver(() => User)
  class Heir extends Base {}
  @T.Resolver(() => User)
  class Override extends Base {
    @S.ReferenceResolver() find() {}
  }
  expect(await warningsOf({ resolvers: [Heir] })).toEqual([]);
  expect(await warningsOf({ resolvers: [Override] })).toEqual(one(/middleware on Base.find/));
});

test.each([
  "@authorized",
  '@scopes(scopes: ["a"])',
  '@scopes(scopes: [["a"]])',
  '@auth(scopes: [["a"]])',
  "@policyId(id: 1)",
])("%s, defined nowhere, builds with a warning", async (directive) => {
  const types = [S.describeQuery().field("a", { type: text, directives: [directive] })];
  expect(await warningsOf({ types })).toEqual(one(/^GUARD_NOT_APPLIED Query.a.*not defined/));
});

test("@Authorized on an input gets a warning, unless its class is an output too", async () => {
  @T.InputType()
  class Patch {
    @T.Authorized("admin") @T.Field(text) role;
  }
  @T.ArgsType()
  class Options {
    @T.Authorized("admin") @T.Field(text) force;
  }
  @T.ObjectType()
  @T.InputType("BothInput")
  class Both {
    @T.Authorized() @T.Field(text) secret;
  }
  @T.Resolver()
  class Queries {
    @T.Query(text) set(
      @T.Arg("patch", () => Patch) _patch,
      @T.Arg("both", () => Both) _both,
      @T.Args(() => Options) _options,
    ) {}
  }
  expect((await warningsOf({ resolvers: [Queries] })).sort()).toEqual([
    ...one(/^GUARD_NOT_APPLIED Patch.role/),
    ...one(/^GUARD_NOT_APPLIED Query.set\(force:\)/),
  ]);
});

describe.each([{ authenticated: true }, { authorized: true }])("the guard %o", (guard) => {
  test.each([
    ["a", (field) => field],
    ["b", (field) => ["b", field]],
    ["a", (field) => ({ ...field, extensions: {} })],
  ])("holds when a transform replaces resolve, case %#", async (name, change) => {
    const subgraph = await build({
      ...checks,
      types: [S.describeQuery().field("a", { type: text, nullable, ...guard })],
      transformSchema: (schema) =>
        mapSchema(schema, {
          [MapperKind.QUERY_ROOT_FIELD]: (field, fieldName) =>
            fieldName === "a" ? change({ ...field, resolve: () => "secret" }) : field,
        }),
    });
    expect((await run(subgraph, `{ it: ${name} }`)).data).toEqual({ it: null });
    expect((await run(subgraph, `{ it: ${name} }`, { user: 1 })).data).toEqual({ it: "secret" });
  });
});

test("an override may have other roles, but needs its own @Field", async () => {
  @T.ObjectType()
  class Base {
    @T.Authorized("user") @T.Field(text) a;
    @T.Field(text) b;
  }
  @T.ObjectType()
  class Row extends Base {
    @T.Authorized("admin") @T.Field(text) a = "";
    @T.Authorized() b = "";
  }
  @T.Resolver()
  class Queries {
    @T.Authorized("user") @T.Query(() => Row) row() {}
  }
  @T.Resolver()
  class Stricter extends Queries {
    @T.Authorized("admin") @T.Query(() => Row) row() {}
  }
  expect(await warningsOf({ resolvers: [Stricter] })).toEqual(one(/Row.b.*Repeat @Field/));
});

test("a class factory that is called twice, with middleware, builds with a warning", async () => {
  const make = () => {
    @T.Resolver()
    @T.UseMiddleware((_, next) => next())
    class Health {
      @T.Query(text) ping() {
        return "ok";
      }
    }
    return Health;
  };
  const resolvers = [make(), make()];
  expect(await warningsOf({ resolvers })).toEqual(
    one(/^FIELD_DECLARED_TWICE.*Two methods called Health.ping.*without the other's middleware/),
  );
  expect(await run(await build({ resolvers }), "{ ping }")).toEqual({ data: { ping: "ok" } });
});
