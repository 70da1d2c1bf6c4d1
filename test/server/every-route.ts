// Every way by which an operation reaches a subgraph, and one subgraph to send it to.
import { AsyncLocalStorage } from "node:async_hooks";
import { createServer } from "node:http";
import { getRequestListener } from "@hono/node-server";
import {
  Authorized,
  Ctx,
  Field,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Subscription,
} from "type-graphql";
import { BatchResolver, buildSubgraph, Roots } from "subgraft";
import { createFetchHandler, createHandler } from "subgraft/server";
import {
  afterTest,
  collect,
  connect,
  fakeLogger,
  listenOn,
  persisted,
  post,
  request,
} from "./clients";
import { transports } from "./subscribers";

/** Holds the `x-tenant` of the request that the host is handing over. */
export const tenants = new AsyncLocalStorage();

@ObjectType()
class Item {
  @Field(() => String) id: string;
  @Field(() => String, { nullable: true }) value(@Ctx() { hooks }) {
    return hooks.value?.();
  }
  @Field(() => [String], { nullable: true }) values(@Ctx() { hooks }) {
    return hooks.values?.();
  }
  @Field(() => String, { nullable: true }) user(@Ctx() { user }) {
    return user;
  }
  @Authorized() @Field(() => String, { nullable: true }) secret: string;
}

const item = { id: "1", secret: "hunter2" };

@Resolver(() => Item)
class Items {
  @Query(() => Item) item() {
    return item;
  }
  @Mutation(() => Item, { name: "item" }) change() {
    return item;
  }
  @Mutation(() => String, { nullable: true }) write(@Ctx() { hooks }) {
    return hooks.write();
  }
  @Subscription(() => Item, {
    name: "item",
    subscribe: ({ context }) => context.hooks.source?.() ?? once(),
  })
  changed() {
    return item;
  }
  @BatchResolver(() => String, { nullable: true }) batched(@Roots() roots, @Ctx() { hooks }) {
    return roots.map(() => hooks.batch?.());
  }
}

async function* once() {
  yield 1;
}

let built;
export const items = () =>
  (built ??= buildSubgraph({
    name: "items",
    resolvers: [Items],
    authChecker: ({ context }) => !!context.user,
  }));

const trace = { "apollo-federation-include-trace": "ftv1" };

/** `send` gives `{ result, leave }`. The result is the first, without the extensions of a trace. */
const overHttp =
  (ask, options = {}) =>
  async () => ({
    options,
    send(url, query, headers) {
      const controller = new AbortController();
      const result = ask(url, query, headers, { signal: controller.signal }).then(
        ({ body: { extensions, ...rest } }) => rest,
        () => "left",
      );
      return { result, leave: () => controller.abort() };
    },
  });

const get = (url, query, headers, init) =>
  request(`${url}?${new URLSearchParams({ query })}`, {
    headers: { "apollo-require-preflight": "1", ...headers },
    ...init,
  });
const postHashed = (url, query, ...rest) =>
  post(url, { query, extensions: persisted(query) }, ...rest);
const postTraced = (url, query, headers, init) => post(url, query, { ...headers, ...trace }, init);

const streamed = (name) => async () => {
  const { subscribe, options } = await transports[name]();
  return {
    options,
    send(url, query, headers) {
      const { next, leave } = subscribe(url, { query }, headers);
      return { result: next(), leave };
    },
  };
};

const overSocket = async () => ({
  options: {},
  send(url, query, headers) {
    const client = connect(url, { headers });
    return {
      result: collect(client, query).then(
        ([first]) => first,
        () => "left",
      ),
      leave: () => client.terminate(),
    };
  },
});

const onGraphqlJs = { compile: false, limits: { resultValues: Infinity } };

const routes = [
  ["POST", "query", overHttp(post)],
  ["a mutation", "mutation", overHttp(post)],
  ["GET", "query", overHttp(get)],
  ["a persisted query", "query", overHttp(postHashed)],
  ["a trace", "query", overHttp(postTraced)],
  ["a traced mutation", "mutation", overHttp(postTraced)],
  ["a plugin", "query", overHttp(post, { plugins: [{}] })],
  ["a plugin by GET", "query", overHttp(get, { plugins: [{}] })],
  ["a plugin's persisted query", "query", overHttp(postHashed, { plugins: [{}] })],
  ["graphql-js", "query", overHttp(post, onGraphqlJs)],
  ["a query by SSE", "query", streamed("SSE by POST")],
  ["a query by WebSocket", "query", overSocket],
  ...Object.keys(transports).map((name) => [
    `a subscription by ${name}`,
    "subscription",
    streamed(name),
  ]),
];

const hosts = {
  async node(subgraph, options) {
    const handler = await createHandler(subgraph, options);
    const inTenant =
      (serve) =>
      (req, ...rest) =>
        tenants.run(req.headers["x-tenant"], serve, req, ...rest);
    const url = await listenOn(
      createServer(inTenant(handler)).on("upgrade", inTenant(handler.upgrade)),
    );
    afterTest(handler.stop);
    return url;
  },
  async Fetch(subgraph, options) {
    const handler = await createFetchHandler(subgraph, options);
    const fetch = (request) => tenants.run(request.headers.get("x-tenant"), handler, request);
    const url = await listenOn(
      createServer(getRequestListener(fetch, { overrideGlobalObjects: false })),
    );
    afterTest(handler.stop);
    return url;
  },
};

/**
 * `start(hooks, options)` serves the subgraph, whose resolvers call the hooks, and gives `send(fields, headers)`.
 * `serve(subgraph, hooks, options)` does so for another subgraph, and its `send` takes root fields.
 */
export const everyRoute = Object.entries(hosts).flatMap(([host, serve]) =>
  routes
    .filter(([name]) => host === "node" || !/websocket/i.test(name))
    .map(([name, type, prepare]) => {
      async function serveAny(subgraph, hooks = {}, { limits, plugins = [], ...more } = {}) {
        const { options, send } = await prepare();
        const url = await serve(subgraph, {
          logger: fakeLogger(),
          drainTimeoutMs: 50,
          async context(source) {
            // A WebSocket's context is made once more, for the connection.
            const isConnecting = /websocket/i.test(name) && !sockets.has(source.req);
            sockets.add(source.req);
            if (!isConnecting) await hooks.context?.(source);
            return { hooks, user: source.req.headers.authorization };
          },
          ...options,
          ...more,
          plugins: options.plugins ? [...options.plugins, ...plugins] : [],
          limits: { ...options.limits, ...limits },
        });
        return (fields, headers = {}) => send(url, `${type} Named { ${fields} }`, headers);
      }
      async function start(hooks = {}, options = {}) {
        const send = await serveAny(await items(), hooks, options);
        return (fields, headers = {}) => send(`item { ${fields} }`, headers);
      }
      return { name: `${name}, on ${host}`, type, start, serve: serveAny };
    }),
);

const sockets = new WeakSet();
