import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import * as graphql from "graphql";
import { describeQuery } from "subgraft";
import { createHandler } from "subgraft/server";
import { testSubgraph, testSupergraph } from "subgraft/testing";
import { createFolder, main, repository } from "../cli/run-cli";
import { build } from "../support/subgraphs";

describe("graphql 17", () => {
  // The version is all that is looked at, and the real 17 does not run on every Node that we do.
  const preload = join(
    createFolder({
      "preload.cjs": `require(${JSON.stringify(require.resolve("graphql/version"))}).version = "17.1.0"`,
    }),
    "preload.cjs",
  );
  const remedy = /needs graphql 16, but 17\.1\.0 is loaded.*npm install graphql@16/;

  test("is refused by every entry that reads a schema", () => {
    const program = `
      const subgraph = { name: "a", sdl: "type Query { a: Int }" };
      const calls = [
        () => require("subgraft").buildSubgraph({ name: "a" }),
        () => require("subgraft/server").createHandler(subgraph),
        () => require("subgraft/server").createFetchHandler(subgraph),
        () => require("subgraft/server").serveSubgraph(subgraph, { port: 0 }),
        () => require("subgraft/supergraph").composeSupergraph([subgraph]),
        () => require("subgraft/supergraph").serveGateway("", { port: 0 }),
        () => require("subgraft/testing").testSubgraph(subgraph).execute("{ a }"),
        () => require("subgraft/testing").testSupergraph([subgraph]),
      ];
      Promise.allSettled(calls.map(async (call) => call()))
        .then((all) => console.log(JSON.stringify(all.map((it) => it.reason?.message))));`;
    const printed = execFileSync(process.execPath, ["-r", preload, "-e", program], {
      cwd: repository,
    });
    expect(JSON.parse(printed)).toEqual(Array(8).fill(expect.stringMatching(remedy)));
  });

  test("is refused by the commands, but for init", () => {
    const run = (...args) =>
      spawnSync(process.execPath, ["-r", preload, main, ...args], { encoding: "utf8" });
    expect(run("compose")).toMatchObject({ status: 2, stderr: expect.stringMatching(remedy) });
    expect(run("init", "--help").status).toBe(0);
  });
});

describe("a second copy of graphql", () => {
  let other;
  jest.isolateModules(() => (other = jest.requireActual("graphql")));
  const queryOf = (type, resolve = () => 1) =>
    describeQuery().field("a", { type: () => type, resolve });
  const foreign = () => ({
    name: "a",
    sdl: "type Query { a: Int }",
    schema: other.buildSchema("type Query { a: Int }"),
  });
  const directive = () => new other.GraphQLDirective({ name: "d", locations: ["FIELD"] });
  const uses = {
    "a scalar": () => build({ types: [queryOf(other.GraphQLInt)] }),
    "an enum": () =>
      build({ types: [queryOf(new other.GraphQLEnumType({ name: "E", values: { A: {} } }))] }),
    "a directive": () => build({ directives: [directive()] }),
    "a transformed schema": () => build({ transformSchema: () => foreign().schema }),
    "a served schema": async () => createHandler(foreign()),
    "a member of a test supergraph": () => testSupergraph([foreign()]),
  };
  afterEach(() => {
    delete process.env.VITEST;
    delete globalThis.__vitest_worker__;
    jest.restoreAllMocks();
  });

  test.each(Object.keys(uses))("is named, with the remedy that suits: %s", async (use) => {
    await expect(uses[use]()).rejects.toThrow(/second copy of graphql.*npm ls graphql/);
    process.env.VITEST = "true";
    await expect(uses[use]()).rejects.toThrow('replacement: "graphql/index.js"');
  });

  test("makes errors that are as deliberate as the first's", async () => {
    const errorsWith = async ({ GraphQLError }) => {
      const fail = () => {
        throw new GraphQLError("Sold out");
      };
      const subgraph = build({ types: [queryOf(String, fail)] });
      const results = [{}, { context: fail }].map((options) =>
        testSubgraph(subgraph, { maskErrors: true, ...options }).execute("{ a }"),
      );
      return (await Promise.all(results)).flatMap(({ errors }) => errors);
    };
    const errors = await errorsWith(other);
    expect(errors).toMatchObject([{ message: "Sold out" }, { message: "Sold out" }]);
    expect(errors).toEqual(await errorsWith(graphql));
  });

  test("that Vitest has loaded gets one warning", async () => {
    const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
    const moduleExecutionInfo = new Map([["/app/node_modules/graphql/index.js", {}]]);
    globalThis.__vitest_worker__ = { moduleExecutionInfo };
    await build({});
    expect(warn).not.toHaveBeenCalled();
    moduleExecutionInfo.set("/app/node_modules/graphql/index.mjs", {});
    await Promise.all([build({}), build({})]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("resolve: { alias:")]]);
  });
});
