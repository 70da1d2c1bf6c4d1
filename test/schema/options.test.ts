import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MapperKind, mapSchema } from "@graphql-tools/utils";
import * as G from "graphql";
import { GraphQLJSON } from "graphql-scalars";
import * as S from "subgraft";
import { composeSupergraph } from "subgraft/supergraph";
import * as T from "type-graphql";
import { build, codesOf, entities, problemsOf, run } from "../support/subgraphs";

const id = { type: () => T.ID };
const int = { type: () => T.Int };
const compose = ({ sdl }) =>
  composeSupergraph([
    { name: "a", sdl, url: "http://127.0.0.1:1" },
    { name: "b", sdl: 'type Post @key(fields: "id") { id: ID! }', url: "http://127.0.0.1:2" },
  ]);
const problem = (code, words) => [{ code, message: expect.stringContaining(words) }];

test("an option of the server is pointed there", async () => {
  expect(await problemsOf({ context: () => ({}) })).toMatchObject(
    problem("OPTION_INVALID", "serveSubgraph(subgraph, { context })"),
  );
});

describe("printAccessDirectives: false", () => {
  const User = S.describeObject("User").key("id").authenticated().field("id", id);
  const query = S.describeQuery()
    .field("pay", { ...int, nullable: true, requiresScopes: [["pay"]], resolve: () => 1 })
    .field("age", {
      ...int,
      nullable: true,
      directives: ['@policy(policies: [["adult"]])'],
      resolve: () => 2,
    });
  const options = { types: [User, query], printAccessDirectives: false };
  const access = (context) => context.grants;

  test("enforces the directives, and prints no trace of them", async () => {
    const subgraph = await build({ ...options, access });
    expect(subgraph.sdl).toContain('federation/v2.3", import: ["@key"])');
    expect(subgraph.sdl).not.toMatch(/authenticated|scope|policy/i);
    expect(subgraph.schema.getDirective("authenticated")).toBeUndefined();
    expect((await compose(subgraph)).sdl).not.toMatch(/authenticated|scope|policy/i);
    expect(await run(subgraph, "{ pay age }", { grants: { scopes: ["pay"] } })).toMatchObject({
      data: { pay: 1, age: null },
      errors: [{ extensions: { code: "FORBIDDEN" } }],
    });
    expect(await entities(subgraph, [{ __typename: "User", id: 1 }], "__typename")).toMatchObject({
      rows: [null],
      errors: [{ extensions: { code: "UNAUTHENTICATED" } }],
    });
  });

  test("needs no version of federation that has them", async () => {
    expect((await build({ ...options, access, federation: "1" })).sdl).toContain("pay: Int\n");
  });

  test("is refused where nothing would enforce them", async () => {
    expect(await codesOf({ ...options, access: "gateway" })).toEqual(["OPTION_INVALID"]);
    expect(await problemsOf(options)).toMatchObject(
      problem("ACCESS_OPTION_MISSING", "is not printed"),
    );
  });
});

/** One of everything that SDL can hold. */
function everything() {
  const Size = S.describeEnum("Size")
    .value("S", { value: 1 })
    .value("L", { value: 2, deprecationReason: "Old" });
  const Where = S.describeInput("Where")
    .field("z", { type: () => [Size], defaultValue: [2, 1], property: "sizes" })
    .field("json", { type: () => GraphQLJSON, defaultValue: { z: 1, a: [2] } });
  const By = S.describeInput("By")
    .oneOf()
    .field("a", { ...int, nullable: true });
  const [Node, Named] = ["Node", "Named"].map((name) => S.describeInterface(name).field("id", id));
  const User = S.describeObject("User", { description: "A user" })
    .implements(() => [Node, Named])
    .key("id")
    .directive("@local")
    .field("a10", { ...int, tag: ["z", "a"], cacheControl: { maxAge: 1 } })
    .field("a9", { ...int, authenticated: true, directives: ["@audit(z: 1)"] })
    .resolveReference(({ id }) => ({ id, a9: 9, a10: 10 }));
  const Post = S.describeObject("Post").key("id").extends({ keyword: true }).field("id", id);
  const Hit = S.describeUnion("Hit").members(() => [User, Post]);
  const Url = S.describeScalar("Url", { specifiedByURL: "https://example.com/url" });
  const args = {
    where: { type: () => Where, defaultValue: { sizes: [1] } },
    by: { type: () => By },
  };
  return {
    description: "All",
    tags: ["t"],
    access: (context) => context.grants,
    types: [
      S.describeDirective("audit", {
        locations: ["FIELD_DEFINITION"],
        args: { z: int, a: { ...int, defaultValue: 1 } },
      }),
      S.describeQuery()
        .field("url", { type: () => Url })
        .field("hits", { type: () => [[Hit]], nullable: [true, false, true], args }),
    ],
  };
}

test("emitSchemaFile sorts as graphql-js does if asked to, and keeps the directives", async () => {
  const folder = mkdtempSync(join(tmpdir(), "subgraft-"));
  const emit = async (options) => {
    const path = join(folder, "new", "schema.graphql");
    const { sdl } = await build({ ...everything(), emitSchemaFile: { path, ...options } });
    return { sdl, file: readFileSync(path, "utf8") };
  };
  try {
    const [plain, sorted] = [await emit({}), await emit({ sortedSchema: true })];
    expect([plain.file, sorted.sdl]).toEqual([plain.sdl, plain.sdl]);
    // graphql-js cannot print a JSON default.
    const read = (sdl) =>
      G.buildSchema(sdl.replace("extend type", "type").replace(/JSON! = .*/, "JSON"), {
        assumeValidSDL: true,
      });
    expect(G.printSchema(read(sorted.file))).toBe(
      G.printSchema(G.lexicographicSortSchema(read(plain.sdl))),
    );
    for (const kept of ['@tag(name: "z") @tag(name: "a")', "= [L, S]", "{z: 1, a: [2]}"])
      expect(sorted.file).toContain(kept);
    await compose({ sdl: sorted.file });
  } finally {
    rmSync(folder, { recursive: true });
  }
});

describe("transformSchema", () => {
  const mapping = (mapper) => ({ ...everything(), transformSchema: (it) => mapSchema(it, mapper) });

  test("that changes nothing gives the same SDL", async () => {
    expect((await build(mapping({}))).sdl).toBe((await build(everything())).sdl);
    const types = [S.describeObject("A").key("id").field("id", id)];
    expect((await build({ types, transformSchema: (it) => it })).sdl).toBe(
      (await build({ types })).sdl,
    );
  });

  test("changes what is served, the SDL and _service alike, and keeps the guards", async () => {
    const Sign = new G.GraphQLEnumType({
      name: "Sign",
      values: { PLUS: { value: 1 }, MINUS: { value: -1 } },
    });
    const subgraph = await build(
      mapping({
        [MapperKind.QUERY_ROOT_FIELD]: (field, name) => (name === "url" ? null : field),
        [MapperKind.OBJECT_FIELD]: ({ resolve, ...field }, name) =>
          name === "a9"
            ? {
                ...field,
                args: { sign: { type: Sign, defaultValue: -1 } },
                resolve: (...call) => resolve(...call) * call[1].sign,
              }
            : undefined,
      }),
    );
    expect(subgraph.sdl).toContain("a9(sign: Sign = MINUS): Int! @authenticated @audit(z: 1)");
    expect(subgraph.sdl).not.toContain("url: Url");
    expect((await run(subgraph, "{ _service { sdl } }")).data._service.sdl).toBe(subgraph.sdl);
    expect((await compose(subgraph)).sdl).toContain("enum Sign");
    const ask = (context) =>
      entities(subgraph, [{ __typename: "User", id: 1 }], "... on User { a9 }", context);
    expect((await ask({ grants: {} })).rows).toEqual([{ a9: -9 }]);
    expect((await ask({})).errors).toMatchObject([{ extensions: { code: "UNAUTHENTICATED" } }]);
    expect(Object.keys(subgraph.guards.coordinates)).toEqual(["User.a9"]);
  });

  test.each([
    ["must be a GraphQLSchema", () => undefined],
    [
      "lacks Post.id",
      (it) =>
        mapSchema(it, {
          [MapperKind.OBJECT_FIELD]: (field, name, type) => [type === "Post" ? "no" : name, field],
        }),
    ],
    [
      "lacks Query._service",
      (it) =>
        mapSchema(it, {
          [MapperKind.ROOT_FIELD]: (field, name) => (name === "_service" ? null : field),
        }),
    ],
    [
      "is not valid",
      (it) =>
        mapSchema(it, {
          [MapperKind.INTERFACE_FIELD]: (field, name, type) => [
            type === "Node" ? "no" : name,
            field,
          ],
        }),
    ],
  ])("is refused if the result %s", async (words, transformSchema) => {
    expect(await problemsOf({ ...everything(), transformSchema })).toMatchObject(
      problem("SCHEMA_INVALID", words),
    );
  });
});

test("a wrong object is named by its keys, since its values may be credentials", async () => {
  const { message } = await build({ pubSub: { host: "redis", password: "hunter2" } }).catch(
    (error) => error,
  );
  expect(message).toContain("but got an object with the keys host, password.");
  expect(message).not.toContain("hunter2");
});
