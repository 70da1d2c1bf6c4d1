import { graphql } from "graphql";
import { buildSubgraph, describeQuery } from "subgraft";
import { testSupergraph } from "subgraft/testing";
import articles from "../../docs/examples/access/articles";
import { callAccess } from "../../src/module-host/access-calls";
import { afterTest, fakeLogger } from "../server/clients";

const field = (guards) => ({ type: () => String, nullable: true, resolve: () => "yes", ...guards });
const build = (access) =>
  buildSubgraph({
    name: "news",
    access,
    types: [
      describeQuery()
        .field("preview", field({ policy: [["inRegion"]] }))
        .field("profile", field({ authenticated: true }))
        .field("archive", field({ requiresScopes: [["read"]] }))
        .field("both", field({ policy: [["inRegion"]], authenticated: true })),
    ],
  });

/** As under `subgraft dev --access`, where the function runs in another process. */
async function inHost(access) {
  const reply = JSON.parse(JSON.stringify(await callAccess(access, { head: {} })));
  if (reply.kind !== "result") throw new Error(reply.message);
  return reply.result;
}

test("the manual's example serves a visitor by their region", async () => {
  const { schema } = await articles;
  const ask = (contextValue) => graphql({ schema, source: "{ headline bookmarks }", contextValue });
  expect((await ask({ country: "NZ" })).data).toEqual({
    headline: "Rain at last",
    bookmarks: null,
  });
  expect((await ask({ user: { id: "1" } })).data).toEqual({ headline: null, bookmarks: [] });
});

describe.each([
  ["the subgraph", (access) => [access, undefined]],
  ["the gateway", (access) => ["gateway", access]],
  ["the gateway of the dev command", (access) => ["gateway", () => inHost(access)]],
])("enforced by %s", (_title, place) => {
  async function ask(grants) {
    const [ofSubgraph, access] = place(() => grants);
    const graph = await testSupergraph([await build(ofSubgraph)], { access, logger: fakeLogger() });
    afterTest(() => graph.stop());
    return graph.execute("{ preview profile archive both }");
  }
  const [no, low] = ["UNAUTHENTICATED", "FORBIDDEN"];

  test.each([
    [{ authenticated: false, policies: ["inRegion"] }, ["yes", no, no, no]],
    [{ authenticated: false, policies: ["other"], scopes: ["read"] }, [no, no, no, no]],
    [null, [no, no, no, no]],
    [{ policies: ["inRegion"] }, ["yes", "yes", low, "yes"]],
    [{ authenticated: true, scopes: ["read"] }, [low, "yes", "yes", low]],
  ])("the grants %j give %j", async (grants, expected) => {
    const { data, errors } = await ask(grants);
    const codeAt = (name) => errors.find(({ path }) => path[0] === name).extensions.code;
    expect(Object.entries(data).map(([name, value]) => value ?? codeAt(name))).toEqual(expected);
  });

  test.each([["false"], [0], [null], [() => false]])(
    "authenticated: %p grants nothing",
    async (value) => {
      const printed = jest.spyOn(console, "error").mockImplementation(() => {});
      afterTest(() => printed.mockRestore());
      const { data, errors } = await ask({ authenticated: value, policies: ["inRegion"] });
      expect(Object.values(data ?? {})).not.toContain("yes");
      expect(errors[0].message).toMatch(/must give authenticated as true or false/);
    },
  );
});
