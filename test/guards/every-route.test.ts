// Puts guards in generated subgraphs, and asks for the secret by every route.
import { createSourceEventStream, execute, parse } from "graphql";
import { getMetadataStorage } from "type-graphql";
import { tiersOf } from "../execution/compare";
import { Dice } from "../execution/dice";
import { build } from "../support/subgraphs";
import {
  allGrants,
  callersRefusedBy,
  enforcement,
  guardKinds,
  rowGuardKinds,
  secret,
  seeds,
} from "./guard-kinds";
import { accepts, classHierarchy, descriptorHierarchy } from "./hierarchies";

/** A guard that cannot work where it stands is refused. Nothing else may fail a build. */
const refusals = ["DECORATOR_OUTSIDE_SCHEMA", "DIRECTIVE_MISPLACED", "GUARD_CONFLICT"];

const rowPlaces = /^(interface|base|middle|item) class$|^(interface )?descriptor$/;

const entities = (type, field) =>
  `{ _entities(representations: [{ __typename: "${type}", id: "1" }]) { ... on Item { ${field} } } }`;

const routes = {
  query: (field) => `{ item { ${field} } }`,
  alias: (field) => `{ other: item { id: ${field} } }`,
  interface: (field) => `{ node { ${field} } }`,
  implementation: (field) => `{ node { ...F } } fragment F on Item { ${field} }`,
  union: (field) => `{ hit { ... on Item { ${field} } } }`,
  subscription: (field) => `subscription { changed { ${field} } }`,
  "foreign key": (field) => `{ link { item { ${field} } } }`,
  "foreign key to interface": (field) => `{ link { node { ... on Item { ${field} } } } }`,
  entities: (field) => entities("Item", field),
  "entities by interface": (field) => entities("Node", field),
};

const requests = ["secret", "second"].flatMap((field) =>
  Object.entries(routes).map(([route, text]) => ({ route, field, document: parse(text(field)) })),
);

/** Every request that the schema allows. */
function requestsTo({ schema, sdl }) {
  const linksToNode = "node" in schema.getType("Link").getFields();
  const hasInterfaceKey = /interface Node[^{]*@key/.test(sdl);
  return requests.filter(
    ({ route, field }) =>
      field in schema.getType(route === "interface" ? "Node" : "Item").getFields() &&
      (linksToNode || route !== "foreign key to interface") &&
      (hasInterfaceKey || route !== "entities by interface"),
  );
}

/** As the server does it: the source of a subscription's events, then the executor for each. */
async function ask(schema, executor, { route, document }, grants) {
  const request = { document, contextValue: { grants } };
  if (route !== "subscription") return JSON.stringify(await executor(request));
  const events = await createSourceEventStream({ ...request, schema });
  if (!(Symbol.asyncIterator in events)) return JSON.stringify(events);
  const results = [];
  for await (const rootValue of events) results.push(await executor({ ...request, rootValue }));
  return JSON.stringify(results);
}

/** A first pass finds the places that this seed has, and a second puts one or two guards in them. */
function generate(hierarchy, seed, withRowGuard) {
  const places = new Map();
  hierarchy(new Dice(`shape ${seed}`), (place, takes) => void places.set(place, takes));
  getMetadataStorage().clear();
  const dice = new Dice(`guards ${seed}`);
  const guards = new Map();
  for (const grant of allGrants.slice(0, dice.chance(60) ? 1 : 2)) {
    const isRowGuard = withRowGuard && (guards.size === 0 || dice.chance(30));
    const open = [...places].filter(([name]) => !guards.get(name)?.isRowGuard);
    const ofRows = [...places].filter(([name]) => rowPlaces.test(name));
    const [place, takes] = dice.pick(isRowGuard ? ofRows : open);
    const kinds = Object.entries(isRowGuard ? rowGuardKinds : guardKinds).map(([kind, make]) => ({
      kind,
      ...make(grant),
    }));
    guards.set(place, dice.pick(kinds.filter(accepts[takes])));
  }
  const options = {
    ...hierarchy(new Dice(`shape ${seed}`), (place) => guards.get(place)),
    ...enforcement,
    ...(dice.chance(25) && { printAccessDirectives: false }),
    ...(dice.chance(25) && { authMode: "null" }),
    ...(dice.chance(25) && { globalMiddlewares: [async (_, next) => next()] }),
  };
  return { guards, options };
}

/**
 * As type-graphql documents, the `@Authorized` of a member takes the place of that of a class.
 * So does that of an override.
 */
function isReplaced(place, guards) {
  const subjectOf = (name) => /^(root|reference)/.exec(name)?.[0] ?? "field";
  const authorized = [...guards.keys()].filter((name) => accepts.authorized(guards.get(name)));
  const isClass = (name) => name.endsWith("class");
  const depthOf = (name) =>
    ["interface field", "base field", "middle field", "item field"].indexOf(name);
  if (depthOf(place) >= 0 && authorized.includes(place))
    return authorized.some((other) => depthOf(other) > depthOf(place));
  return (
    isClass(place) &&
    authorized.includes(place) &&
    authorized.some((other) => !isClass(other) && subjectOf(other) === subjectOf(place))
  );
}

async function check(hierarchy, seed, withRowGuard, outcome) {
  const { guards, options } = generate(hierarchy, seed, withRowGuard);
  const label = `seed ${seed} (${[...guards].map(([place, { kind }]) => `${kind} on ${place}`).join(", ")})`;
  const subgraph = await build(options).catch((error) => {
    if (!error.problems?.every(({ code }) => refusals.includes(code)))
      outcome.failures.push(`${label}: ${error.message}`);
  });
  if (!subgraph) return;
  outcome.built++;
  for (const [place, { isRowGuard = false }] of guards)
    if (isRowGuard === withRowGuard) outcome.places.add(place);

  const { schema, warnings } = subgraph;
  const warned = warnings
    .filter(({ code }) => code !== "FIELD_DECLARED_TWICE")
    .map(({ coordinate }) => coordinate);
  const tiers = { "graphql-js": (request) => execute({ ...request, schema }), ...tiersOf(schema) };
  for (const request of requestsTo(subgraph)) {
    const { route, field } = request;
    const isByKey = route.startsWith("entities");
    const isLoaded = isByKey || route.startsWith("foreign key");
    const isWarned = warned.includes(`Item.${field}`) || (isLoaded && warned.includes("Item"));
    const refused = [...guards]
      .filter(([place]) => !isReplaced(place, guards))
      .filter(([place]) => isLoaded || !place.startsWith("reference resolver"))
      .flatMap(([, guard]) => (isWarned && !guard.isRowGuard ? [] : callersRefusedBy(guard)));
    if (refused.length > 0) outcome.routes.add(`${route} ${field}`);
    for (const [tier, executor] of Object.entries(tiers)) {
      const fail = (what) =>
        outcome.failures.push(`${label}: ${field} by ${route} on ${tier} ${what}`);
      // The caller who may read goes first, so that anything that is kept would show.
      const granted = await ask(schema, executor, request, allGrants);
      if (!granted.includes(secret)) return fail(`is withheld: ${granted}`);
      for (const grants of refused) {
        const reply = await ask(schema, executor, request, grants);
        if (reply.includes(secret)) return fail(`reaches ${grants ?? "an anonymous caller"}`);
      }
    }
  }
}

test.each([
  ["classes", classHierarchy, false, 200, 16, 10],
  ["descriptors", descriptorHierarchy, false, 40, 9, 9],
  ["classes with a row guard", classHierarchy, true, 80, 5, 10],
  ["descriptors with a row guard", descriptorHierarchy, true, 30, 2, 9],
])(
  "%s: no route gives the secret to a refused caller, unless the build warned",
  async (_, hierarchy, withRowGuard, usualRuns, placeCount, routeCount) => {
    const outcome = { built: 0, failures: [], places: new Set(), routes: new Set() };
    const all = seeds(usualRuns);
    for (const seed of all) await check(hierarchy, seed, withRowGuard, outcome);
    expect(outcome.failures).toEqual([]);
    if (all.length < usualRuns) return;
    expect(outcome.built).toBeGreaterThan(all.length / 2);
    expect(outcome.places.size).toBe(placeCount);
    expect(outcome.routes.size).toBe(routeCount * 2);
  },
  3_600_000,
);
