import { buildSubgraph as apolloSubgraph, FEDERATION_VERSIONS } from "@apollo/federation-internals";
import { printSubgraphSchema } from "@apollo/subgraph";
import { mapSchema, getDirective, MapperKind } from "@graphql-tools/utils";
import { DirectiveLocation, GraphQLDirective, GraphQLInt, parse, visit } from "graphql";
import { GraphQLJSON } from "graphql-scalars";
import * as S from "subgraft";
import {
  Arg,
  Directive,
  Field,
  ID,
  InputType,
  Int,
  InterfaceType,
  ObjectType,
  Query,
  registerEnumType,
  Resolver,
} from "type-graphql";
import { definitionOf } from "../../src/schema/assemble/links";
import { directiveNames, directiveSpecs } from "../../src/model/directives";
import { federationVersions } from "../../src/model/versions";
import { build, codesOf, entities, problemsOf, run } from "../support/subgraphs";

const id = { type: () => ID };
const assertValid = (sdl) => expect(() => apolloSubgraph("test", "", sdl).validate()).not.toThrow();

test("the table agrees with Apollo's definitions", () => {
  // Apollo's library stops before 2.15, which adds no directive.
  const versions = federationVersions.slice(1, federationVersions.indexOf("2.15"));
  expect(versions.toReversed()).toEqual(
    FEDERATION_VERSIONS.versions().map((it) => `${it.major}.${it.minor}`),
  );
  const schemaAt = (version) =>
    apolloSubgraph(
      "test",
      "",
      `extend schema @link(url: "https://specs.apollo.dev/federation/v${version}")`,
    ).schema;
  const schemas = versions.map((version) => [version, schemaAt(version)]);
  const latest = schemas.at(-1)[1];
  const theirs = latest
    .directives()
    .map((it) => it.name)
    .filter((name) => name.startsWith("federation__"));
  const ours = directiveNames.filter((name) => directiveSpecs[name].since);
  expect(ours.map((name) => `federation__${name}`).sort()).toEqual(theirs.sort());
  for (const name of ours) {
    const { since, access } = directiveSpecs[name];
    const definition = latest.directive(`federation__${name}`);
    expect([
      name,
      schemas.find(([, schema]) => schema.directive(`federation__${name}`))[0],
    ]).toEqual([name, since === "1" ? "2.0" : since]);
    expect(definitionOf(name).args.map((it) => `${it.name}: ${it.type}`)).toEqual(
      definition.arguments().map((it) => `${it.name}: ${it.type}`),
    );
    // Apollo defines the access directives on interfaces, and then refuses them there.
    expect([...definitionOf(name).locations].sort()).toEqual(
      definition.locations.filter((it) => !access || it !== "INTERFACE").sort(),
    );
  }
});

test("every decorator prints, and descriptors print the same", async () => {
  @ObjectType()
  @S.Shareable()
  @S.Key("id")
  @S.Extends()
  @S.Key("sku", { resolvable: false })
  @S.FederationContext("shop")
  @S.Cost(2)
  @S.CacheTag("p-{$key.id}")
  @S.CacheControl({ maxAge: 5, scope: "PRIVATE" })
  class Product {
    @Field(() => ID) id;
    @S.Tag("a") @S.Tag("b") @S.Inaccessible() @Field(() => ID) sku;
    @Field(() => Int) @S.External({ reason: "theirs" }) weight;
    @Field(() => Int) @S.Override("old", { label: "percent(5)" }) @S.Requires("weight") cost;
    @Field(() => [Product])
    @S.Provides("weight")
    @S.ListSize({ slicingArguments: ["first"], requireOneSlicingArgument: false })
    similar(
      @Arg("first", () => Int) @S.Cost(1) _first,
      @S.FromContext("$shop { id }") @Arg("of", () => ID, { nullable: true }) _of,
    ) {}
    @Field(() => Int)
    @S.Policy([["p"]])
    @S.RequiresScopes([["a", "b"], ["c"]])
    @S.Authenticated()
    margin;
  }
  @ObjectType()
  @S.InterfaceObject()
  @S.Key("id")
  class Media {
    @Field(() => ID) id;
  }
  const int = { type: () => Int };
  const product = S.describeObject("Product")
    .shareable()
    .key("id")
    .extends()
    .key("sku", { resolvable: false })
    .federationContext("shop")
    .cost(2)
    .cacheTag("p-{$key.id}")
    .cacheControl({ maxAge: 5, scope: "PRIVATE" })
    .field("id", id)
    .field("sku", { ...id, tag: ["a", "b"], inaccessible: true })
    .field("weight", { ...int, external: { reason: "theirs" } })
    .field("cost", { ...int, override: { from: "old", label: "percent(5)" }, requires: "weight" })
    .field("similar", {
      type: () => [product],
      provides: "weight",
      listSize: { slicingArguments: ["first"], requireOneSlicingArgument: false },
      args: {
        first: { ...int, cost: 1 },
        of: { ...id, nullable: true, fromContext: "$shop { id }" },
      },
    })
    .field("margin", {
      ...int,
      policy: [["p"]],
      requiresScopes: [["a", "b"], ["c"]],
      authenticated: true,
    });
  const media = S.describeObject("Media").interfaceObject().key("id").field("id", id);

  const { sdl } = await build({ types: [Product, Media], access: "gateway" });
  expect(sdl).toMatchSnapshot();
  assertValid(sdl);
  expect((await build({ types: [media, product], access: "gateway" })).sdl).toBe(sdl);
});

test("@tag and @inaccessible go everywhere, and text stays text", async () => {
  const text = 'say "hi"\n") @inaccessible #\\';
  const marks = { tag: text, inaccessible: true };
  const mark = (descriptor) => descriptor.tag(text).inaccessible();
  enum Size {
    Small,
  }
  registerEnumType(Size, { name: "Size" });
  @InterfaceType({ description: ' leading space, """ and a \u0007 bell' })
  @S.Tag(text)
  @S.Inaccessible()
  abstract class Named {
    @Field(() => String, { description: 'two\nlines "quoted"', deprecationReason: text }) name;
  }
  @InputType()
  class Filter {
    @Field(() => GraphQLJSON, { defaultValue: { a: [1, text] } })
    @S.Tag(text)
    @S.Inaccessible()
    json;
  }
  @Resolver()
  class Root {
    @Query(() => String) find(
      @Arg("filter", () => Filter) @S.Tag(text) @S.Inaccessible() _filter,
    ) {}
  }
  const book = S.describeObject("Book").field("id", id);
  const { sdl } = await build({
    resolvers: [Root],
    types: [
      Named,
      mark(S.describeUnion("Any").members(() => [book])),
      mark(S.describeEnum(Size).value("Small", marks)),
      mark(S.describeScalar(GraphQLJSON)),
    ],
  });
  const marked = [];
  const strings = new Set();
  visit(parse(sdl), {
    StringValue: (node) => void strings.add(node.value),
    enter(node) {
      const names = node.directives?.map(
        (it) => it.name.value + (it.arguments[0]?.value.value ?? ""),
      );
      if (names?.join() === `inaccessible,tag${text}`) marked.push(node.name.value);
    },
  });
  expect(marked).toEqual(["filter", "Any", "json", "Named", "Size", "Small"]);
  expect(sdl).toMatch(/scalar JSON @inaccessible @tag\(.*\) @specifiedBy/);
  expect([...strings]).toEqual(
    expect.arrayContaining([text, ' leading space, """ and a \u0007 bell', 'two\nlines "quoted"']),
  );
  expect(GraphQLJSON.astNode).toBeUndefined();
});

test.each([
  [{}, "2.3", ""],
  [{ shareable: true }, "2.3", ', import: ["@shareable"]'],
  [{ override: "x" }, "2.3", ', import: ["@override"]'],
  [{ authenticated: true }, "2.5", ', import: ["@authenticated"]'],
  [
    { override: { from: "x", label: "y" }, policy: [["p"]] },
    "2.7",
    ', import: ["@override", "@policy"]',
  ],
  [{ cacheTag: "x" }, "2.12", ', import: ["@cacheTag"]'],
])("%j links federation %s", async (options, version, imports) => {
  const { sdl } = await build({
    types: [S.describeQuery().field("a", { ...id, ...options })],
    access: "gateway",
  });
  expect(sdl).toContain(
    `@link(url: "https://specs.apollo.dev/federation/v${version}"${imports})\n`,
  );
});

test("a pinned version is printed, and Federation 1 has no link", async () => {
  const types = [
    S.describeObject("User")
      .key("id")
      .extends()
      .field("id", { ...id, external: true }),
  ];
  expect((await build({ types, federation: "2.9" })).sdl).toContain("federation/v2.9");
  const { sdl } = await build({ types, federation: "1" });
  expect(sdl).toBe('type User @extends @key(fields: "id") {\n  id: ID! @external\n}\n');
  assertValid(sdl);
});

test("the schema's own directives", async () => {
  const custom = new GraphQLDirective({
    name: "custom",
    locations: [DirectiveLocation.OBJECT],
    args: { level: { type: GraphQLInt } },
  });
  const level = S.describeEnum("Level").value("LOW");
  const { sdl } = await build({
    types: [
      S.describeQuery().directive("@custom(level: 1)").field("a", id),
      S.describeDirective("audit", {
        locations: ["SCHEMA"],
        args: { level: { type: () => level, defaultValue: "LOW" } },
      }),
    ],
    directives: [custom],
    links: [{ url: "https://example.com/custom/v1.0", import: ["@custom"] }],
    composeDirectives: ["custom"],
    contact: { name: 'The "A" team', url: "https://example.com" },
    tags: ["public"],
    schemaDirectives: ["@audit"],
    description: "Things.",
  });
  expect(sdl).toMatchSnapshot();
  assertValid(sdl);
});

describe("inheritance", () => {
  test("directives follow fields, and a guard survives a redeclared field", async () => {
    @ObjectType()
    @S.Key("id")
    @S.Shareable()
    abstract class Base {
      @Field(() => ID) @S.Tag("base") id;
      @Field(() => Int) @S.Tag("lost") @S.RequiresScopes([["a"], ["b"]]) secret;
      @Field(() => Int) weight;
    }
    @ObjectType()
    @S.Key("id")
    @S.Key("weight")
    class Sub extends Base {
      @Field(() => Int) @S.RequiresScopes([["c"]]) secret;
      @S.External() weight;
    }
    expect((await build({ types: [Sub], access: "gateway" })).sdl)
      .toContain(`type Sub @key(fields: "id") @key(fields: "weight") @shareable {
  id: ID! @tag(name: "base")
  secret: Int! @requiresScopes(scopes: [["c", "a"], ["c", "b"]])
  weight: Int! @external
}`);
  });

  test("a directive lands only where it is legal", async () => {
    @InterfaceType()
    @S.Authenticated()
    @S.Inaccessible()
    abstract class Named {
      @Field(() => String) @S.Shareable() name;
    }
    @ObjectType({ implements: Named })
    @InputType("UserInput")
    @S.Key("id")
    @S.Tag("both")
    class User {
      @Field(() => ID) @S.Shareable() @S.Omittable() id;
    }
    @Resolver()
    class Users {
      @Query(() => User) echo(@Arg("user", () => User) user) {
        return user;
      }
    }
    const { sdl } = await build({ resolvers: [Users], access: "gateway" });
    expect(sdl).toContain("interface Named @inaccessible {\n  name: String!\n}");
    expect(sdl).toContain(
      'type User implements Named @key(fields: "id") @tag(name: "both") @authenticated {\n  name: String! @shareable\n  id: ID! @shareable\n}',
    );
    expect(sdl).toMatch(/input UserInput @tag\(name: "both"\) {\n.*\n {2}id: ID\n}/);
    assertValid(sdl);
    expect((await build({ types: [User], access: "gateway" })).sdl).not.toContain("UserInput");
  });
});

test("federation directives written as strings count as the decorators do", async () => {
  const declare = (fields) => {
    @ObjectType()
    @Directive(`@key(fields: "${fields}")`)
    class User {
      @Field(() => ID) id;
    }
    return { types: [User] };
  };
  expect(
    (
      await entities(
        await build(declare("id")),
        [{ __typename: "User", id: 1 }],
        "... on User { id }",
      )
    ).rows,
  ).toEqual([{ id: "1" }]);
  expect(await codesOf(declare("idd"))).toEqual(["KEY_FIELD_UNKNOWN"]);
});

test("the ecosystem's tools can transform and print the schema", async () => {
  @ObjectType()
  @S.Key("id")
  class User {
    @Field(() => ID) @Directive("@upper") id;
  }
  const subgraph = await build({
    types: [User, S.describeObject("Team").key("id").field("id", id)],
  });
  expect(subgraph.sdl).not.toContain("@upper");
  const withUpper = await build({
    types: [User],
    directives: [
      new GraphQLDirective({ name: "upper", locations: [DirectiveLocation.FIELD_DEFINITION] }),
    ],
  });
  const schema = mapSchema(withUpper.schema, {
    [MapperKind.OBJECT_FIELD]: (field) =>
      getDirective(withUpper.schema, field, "upper")
        ? { ...field, resolve: (it) => it.id.toUpperCase() }
        : field,
  });
  expect(
    (await entities({ schema }, [{ __typename: "User", id: "a" }], "... on User { id }")).rows,
  ).toEqual([{ id: "A" }]);
  expect((await run({ schema }, "{ _service { sdl } }")).data._service.sdl).toContain(
    "id: ID! @upper",
  );
  expect(printSubgraphSchema(schema)).toMatch(/type User\s+@key\(fields: "id"\)/);
});

describe("selectors", () => {
  @ObjectType()
  class Variation {
    @Field(() => ID, { name: "code" }) id;
    @Field(() => Int) @S.External() size;
  }
  const declare = (selector) => {
    @ObjectType()
    @S.Key(selector)
    class Product {
      @Field(() => ID) sku;
      @Field(() => [Variation], { name: "options" }) variations;
      @Field(() => Int) @S.Requires((p) => p.variations[0].size) total;
      @Field(() => Variation) @S.Provides((v) => [v.size]) main;
    }
    return { types: [Product] };
  };

  test("are printed in schema names", async () => {
    const { sdl } = await build(
      declare((p) => [p.sku, p.variations.map((v) => [v.id]), p.main.id]),
    );
    expect(sdl).toContain('@key(fields: "sku options { code } main { code }")');
    expect(sdl).toContain('@requires(fields: "options { size }")');
    expect(sdl).toContain('@provides(fields: "size")');
  });

  test.each([
    [(p) => [p.sku.trim()], "it calls sku.trim()"],
    [(p) => `${p.sku}`, "it computes"],
    [() => ["sku"], "not a property"],
    [() => [], "no property"],
  ])("%s is refused", async (selector, fault) => {
    expect(await problemsOf(declare(selector))).toMatchObject([
      { code: "FIELD_SET_SYNTAX", message: expect.stringContaining(fault) },
    ]);
  });
});

test("a standard decorator's call gets a message that names the setting", () => {
  for (const decorator of [S.Key("id"), S.External(), S.ReferenceResolver()]) {
    expect(() => decorator(class {}, { kind: "class" })).toThrow(/"experimentalDecorators": true/);
  }
});
