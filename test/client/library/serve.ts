import { EventEmitter, on } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSchema, GraphQLError } from "graphql";
import { serveSubgraph } from "subgraft/server";
import { composeSupergraph, serveGateway } from "subgraft/supergraph";
import { eventually } from "../../cli/eventually";

export const sdl = readFileSync(join(__dirname, "schema.graphql"), "utf8");
export const day = (number) => `2024-01-0${number}T00:00:00.000Z`;
export const composeLibrary = (url = "http://127.0.0.1:1/graphql") =>
  composeSupergraph([{ name: "library", sdl, url }]);

const book = {
  __typename: "Book",
  id: "1",
  title: "Dune",
  addedAt: day(1),
  isbn: "0441013597",
  format: "PAPER",
  words: "9007199254740993",
  loans: [[day(2), null], []],
  printedAt: day(3),
  shelves: [[1, 2]],
  notes: { addedAt: day(4) },
  sequel: { id: "2", addedAt: day(5), words: 7 },
  broken: () => new GraphQLError("The page is torn.", { extensions: { code: "TORN" } }),
};
const film = { __typename: "Film", id: "3", addedAt: day(6), seenAt: 86_400_000, shotAt: day(7) };

/** The library behind a gateway. Its scalars pass JSON as it is, so tests see what was sent. */
export async function serveLibrary() {
  const feed = new EventEmitter();
  const loans = [];
  const schema = buildSchema(sdl, { assumeValid: true });
  const resolvers = {
    book: (_, { id }) => (id === "1" ? book : null),
    items: () => [book, film],
    hits: () => [book, null, film],
    echo: (_, args, { authorization }) => ({ ...args, authorization }),
    lend: (_, { id }) => loans.push(id),
    added: ([event]) => ({ ...book, ...event }),
  };
  for (const root of ["Query", "Mutation", "Subscription"]) {
    for (const field of Object.values(schema.getType(root).getFields())) {
      field.resolve = resolvers[field.name];
    }
  }
  const subscribers = [];
  schema.getSubscriptionType().getFields().added.subscribe = (_, args, { authorization }) => {
    subscribers.push({ ...args, authorization });
    return on(feed, "added", { close: ["end"] });
  };

  const quiet = { port: 0, stopOnSignals: false };
  const subgraph = await serveSubgraph(
    { name: "library", schema, sdl, locate: () => undefined },
    {
      ...quiet,
      context({ req: { headers } }) {
        if (headers.authorization === "expired") throw new GraphQLError("Sign in again.");
        return { authorization: headers.authorization };
      },
    },
  );
  const supergraph = await composeLibrary(subgraph.url);
  const startGateway = (options) => serveGateway(supergraph, { ...quiet, ...options });
  const gateway = await startGateway();
  return {
    url: gateway.url,
    subgraphUrl: subgraph.url,
    startGateway,
    loans,
    subscribers,
    publish: (event) => feed.emit("added", event),
    end: () => feed.emit("end"),
    untilListening: (count) => eventually(() => expect(feed.listenerCount("added")).toBe(count)),
    stop: () => gateway.stop().finally(subgraph.stop),
  };
}
