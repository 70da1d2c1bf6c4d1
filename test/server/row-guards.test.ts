// Row guards by every transport, on both hosts, interpreted and as generated code.
import * as S from "subgraft";
import { ID } from "type-graphql";
import { defaultCompilerLimits } from "../../src/execution/limits";
import { afterTest } from "./clients";
import { everyRoute } from "./every-route";

// With `compile`, an operation runs as generated code from its second request on.
Object.assign(defaultCompilerLimits, { runsBeforePlan: 1, objectsBeforeCode: 0 });

const row = { __typename: "Vault", id: "1", owner: "ann", code: "classified" };
const id = { type: () => ID };

class Sealed extends Error {
  owner = "ann";
}

async function* once() {
  yield row;
}

function subgraphOf(hide) {
  const isOwner = (rows, { user }) => rows.map(({ owner }) => owner === user);
  const Node = S.describeInterface("Node").field("id", id);
  const Vault = S.describeObject("Vault")
    .implements(() => Node)
    .key("id")
    .field("code", { type: () => String })
    .rowGuard(isOwner, { hide })
    .resolveReference(() => [row], { batch: true });
  const Asset = S.describeUnion("Asset").members(() => [Vault]);
  const Result = S.describeResult(Vault, { errors: [Sealed] });
  const Vaults = S.describeConnection(Vault, { cursor: { code: "string" } });
  const field = (type, value) => ({ type: () => type, nullable: true, resolve: () => value });
  const Item = S.describeObject("Item")
    .field("joined", { type: () => Vault, nullable: true })
    .field("foreign", { type: () => Vault, nullable: true, foreignKey: "id" })
    .batchField("batched", { ...field(Vault, [row]), roots: "id", match: "id" })
    .field("list", { ...field([Vault], [row]), nullable: "items" })
    .field("page", { ...field(Vaults, [row]), args: { page: Vaults.page } })
    .field("node", field(Node, row))
    .field("asset", field(Asset, row))
    .field("result", field(Result, row))
    .field("failure", field(Result, new Sealed("classified")));
  const withRoots = (root, more = {}) =>
    root
      .field("item", { ...field(Item, { id: "1", joined: row }), ...more })
      .field("vault", { ...field(Vault, row), ...more });
  const types = [
    withRoots(S.describeQuery()),
    withRoots(S.describeMutation()),
    withRoots(S.describeSubscription(), { subscribe: once }),
    S.describeObject(Sealed).rowGuard(isOwner, { hide }),
  ];
  return S.buildSubgraph({ name: "vaults", types });
}

const code = "{ ... on Vault { code } }";
const inItem = {
  ...Object.fromEntries(
    ["joined", "foreign", "batched", "list", "node", "asset", "result"].map((it) => [it, code]),
  ),
  page: "{ edges { cursor node { code } } nodes { code } pageInfo { endCursor } }",
  failure: "{ ... on Sealed { message } }",
};
const ofItem = `item { ${Object.entries(inItem).flat().join(" ")} }`;
const entities = `_entities(representations: [{ __typename: "Vault", id: 1 }]) ${code}`;
const emptyPage = { edges: [], nodes: [], pageInfo: { endCursor: null } };
const subgraphs = { false: subgraphOf(false), true: subgraphOf(true) };

describe.each(everyRoute)("$name", ({ name, type, serve }) => {
  const tiers = name.startsWith("graphql-js") ? [false] : [true, false];
  const cases = tiers.flatMap((compile) => [false, true].map((hide) => [compile, hide]));

  test.each(cases)(
    "with compile: %s and hide: %s, only its owner gets a row",
    async (compile, hide) => {
      const send = await serve(await subgraphs[hide], {}, { compile });
      const generated = jest.spyOn(globalThis, "Function");
      afterTest(() => generated.mockRestore());
      const nulls = Object.fromEntries(Object.keys(inItem).map((it) => [it, null]));
      const requests = [
        [
          ofItem,
          { item: { ...nulls, list: hide ? [] : [null], page: hide ? emptyPage : null } },
          9,
          10,
        ],
        [`vault ${code}`, { vault: null }, 1, 1],
        ...(type === "query" ? [[entities, { _entities: [null] }, 1, 1]] : []),
      ];
      for (const [fields, refused, places, secrets] of requests) {
        // The owner goes first, so whatever is cached or compiled was made for one who may see it.
        for (let run = 0; run < (compile ? 3 : 1); run++) {
          const shown = await send(fields, { authorization: "ann" }).result;
          expect([shown.errors, JSON.stringify(shown).split("classified").length - 1]).toEqual([
            undefined,
            secrets,
          ]);
        }
        for (const headers of [{ authorization: "bob" }, {}]) {
          const { data, errors = [] } = await send(fields, headers).result;
          expect(data).toEqual(refused);
          expect(errors.map(({ extensions }) => extensions.code)).toEqual(
            Array(hide ? 0 : places).fill("FORBIDDEN"),
          );
        }
      }
      expect(generated.mock.calls.flat().some((text) => text.includes("code"))).toBe(compile);
    },
  );
});
