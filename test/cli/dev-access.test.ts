import { createClient } from "graphql-ws";
import { WebSocket } from "ws";
import { access } from "../../docs/examples/dev/access";
import { createFolder, createProject, runCli } from "./run-cli";
import { remoteSubgraph, startDev } from "./run-dev";

const files = {
  "vault.ts": `import { buildSubgraph, RequiresScopes } from "subgraft";
    import { Query, Resolver, Subscription } from "type-graphql";
    @Resolver()
    class Vault {
      @Query(() => String, { nullable: true }) @RequiresScopes([["read"]]) secret() { return "gold"; }
      @Subscription(() => String, { async *subscribe() { yield {}; } }) @RequiresScopes([["read"]]) opened() { return "gold"; }
    }
    export default buildSubgraph({ name: "vault", resolvers: [Vault], access: "gateway" });`,
  "access.ts": `import { GraphQLError } from "graphql";
    import { reader } from "./users";
    export async function access({ req, connectionParams }: any) {
      const user: string | undefined = connectionParams?.user ?? req.headers["x-user"];
      if (user === "expired") throw new GraphQLError("Sign in again.", { extensions: { code: "EXPIRED" } });
      if (user === "crash") process.exit(1);
      if (user === "truthy") return "yes";
      return user ? { scopes: new Set(user === reader ? ["read"] : []) } : null;
    }`,
  "users.ts": 'export const reader = "ann";',
  "supergraph.yaml": "subgraphs: { vault: { schema: { module: ./vault.ts } } }",
};
const query = "{ secret }";
const gold = { secret: "gold" };

test("the gateway asks the module's function, follows its edits, and fails closed", async () => {
  const dev = await startDev(createProject(files), [
    "--port",
    "0",
    "--access",
    "access.ts",
  ]).ready();
  const as = (user) => (user ? { "x-user": user } : {});
  async function refusalOf(user) {
    const { data, errors } = await dev.ask(query, as(user));
    expect(data?.secret ?? null).toBeNull();
    return errors[0].extensions.code;
  }
  expect(await dev.ask(query, as("ann"))).toEqual({ data: gold });
  expect(await refusalOf(undefined)).toBe("UNAUTHENTICATED");
  expect(await refusalOf("ben")).toBe("FORBIDDEN");
  expect(await refusalOf("expired")).toBe("EXPIRED");
  await refusalOf("truthy");

  const url = dev.url.replace("http", "ws");
  const client = createClient({ url, webSocketImpl: WebSocket, connectionParams: { user: "ann" } });
  expect((await client.iterate({ query: "subscription { opened }" }).next()).value).toEqual({
    data: { opened: "gold" },
  });
  await client.dispose();

  dev.edit("users.ts", '"ann"', '= "ben"');
  await dev.says(/\[access\] access\.ts failed to load:\n {2}users\.ts:1 /);
  expect(await dev.ask(query, as("ann"))).toEqual({ data: gold });

  dev.edit("users.ts", "= =", "=");
  await dev.answers(query, gold, as("ben"));
  expect(await refusalOf("ann")).toBe("FORBIDDEN");
  await dev.says("No problems are left.");

  await refusalOf("crash");
  await dev.says("access.ts exited with code 1");
  await dev.answers(query, gold, as("ben"));
  expect(await dev.stop()).toBe(0);
});

test("without the flags, the gateway's warnings name them; a label turns an @override on", async () => {
  const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.7", import: ["@override", "@authenticated"])`;
  const [before, after] = [await remoteSubgraph("a", "b"), await remoteSubgraph("a")];
  const cwd = createFolder({
    "before.graphql": `${link} type Query { a: String, b: String @authenticated }`,
    "after.graphql": `${link} type Query { a: String @override(from: "before", label: "moved") }`,
    "supergraph.yaml": `subgraphs:
      before: { routing_url: "${before.url}", schema: { file: before.graphql } }
      after: { routing_url: "${after.url}", schema: { file: after.graphql } }`,
  });
  const plain = await startDev(cwd).ready();
  await plain.says("pass --access FILE");
  await plain.says("pass it to --override-label");
  await plain.ask("{ a }");
  expect(after.headers).toEqual([]);

  const labelled = await startDev(cwd, ["--port", "0", "--override-label", "moved"]).ready();
  await labelled.ask("{ a }", { authorization: "mine" });
  expect(after.headers.at(-1)).toMatchObject({ authorization: "mine" });
});

test("a conflict is reported while the access module is still loading", async () => {
  const cwd = createFolder({
    "access.mjs": "export const access = () => null;",
    "b.graphql": "type Query { b: Int }",
    "supergraph.yaml": `subgraphs:
      a: { schema: { sdl: "type Query { a: String }" } }
      b: { schema: { file: b.graphql } }`,
  });
  const dev = await startDev(cwd, ["--port", "0", "--access", "access.mjs"]).ready();
  dev.edit("access.mjs", "export", "await new Promise((done) => setTimeout(done, 1e6)); export");
  await dev.says("reloading access");
  dev.edit("b.graphql", "b:", "a:");
  await dev.says("FIELD_TYPE_MISMATCH");
});

test("the example of the docs knows its user, by header or connection parameter", async () => {
  const ask = (headers, connectionParams) => access({ req: { headers }, connectionParams });
  const ann = { authorization: "Bearer ann" };
  expect(await ask(ann)).toEqual({ scopes: ["read:orders"], policies: ["staff"] });
  expect(await ask({}, ann)).toEqual(await ask(ann));
  expect(await ask({})).toBeNull();
});

test.each([
  ["users.ts", 1, "It exports no access function."],
  ["acess.ts", 2, 'there is no such file. Did you mean "access.ts"?'],
])("dev does not start with --access %s", async (file, exitCode, message) => {
  const cwd = createProject(files);
  const { code, stdout, stderr } = await runCli(["dev", "--port", "0", "--access", file], { cwd });
  expect(stderr).toContain(message);
  expect({ code, stdout }).toEqual({ code: exitCode, stdout: "" });
});
