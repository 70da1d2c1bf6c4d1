import { Authenticated, Policy, RequiresScopes } from "subgraft";
import { Authorized } from "type-graphql";
import { defaultCompilerLimits } from "../../src/execution/limits";
import { afterTest, collect, connect, routes, serve } from "./clients";
import { guardedSubgraph } from "./guarded-subgraph";

// With `compile`, an operation runs as generated code from its second request on.
Object.assign(defaultCompilerLimits, { runsBeforePlan: 1, objectsBeforeCode: 0 });

const entity = (type, field) =>
  `{ _entities(representations: [{ __typename: "${type}", id: 1 }]) { ... on ${type} { ${field} } } }`;

const queries = {
  "root field": "{ secret }",
  mutation: "mutation { reset }",
  "nested property": "{ accounts { id pin } }",
  "nested getter": "{ accounts { hint } }",
  "nested resolver": "{ accounts { balance } }",
  "field of an entity": entity("Account", "pin"),
  "guarded entity": entity("Vault", "code"),
  "guarded type": "{ vault { code } }",
  union: "{ asset { ... on Vault { code } } }",
  interface: "{ holder { pin } }",
  alias: "{ accounts { id: pin } }",
  fragment: "{ accounts { ...F } } fragment F on Holder { ... on Account { pin } }",
};

const subscriptions = {
  "guarded subscription": "subscription { alarm }",
  "field of an event": "subscription { opened { pin } }",
  "type of an event": "subscription { unlocked { code } }",
};

const scopes = () => RequiresScopes([["read"]]);
const policy = () => Policy([["owns"]]);

describe.each([true, false])("with compile: %s, no guarded value leaves", (compile) => {
  test.each([
    ["@Authenticated", Authenticated, Authenticated, [""]],
    ["@RequiresScopes", scopes, scopes, ["", "guest"]],
    ["@Policy", policy, policy, ["guest"]],
    // type-graphql has no guard for a whole object type.
    ["@Authorized", Authorized, scopes, ["guest"]],
  ])("past %s", async (_name, Guard, TypeGuard, strangers) => {
    const context = ({ req }) => ({ user: req.headers["x-user"] });
    const { url } = await serve(await guardedSubgraph(Guard, TypeGuard), { compile, context });
    const sockets = Object.fromEntries(
      ["owner", ...strangers].map((user) => [
        user,
        connect(url, { headers: { "x-user": user }, lazyCloseTimeout: 60_000 }),
      ]),
    );
    const ask = async (route, query, user) =>
      JSON.stringify(
        route === "websocket"
          ? await collect(sockets[user], query)
          : await routes[route](url, { query }, { "x-user": user }),
      );

    const generated = jest.spyOn(globalThis, "Function");
    afterTest(() => generated.mockRestore());
    const faults = [];
    async function check(name, query, route) {
      // The owner goes first, so whatever is cached or compiled was made for one who may see it.
      const runs = compile ? 3 : 1;
      let shown;
      for (let i = 0; i < runs; i++) shown = await ask(route, query, "owner");
      if (!shown.includes("classified")) faults.push(`${name}, ${route}, owner: ${shown}`);
      for (const user of strangers) {
        const text = await ask(route, query, user);
        if (text.includes("classified") || !/UNAUTHENTICATED|FORBIDDEN|UNAUTHORIZED/.test(text)) {
          faults.push(`${name}, ${route}, "${user}": ${text}`);
        }
      }
    }

    for (const [name, query] of Object.entries(queries)) {
      for (const route of Object.keys(routes)) await check(name, query, route);
    }
    for (const [name, query] of Object.entries(subscriptions)) {
      await check(name, query, "websocket");
      expect(await ask("direct", query, strangers[0])).not.toContain("classified");
    }
    expect(faults).toEqual([]);
    expect(generated.mock.calls.flat().some((code) => code.includes("pin"))).toBe(compile);
  });
});
