import { graphqlSync } from "graphql";
import { CompositionError } from "subgraft/supergraph";
import { testSupergraph } from "subgraft/testing";
import { Declarations } from "./declarations";
import { randomModel } from "./model";
import { subgraphOf, wholeSchema } from "./resolvers";
import { spread } from "./subgraph-sdl";

/** Gives the subgraphs data, and serves it both through the gateway and from one schema. */
export async function serveBothWays(sources) {
  const declared = new Declarations(sources);
  const world = { seed: "", log: [], isLabelOn: false, given: new Map() };
  const subgraphs = sources.map((source) => subgraphOf(declared, world, source));
  const logged = [];
  const logger = { debug() {}, info() {}, warn() {}, error: (line) => logged.push(line) };
  const overrideLabels = () => (world.isLabelOn ? ["beta"] : []);
  const graph = await testSupergraph(subgraphs, {
    logger,
    overrideLabels,
    planningTimeoutMs: 60_000,
  });
  const whole = wholeSchema(declared, world, graph.supergraph.apiSchema);
  const lenient = wholeSchema(declared, world, graph.supergraph.apiSchema, { allNullable: true });
  return { graph, whole, lenient, world, sources, logged };
}

/** The first graph that composes, of those that follow from the seed. */
export async function randomSupergraph(seed) {
  for (let attempt = 0; ; attempt++) {
    const model = randomModel(`${seed}.${attempt}`);
    try {
      return await serveBothWays(model.subgraphs.map((name) => spread(model, name)));
    } catch (error) {
      if (!(error instanceof CompositionError) || attempt === 50) throw error;
    }
  }
}

/**
 * Runs an operation both ways. `difference` says how the gateway's answer is not the right one.
 * `isUndecided` says that none is right: two copies of a field gave different types for one value.
 */
export async function compare(
  { graph, whole, lenient, world },
  { query, variables, seed, isLabelOn },
) {
  Object.assign(world, { seed, isLabelOn, log: [], given: new Map() });
  const actual = await graph.execute(query, { variables });
  const { log } = world;
  if (actual.errors?.some(({ extensions }) => extensions?.code === "FIELD_NOT_FETCHED"))
    return { actual, difference: "a field that was not fetched" };
  if ([...world.given.values()].some((types) => types.size > 1))
    return { actual, isUndecided: true };
  const run = (schema) => {
    world.log = [];
    const result = graphqlSync({ schema, source: query, variableValues: variables });
    return { ...result, log: world.log };
  };
  const [expected, all] = [run(whole), run(lenient)];
  return { expected, actual, difference: findDifference(expected, actual, all, log) };
}

function findDifference(expected, actual, all, log) {
  if (JSON.stringify(actual.data) !== JSON.stringify(expected.data)) return "the data";
  if (log.join() !== expected.log.join()) return "the mutations that ran";
  const pathsOf = ({ errors = [] }) => errors.map(({ path }) => path?.join("."));
  const given = pathsOf(actual);
  if (new Set(given).size < given.length) return "an error that is told twice";
  const possible = new Set(pathsOf(all));
  if (given.some((path) => !possible.has(path))) return "an error where there is none";

  // Under a null, GraphQL lets an executor stop at any one of the errors that cause it.
  const nullsOf = ({ errors = [] }) =>
    [...new Set(errors.map(({ path }) => nullOn(expected.data, path)))].sort().join();
  return nullsOf(actual) === nullsOf(expected) ? undefined : "a missing error";
}

function nullOn(data, path) {
  let depth = 0;
  for (let value = data; value !== null; depth++) value = value[path[depth]];
  return `.${path.slice(0, depth).join(".")}`;
}
