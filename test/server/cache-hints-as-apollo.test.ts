import { ApolloServer } from "@apollo/server";
import { ApolloServerPluginInlineTraceDisabled } from "@apollo/server/plugin/disabled";
import { Dice } from "../execution/dice";
import { OperationWriter } from "../execution/operations";
import { afterTest, fakeLogger, post, serve } from "./clients";
import { entityNames, hintedSubgraph } from "./hinted-subgraph";

// An operation is planned anew on its first run, and is generated code from its second.
jest.mock("../../src/execution/limits", () => {
  const { defaultCompilerLimits } = jest.requireActual("../../src/execution/limits");
  return {
    defaultCompilerLimits: { ...defaultCompilerLimits, runsBeforePlan: 1, objectsBeforeCode: 0 },
  };
});

const seeds = Number(process.env.CACHE_SEEDS ?? 4);

async function apolloWith(seed, plugins = []) {
  const apollo = new ApolloServer({
    schema: (await hintedSubgraph(seed)).schema,
    plugins: [...plugins, ApolloServerPluginInlineTraceDisabled()],
    stopOnTerminationSignals: false,
  });
  afterTest(() => apollo.stop());
  return async (request) =>
    (await apollo.executeOperation(request)).http.headers.get("cache-control");
}

function requestOf(schema, label) {
  const dice = new Dice(label);
  const _Any = () => ({ __typename: dice.pick(entityNames), id: String(dice.below(1000)) });
  const writer = new OperationWriter(schema, dice, { _Any });
  if (dice.chance(75)) return { query: writer.write(), variables: writer.inputs() };
  const fields = () =>
    dice.times(1, 3, () =>
      dice.pick(["id", "plain", "method", "text", "aList { plain }", "node { id }"]),
    );
  const fragments = entityNames.map((name) => `... on ${name} { ${fields()} }`);
  return {
    query: `query ($r: [_Any!]!) { _entities(representations: $r) { ${fragments} } }`,
    variables: { r: dice.times(0, 4, _Any) },
  };
}

test("generated operations get Apollo Server's cache-control header on every tier and route", async () => {
  const seen = new Set();
  for (let seed = 0; seed < seeds; seed++) {
    const subgraph = await hintedSubgraph(seed);
    const expectedFor = await apolloWith(seed);
    const logger = fakeLogger();
    const direct = await serve(subgraph, { logger });
    const piped = await serve(subgraph, { logger, plugins: [{}] });
    const limits = { resultValues: Infinity };
    const onGraphqlJs = await serve(subgraph, { logger, compile: false, limits });
    for (let index = 0; index < 14; index++) {
      const request = requestOf(subgraph.schema, `${seed} ${index}`);
      const expected = await expectedFor(request);
      const headerOf = async ({ url }, headers?) =>
        (await post(url, request, headers)).headers.get("cache-control");
      const headers = [
        await headerOf(direct),
        await headerOf(direct),
        await headerOf(piped),
        await headerOf(piped, { "apollo-federation-include-trace": "ftv1" }),
        await headerOf(onGraphqlJs),
      ];
      expect({ seed, request, headers }).toEqual({
        seed,
        request,
        headers: headers.map(() => expected),
      });
      seen.add(expected);
    }
  }
  expect(seen.size).toBeGreaterThan(2 * seeds);
  expect([...seen].join()).toMatch(/(?=.*no-store)(?=.*public)(?=.*private)/);
}, 600_000);

const hook = (name, act) => ({
  requestDidStart: async () => ({ [name]: async (context) => void act(context) }),
});
const header = (value) =>
  hook("didResolveOperation", ({ response }) => response.http.headers.set("cache-control", value));

test.each([
  [
    "sets the policy first",
    hook("didResolveOperation", (it) => it.overallCachePolicy.replace({ maxAge: 5000 })),
  ],
  [
    "restricts the policy last",
    hook("willSendResponse", (it) => it.overallCachePolicy.restrict({ maxAge: 3 })),
  ],
  ["sets a header in Apollo's form", header("max-age=40, private")],
  ["sets a header in another form", header("s-maxage=40")],
  ["sets no-store", header("no-store")],
])("a plugin that %s has the effect that it has in Apollo Server", async (_, plugin) => {
  const subgraph = await hintedSubgraph(0);
  const expectedFor = await apolloWith(0, [plugin]);
  const { url } = await serve(subgraph, { logger: fakeLogger(), plugins: [plugin] });
  for (let index = 0; index < 8; index++) {
    const request = requestOf(subgraph.schema, `0 ${index}`);
    expect((await post(url, request)).headers.get("cache-control")).toBe(
      await expectedFor(request),
    );
  }
});
