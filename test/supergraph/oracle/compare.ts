import { graphqlSync } from "graphql";
import { CompositionError } from "subgraft/supergraph";
import { testSupergraph } from "subgraft/testing";
import { randomModel } from "./model";
import { subgraphOf, wholeSchema } from "./resolvers";
import { spread } from "./subgraph-sdl";

/** The first graph that composes, of those that follow from the seed. */
export async function randomSupergraph(seed) {
  for (let attempt = 0; ; attempt++) {
    const model = randomModel(`${seed}.${attempt}`);
    const world = { log: [], isLabelOn: false };
    const subgraphs = model.subgraphs.map((name) => subgraphOf(model, world, spread(model, name)));
    const logged = [];
    const logger = { debug() {}, info() {}, warn() {}, error: (line) => logged.push(line) };
    try {
      const graph = await testSupergraph(subgraphs, {
        logger,
        overrideLabels: () => (world.isLabelOn ? ["beta"] : []),
        planningTimeoutMs: 60_000,
      });
      const whole = wholeSchema(model, world, graph.supergraph.apiSchema);
      const lenient = wholeSchema(model, world, graph.supergraph.apiSchema, { allNullable: true });
      return { graph, whole, lenient, world, subgraphs, logged, attempt };
    } catch (error) {
      if (!(error instanceof CompositionError) || attempt === 50) throw error;
    }
  }
}

/** Runs an operation both ways. `difference` says how the gateway's answer is not the right one. */
export async function compare({ graph, whole, lenient, world }, { query, variables }) {
  const run = (schema) => {
    world.log = [];
    const result = graphqlSync({ schema, source: query, variableValues: variables });
    return { ...result, log: world.log };
  };
  const [expected, all] = [run(whole), run(lenient)];
  world.log = [];
  const actual = await graph.execute(query, { variables });
  return { expected, actual, difference: findDifference(expected, actual, all, world.log) };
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
