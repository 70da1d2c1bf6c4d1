// Serves with the default limits, in a process of its own. The argument is "people", "scores", or
// "gateway" and the URLs of those two. It prints its URL, and stops when a line comes in.
import "reflect-metadata";
import { EventEmitter, on, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { GraphQLError } from "graphql";
import { ID, Int } from "type-graphql";
import {
  buildSubgraph,
  describeMutation,
  describeObject,
  describeQuery,
  describeSubscription,
} from "../../src";
import { serveSubgraph } from "../../src/server";

const range = (length) => Array.from({ length }, (_, index) => index);
const ten = (first) => range(10).map((index) => ({ id: String(first * 10 + index) }));
const text = (options) => ({ type: () => String, nullable: true, ...options });
const bus = new EventEmitter().setMaxListeners(0);

function people() {
  const user = describeObject("User")
    .key("id")
    .field("id", { type: () => ID })
    .field("friends", { type: () => [user], resolve: ({ id }) => ten(id) })
    .field("laterFriends", { type: () => [user], resolve: async ({ id }) => ten(id) })
    .field("slow", text({ resolve: () => sleep(1000, "done") }))
    .field("crash", text({ resolve: ({ id }) => Promise.reject(new Error(`No row ${id}`)) }))
    .resolveReference((users) => users, { batch: true });
  for (const n of range(10)) {
    user.field(`plain${n}`, text({ resolve: ({ id }) => `${id}.${n}` }));
    user.field(`later${n}`, text({ resolve: async ({ id }) => `${id}.${n}` }));
    user.field(`guarded${n}`, text({ authenticated: true }));
    user.field(`refused${n}`, text({ resolve: () => Promise.reject(new GraphQLError("No")) }));
  }
  const count = { type: () => Int };
  const query = describeQuery()
    .field("users", { type: () => [user], resolve: () => ten(0) })
    .field("many", {
      type: () => [user],
      args: { count },
      resolve: (_, args) => range(args.count).map((id) => ({ id: String(id) })),
    })
    .field(
      "wait",
      text({ args: { ms: count, text: text() }, resolve: (_, { ms }) => sleep(ms, "done") }),
    )
    .field("echo", text({ args: { text: text() }, resolve: (_, args) => args.text }));
  const mutation = describeMutation().field("publish", {
    type: () => Int,
    args: { count },
    resolve(_, args) {
      for (const n of range(args.count)) bus.emit("news", Buffer.alloc(2000, `${n} `).toString());
      return bus.listenerCount("news");
    },
  });
  const subscription = describeSubscription()
    .field("news", text({ subscribe: () => on(bus, "news"), resolve: ([news]) => news }))
    .field(
      "page",
      text({ subscribe: () => on(bus, "news"), resolve: ([news]) => news.repeat(15) }),
    );
  const fillers = range(500).map((n) => {
    const type = describeObject(`Filler${n}`);
    for (const field of range(8)) type.field(`field${field}`, text());
    return type;
  });
  const types = [query, mutation, subscription, ...fillers];
  return buildSubgraph({ name: "people", types, access: async () => null });
}

function scores() {
  const user = describeObject("User")
    .key("id")
    .field("id", { type: () => ID })
    .field("score", { type: () => Int, resolve: ({ id }) => id.length });
  return buildSubgraph({ name: "scores", types: [user] });
}

async function start([role, ...rest]) {
  if (role !== "gateway") {
    const subgraph = await { people, scores }[role]();
    const compile = !rest.includes("interpreted");
    const plugins = rest.includes("apollo") ? [{}] : [];
    const drainTimeoutMs = rest.includes("hasty") ? 500 : undefined;
    return serveSubgraph(subgraph, {
      port: 0,
      introspection: true,
      compile,
      plugins,
      drainTimeoutMs,
      ...(rest.includes("secret") && { gatewaySecret: "sesame" }),
    });
  }
  const { composeSupergraph, serveGateway } = await import("../../src/supergraph");
  const built = [await people(), await scores()];
  const sources = built.map(({ name, sdl }, index) => ({ name, sdl, url: rest[index] }));
  return serveGateway(await composeSupergraph(sources), {
    port: 0,
    introspection: true,
    // The one limit that is not the default, since a busy machine would reach it.
    subgraphTimeoutMs: 300_000,
  });
}

async function main() {
  const server = await start(process.argv.slice(2));
  console.log(server.url);
  await once(process.stdin, "data");
  await server.stop();
  process.exit(0);
}

void main();
