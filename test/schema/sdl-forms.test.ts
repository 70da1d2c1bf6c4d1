import {
  describeDirective,
  describeInput,
  describeObject,
  describeQuery,
  Extends,
  External,
  Key,
} from "subgraft";
import { composeSupergraph } from "subgraft/supergraph";
import { Directive, Field, ID, Int, InterfaceType, ObjectType } from "type-graphql";
import { build, codesOf, entities, problemsOf, run } from "../support/subgraphs";

const id = { type: () => ID };
const compose = (...sdls) =>
  composeSupergraph(sdls.map((sdl, at) => ({ name: `s${at}`, sdl, url: "http://127.0.0.1:1" })));

test("an extension can be printed with the keyword, and still resolves", async () => {
  @ObjectType()
  @Extends({ keyword: true })
  @Key("id")
  class User {
    @Field(() => ID) @External() id!: string;
    @Field(() => Int) get age() {
      return 7;
    }
  }
  const subgraph = await build({ types: [User], federation: "1" });
  expect(subgraph.sdl).toMatch(/^extend type User @key\(fields: "id"\) \{/);
  const owner = 'type Query { me: User } type User @key(fields: "id") { id: ID! }';
  expect((await compose(owner, subgraph.sdl)).sdl).not.toContain("extension: true");
  const { rows } = await entities(subgraph, [{ __typename: "User", id: 1 }], "... on User { age }");
  expect(rows).toEqual([{ age: 7 }]);
});

test("an extension's description is refused, not dropped", async () => {
  const user = describeObject("User", { description: "A person." }).extends({ keyword: true });
  expect(await codesOf({ types: [user.field("id", id)] })).toEqual(["DIRECTIVE_INVALID"]);
});

test.each([true, false])(
  "resolvable: %s is printed as written, in Federation 1 too",
  async (on) => {
    @ObjectType()
    @Key("id", { resolvable: on })
    class User {
      @Field(() => ID) id!: string;
    }
    const { sdl } = await build({ types: [User], federation: "1" });
    expect(sdl).toContain(`@key(fields: "id", resolvable: ${on})`);
  },
);

test("a @oneOf input composes", async () => {
  const by = describeInput("By")
    .oneOf()
    .field("id", { ...id, nullable: true });
  const query = describeQuery().field("find", { ...id, args: { by: { type: () => by } } });
  const { apiSchema } = await compose((await build({ types: [query] })).sdl);
  expect(apiSchema.getType("By")).toBeDefined();
});

test("@deprecated as text is printed once, as written", async () => {
  const text = '@deprecated(reason: "No longer supported")';
  const { sdl, schema } = await build({
    types: [describeQuery().field("old", { ...id, directives: [text] })],
  });
  expect(sdl).toContain(`old: ID! ${text}\n`);
  expect(schema.getQueryType().getFields().old.deprecationReason).toBe("No longer supported");
});

test("a default reaches the resolver as the same value would from a client", async () => {
  const filter = describeInput("Filter").field("sizes", { type: () => [Int], defaultValue: 2 });
  const query = describeQuery().field("echo", {
    type: () => String,
    args: {
      ids: { type: () => [[Int]], defaultValue: 1 },
      filters: { type: () => [filter], defaultValue: {} },
    },
    resolve: (_, args) => JSON.stringify(args),
  });
  const subgraph = await build({ types: [query] });
  const echo = '{"ids":[[1]],"filters":[{"sizes":[2]}]}';
  expect(subgraph.sdl).toContain("ids: [[Int!]!]! = 1, filters: [Filter!]! = {}");
  expect(await run(subgraph, "{ echo sent: echo(ids: 1, filters: {}) }")).toEqual({
    data: { echo, sent: echo },
  });
});

test("a default that never ends is a build problem", async () => {
  const node = describeInput("Node");
  node.field("next", { type: () => node, nullable: true, defaultValue: {} });
  const [problem] = await problemsOf({ types: [node] });
  expect(problem.message).toContain("The default of Node.next leads back to itself");
});

describe("a directive on an interface's field, which the implementation declares again", () => {
  const declare = (text) => {
    @InterfaceType()
    class Node {
      @Field(() => ID) @Directive(text) id!: string;
    }
    @ObjectType({ implements: Node })
    class User {
      @Field(() => ID) id!: string;
    }
    return User;
  };

  test("is inherited if it is a guard, under federation's prefix too", async () => {
    const { sdl } = await build({
      types: [declare("@federation__authenticated")],
      access: "gateway",
    });
    expect(sdl).toContain("type User implements Node {\n  id: ID! @authenticated\n}");
  });

  test("is not inherited if it is the user's own, under a guard's name", async () => {
    const own = describeDirective("authenticated", { locations: ["FIELD_DEFINITION"] });
    const { sdl } = await build({ types: [declare("@authenticated"), own] });
    expect(sdl).toContain("type User implements Node {\n  id: ID!\n}");
  });
});

describe("importAs", () => {
  const link = (rest) => `@link(url: "https://specs.apollo.dev/federation/v2.9"${rest})`;

  test("joins subgraphs that spell a directive otherwise, and frees its name", async () => {
    const own = describeDirective("cost", { locations: ["FIELD_DEFINITION"] });
    const query = describeQuery().field("a", { ...id, tag: "t", cost: 2, directives: ["@cost"] });
    const importAs = { tag: "federation__tag", cost: "weight" };
    const { sdl } = await build({ types: [query, own], importAs });
    expect(sdl).toContain(link(', import: [{name: "@cost", as: "@weight"}]'));
    expect(sdl).toContain('a: ID! @federation__tag(name: "t") @weight(weight: 2) @cost\n');
    const other = `extend schema ${link("")} type Query { b: ID @federation__tag(name: "u") }`;
    expect((await compose(sdl, other)).sdl).toContain('@federation__tag(name: "t")');
  });

  test("a guard that is written under its new name is enforced", async () => {
    const query = describeQuery().field("a", {
      ...id,
      resolve: () => 1,
      directives: ["@signedIn"],
    });
    const importAs = { authenticated: "signedIn" };
    const { errors } = await run(
      await build({ types: [query], importAs, access: () => null }),
      "{ a }",
    );
    expect(errors[0].extensions.code).toBe("UNAUTHENTICATED");
  });

  test.each([
    { tagg: "a" },
    { tag: "@a" },
    { tag: "key" },
    { tag: "a", key: "a" },
    { contact: "a" },
  ])("%j is refused", async (importAs) =>
    expect(await codesOf({ importAs })).toEqual(["OPTION_INVALID"]),
  );
});
