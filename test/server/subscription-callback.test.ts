import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { ApolloServerPluginSubscriptionCallback } from "@apollo/server/plugin/subscriptionCallback";
import { deferred, fakeLogger, listenOn, post, serve } from "./clients";
import { shop } from "./shop";

/** Subscribes as Apollo Router does, and gives all that is posted back. */
async function callbacksOf(query, events, limits = {}) {
  const posted = [];
  const completed = deferred();
  const router = createServer(async (req, res) => {
    const { action, payload, errors } = await json(req);
    res.writeHead(204).end();
    if (action !== "check") posted.push({ action, payload, errors });
    if (action === "complete") completed.resolve();
  });
  const subscription = {
    callbackUrl: await listenOn(router),
    subscriptionId: "1",
    verifier: "v",
    heartbeatIntervalMs: 0,
  };
  const { url } = await serve(shop(), {
    plugins: [ApolloServerPluginSubscriptionCallback()],
    context: () => ({ events }),
    limits,
    maskErrors: true,
    formatError: ({ message, path }) => ({ message: `${message}!`, path }),
    logger: fakeLogger(),
  });
  await post(url, { query, extensions: { subscription } });
  await completed.promise;
  return posted;
}

const crash = () => {
  throw new Error("hunter2");
};
const masked = (path) => ({ message: "Internal server error!", path });

test("the errors of fields and of the source are masked and formatted", async () => {
  async function* events() {
    yield { id: 1, name: "fine" };
    yield { id: 2, name: crash };
    yield { id: { password: "hunter2" } };
    crash();
  }
  expect(await callbacksOf("subscription { p: product { id name } }", events)).toEqual([
    { action: "next", payload: { data: { p: { id: "1", name: "fine" } } } },
    {
      action: "next",
      payload: { data: { p: { id: "2", name: null } }, errors: [masked(["p", "name"])] },
    },
    { action: "next", payload: { data: { p: null }, errors: [masked(["p", "id"])] } },
    { action: "complete", errors: [masked()] },
  ]);
});

test("so is a failure to subscribe", async () => {
  expect(await callbacksOf("subscription { event }", crash)).toEqual([
    { action: "complete", errors: [masked(["event"])] },
  ]);
});

test.each([
  ["subscription { event nope }", "Cannot query|only one"],
  ["subscription { product { related { id } } }", "limits.depth"],
])("%s starts nothing", async (query, message) => {
  const events = jest.fn();
  expect(await callbacksOf(query, events, { depth: 2 })).toEqual([
    { action: "complete", errors: [{ message: expect.stringMatching(message) }] },
  ]);
  expect(events).not.toHaveBeenCalled();
});
