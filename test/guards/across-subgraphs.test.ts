// Generated pairs of subgraphs behind a real gateway: what leaks there, composition has warned of.
import { buildSubgraph, describeInterface, describeObject, describeQuery } from "subgraft";
import { testSupergraph } from "subgraft/testing";
import { ID } from "type-graphql";
import { Dice } from "../execution/dice";
import { allGrants, callersRefusedBy, enforcement, guardKinds, secret, seeds } from "./guard-kinds";

const text = { type: () => String, nullable: true };
const row = () => ({ __typename: "User", id: secret, email: secret });
const keyed = (type, key = {}) => type.key("id", key).field("id", { type: () => ID });
const query = (name, type, options = {}) =>
  describeQuery().field(name, { type: () => type, nullable: true, resolve: row, ...options });

/** How the second subgraph comes to serve the secret. `guard` is its own, and may be empty. */
const copies = {
  provides: (guard) => {
    const User = keyed(describeObject("User")).field("email", { ...text, external: true });
    return query("author", User, { provides: "email", ...guard });
  },
  shareable: (guard) => serving("User", { shareable: true, ...guard }),
  override: (guard) => serving("User", { override: "owner", ...guard }),
  interfaceObject: (guard) => serving("Person", { shareable: true, ...guard }),
  key: (guard) => {
    const User = describeObject("User").key("email", { resolvable: false }).field("email", text);
    return query("author", User, guard);
  },
};

function serving(name, options) {
  const type = keyed(describeObject(name)).field("email", { ...text, ...options });
  if (name === "Person") type.interfaceObject();
  return query(
    "author",
    type.resolveReference(() => ({ id: secret, email: secret })),
  );
}

function owner(guard, isOnType, copy) {
  const Person = keyed(describeInterface("Person")).field("email", text).resolveReference(row);
  const User = keyed(describeObject("User")).resolveReference(row);
  User.field("email", { ...text, shareable: true, ...(!isOnType && guard.options) });
  if (isOnType) guard.describe(User);
  if (copy === "key") User.key("email");
  if (copy === "interfaceObject") User.implements(() => Person);
  return query("user", User);
}

const logger = { ...console, warn() {} };
const context = ({ req }) => ({ grants: JSON.parse(req.headers.authorization) });

/** Tells whether the caller with these grants finds the secret. */
const readerOf = (graph, fields) => async (grants) => {
  const headers = { authorization: JSON.stringify(grants) };
  const reply = await graph.execute(`{ user { ${fields} } author { ${fields} } }`, { headers });
  return JSON.stringify(reply).includes(secret);
};

test.each(seeds(15))("seed %i: the secret leaks if and only if there is a hint", async (seed) => {
  const dice = new Dice(`across ${seed}`);
  const copy = Object.keys(copies)[seed % Object.keys(copies).length];
  const draw = () => dice.pick(Object.values(guardKinds))(dice.pick(allGrants));
  const guard = draw();
  const other = dice.pick([{}, {}, guard, draw()]);
  const isOnType = "describe" in guard && dice.chance(40);
  const fields = isOnType && copy !== "key" ? "id email" : "email";
  const types = {
    owner: owner(guard, isOnType, copy),
    copy: copies[copy](other.options ?? {}),
  };
  const members = Object.entries(types).map(([name, root]) => {
    const options = { name, types: [root], ...enforcement, printAccessDirectives: dice.chance(50) };
    return { subgraph: buildSubgraph(options), serverOptions: { context, logger } };
  });
  const graph = await testSupergraph(members, { logger });
  const reads = readerOf(graph, fields);

  expect(await reads(allGrants)).toBe(true);
  const leaks = (await Promise.all(callersRefusedBy(guard).map(reads))).includes(true);
  const isHinted = graph.supergraph.hints.some(
    ({ code, subgraphs }) => code === "INCONSISTENT_GUARD" && subgraphs[0] === "copy",
  );
  // Here a role, a scope and a policy of one name go together, which composition cannot know.
  const isUnknowable = other !== guard && other.grant !== undefined && other.grant === guard.grant;
  if (leaks || !isUnknowable) expect(isHinted).toBe(leaks);
  await graph.stop();
});

test.each(Object.keys(copies))(
  "a gateway that enforces the guard closes the way by %s",
  async (copy) => {
    const guard = guardKinds.scope("first");
    const subgraphs = Object.entries({
      owner: owner(guard, false, copy),
      copy: copies[copy]({}),
    }).map(([name, root]) => buildSubgraph({ name, types: [root], access: "gateway" }));
    const access = (source) => enforcement.access(context(source));
    const graph = await testSupergraph(subgraphs, { access });
    const reads = readerOf(graph, "email");
    expect(await Promise.all([allGrants, ...callersRefusedBy(guard)].map(reads))).toEqual([
      true,
      false,
      false,
    ]);
    expect(graph.supergraph.hints.map(({ code }) => code)).not.toContain("INCONSISTENT_GUARD");
    await graph.stop();
  },
);
