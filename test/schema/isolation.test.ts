import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { printSchema } from "graphql";
import { describeObject, Key, ReferenceResolver } from "subgraft";
import {
  Authorized,
  buildSchema,
  Field,
  FieldResolver,
  ID,
  InterfaceType,
  Mutation,
  ObjectType,
  Query,
  Resolver,
} from "type-graphql";
import { build, codesOf, entities, run } from "../support/subgraphs";

const fieldsOf = ({ schema }, type) => Object.keys(schema.getType(type).getFields());

function sharedUser() {
  @ObjectType()
  @Key("id")
  class User {
    @Field(() => ID) id;
  }
  @Resolver(() => User)
  class A {
    @FieldResolver(() => String) fromA() {
      return "a";
    }
  }
  @Resolver(() => User)
  class B {
    @FieldResolver(() => String) fromB() {
      return "b";
    }
    @Query(() => User) me() {
      return { id: 1 };
    }
  }
  return { User, A, B };
}

test("an entity that no query returns is in the schema, and other subgraphs' entities are not", async () => {
  @ObjectType()
  @Key("id")
  class Elsewhere {
    @Field(() => ID) id;
  }
  const subgraph = await build({ resolvers: [sharedUser().A] });
  expect(subgraph.schema.getType(Elsewhere.name)).toBeUndefined();
  expect(subgraph.sdl).toBe(`extend schema
  @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])

type User @key(fields: "id") {
  id: ID!
  fromA: String!
}
`);
  expect(
    (await entities(subgraph, [{ __typename: "User", id: 1 }], "... on User { fromA }")).rows,
  ).toEqual([{ fromA: "a" }]);
});

test("subgraphs with only entities, only mutations, no key or nothing at all build", async () => {
  @Resolver()
  class Writes {
    @Mutation(() => Boolean) touch() {
      return true;
    }
  }
  @Resolver()
  class Reads {
    @Query(() => Boolean) ok() {
      return true;
    }
  }
  const built = await Promise.all(
    [{ types: [sharedUser().User] }, { resolvers: [Writes] }, { resolvers: [Reads] }, {}].map(
      build,
    ),
  );
  expect(built.map((it) => fieldsOf(it, "Query"))).toEqual([
    ["_entities", "_service"],
    ["_service"],
    ["ok", "_service"],
    ["_service"],
  ]);
  for (const subgraph of built)
    expect((await run(subgraph, "{ _service { sdl } }")).data._service.sdl).toBe(subgraph.sdl);
});

test.each(["A then B", "B then A", "at once"])(
  "a shared class has only each build's own fields: %s",
  async (order) => {
    const { A, B } = sharedUser();
    const [buildA, buildB] = [A, B].map((resolver) => () => build({ resolvers: [resolver] }));
    const [a, b] =
      order === "at once"
        ? await Promise.all([buildA(), buildB()])
        : order === "A then B"
          ? [await buildA(), await buildB()]
          : [await buildB(), await buildA()].reverse();
    expect([fieldsOf(a, "User"), fieldsOf(b, "User")]).toEqual([
      ["id", "fromA"],
      ["id", "fromB"],
    ]);
  },
);

test("plain type-graphql builds and subgraft builds leave each other alone", async () => {
  const { A, B, User } = sharedUser();
  const plain = async () =>
    printSchema(await buildSchema({ resolvers: [B], authChecker: () => true }));
  await build({
    resolvers: [A],
    types: [describeObject(User).field("extra", { type: () => String })],
  });
  expect(await plain()).not.toMatch(/fromA|extra/);
  expect(fieldsOf(await build({ resolvers: [A] }), "User")).toEqual(["id", "fromA"]);
});

test("two classes may both be called User, in different builds", async () => {
  const [first, second] = [sharedUser(), sharedUser()];
  expect(fieldsOf(await build({ resolvers: [first.A] }), "User")).toEqual(["id", "fromA"]);
  expect(fieldsOf(await build({ resolvers: [second.B] }), "User")).toEqual(["id", "fromB"]);
  expect(await codesOf({ resolvers: [first.A, second.B] })).toEqual(["NAME_TAKEN"]);
});

test("a failed build leaves nothing for the next one", async () => {
  const { B } = sharedUser();
  const before = await build({ resolvers: [B] });
  @Resolver()
  class Broken {
    @Authorized() @Query(() => undefined) broken() {}
  }
  const refuse = () => {
    throw new Error("left over");
  };
  expect(
    await codesOf({ resolvers: [B, Broken], nullableByDefault: true, globalMiddlewares: [refuse] }),
  ).toEqual(["TYPE_UNKNOWN", "AUTH_CHECKER_MISSING"]);
  const after = await build({ resolvers: [B] });
  expect(after.sdl).toBe(before.sdl);
  expect(await run(after, "{ me { id } }")).toEqual({ data: { me: { id: "1" } } });
});

describe("the implementations of a shared interface", () => {
  @InterfaceType()
  abstract class Node {
    @Field(() => ID) id;
  }
  @ObjectType({ implements: Node })
  @Key("id")
  class Mine {
    @ReferenceResolver() static find(reference) {
      return reference;
    }
  }
  @ObjectType({ implements: Node })
  @Key("id")
  class Theirs {}
  @ObjectType({ implements: Node })
  class Value {}
  @Resolver()
  class Nodes {
    @Query(() => Node) node() {
      return new Theirs();
    }
  }
  const implementations = ({ schema }) =>
    schema.getPossibleTypes(schema.getType("Node")).map(String).sort();

  test("are all found, as in type-graphql, while the build reaches none by itself", async () => {
    expect(implementations(await build({ resolvers: [Nodes] }))).toEqual([
      Mine.name,
      Theirs.name,
      Value.name,
    ]);
  });

  test("leave out other entities once it reaches one, and say so if one turns up", async () => {
    const subgraph = await build({ resolvers: [Nodes], types: [Mine] });
    expect(implementations(subgraph)).toEqual(["Mine", "Value"]);
    expect((await run(subgraph, "{ node { id } }")).errors[0].message).toContain(
      "Add any other to `types`",
    );
  });
});

test("emitSchemaFile writes the SDL", async () => {
  const path = join(mkdtempSync(join(tmpdir(), "subgraft-")), "new", "schema.graphql");
  const { sdl } = await build({ resolvers: [sharedUser().B], emitSchemaFile: path });
  expect(readFileSync(path, "utf8")).toBe(sdl);
});
