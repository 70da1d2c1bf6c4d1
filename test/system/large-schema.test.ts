import { buildSchema } from "graphql";
import { createProject, runCli } from "../cli/run-cli";

test("5,000 types that each refer to the next are imported and printed", async () => {
  const count = 5_000;
  const types = Array.from(
    { length: count },
    (_, index) => `type T${index} @key(fields: "id") { id: ID!, next: T${(index + 1) % count} }`,
  );
  const cwd = createProject({ "chain.graphql": ["type Query { first: T0 }", ...types].join("\n") });
  expect(await runCli(["import", "chain.graphql", "--out", "."], { cwd })).toMatchObject({
    code: 0,
  });

  const { code, stdout, stderr } = await runCli(["print", "subgraph.ts"], { cwd });
  expect({ code, stderr }).toMatchObject({ code: 0 });
  const schema = buildSchema(stdout, { assumeValid: true });
  const nextOf = (index) => String(schema.getType(`T${index}`).getFields().next.type);
  expect(types.map((_, index) => nextOf(index))).toEqual(
    types.map((_, index) => `T${(index + 1) % count}`),
  );
}, 300_000);

test("in a file of many decorators, a composition error still has its line", async () => {
  const classes = Array.from(
    { length: 300 },
    (_, index) => `@ObjectType() class T${index} {\n  @Field(() => String) word!: string }`,
  );
  const cwd = createProject({
    "a.ts": [
      'import { buildSubgraph } from "subgraft"; import { Field, ObjectType, Query, Resolver } from "type-graphql";',
      ...classes,
      "@Resolver() class Queries { @Query(() => T200) first() { return {}; } }",
      'export default buildSubgraph({ name: "a", resolvers: [Queries] });',
    ].join("\n"),
    "supergraph.yaml": `subgraphs:
      a: { schema: { module: a.ts } }
      b: { schema: { sdl: "type Query { other: T200 } type T200 { word: Int }" } }`,
  });
  expect((await runCli(["compose"], { cwd })).stderr).toContain("a.ts:403");
});
