// Asks a handler through each adapter, prints the answers, and lives on for what may fail later.
import { setTimeout as sleep } from "node:timers/promises";
import awsLambdaFastify from "@fastify/aws-lambda";
import Fastify from "fastify";
import { Hono } from "hono";
import { handle } from "hono/aws-lambda";
import serverless from "serverless-http";
import { mountOnFastify } from "../../docs/examples/server/fastify";
import { createFetchHandler, createHandler } from "../../src/server";
import { entitiesQuery, representations, shop } from "../server/shop";

const json = { "content-type": "application/json" };

async function* events() {
  yield "one";
}

const inLambda = (lambda) => (body, headers) =>
  lambda(
    { httpMethod: "POST", path: "/shop", headers, body, requestContext: { identity: {} } },
    {},
  );

function fastifyWith(handler) {
  const app = Fastify();
  mountOnFastify(app, new Map([["/shop", handler]]));
  return app;
}

const adapters = {
  "serverless-http": (handler) => inLambda(serverless(handler)),
  "@fastify/aws-lambda": (handler) => inLambda(awsLambdaFastify(fastifyWith(handler))),
  "hono/aws-lambda": (handler) => inLambda(handle(new Hono().all("*", (c) => handler(c.req.raw)))),
  inject(handler) {
    const app = fastifyWith(handler);
    return (payload, headers) => app.inject({ method: "POST", url: "/shop", headers, payload });
  },
};

async function main() {
  const answers = {};
  for (const [name, mount] of Object.entries(adapters)) {
    const signals = [];
    const context = ({ signal }) => (signals.push(signal), { events });
    const plugins = process.argv.includes("apollo") ? [{}] : [];
    const handler = await (name.startsWith("hono") ? createFetchHandler : createHandler)(shop(), {
      plugins,
      context,
      limits: { inFlightRequests: 1 },
    });
    const send = mount(handler);
    const ask = async (payload) => {
      const { statusCode, body } = await send(JSON.stringify(payload), json);
      return [statusCode, JSON.parse(body).data ?? null];
    };
    answers[name] = {
      small: await ask({ query: "{ product { name } }" }),
      invalid: await ask({ query: "{ nope }" }),
      large: await ask({ query: entitiesQuery, variables: { r: representations(5000) } }),
      aborted: signals.some(({ aborted }) => aborted),
    };
    const subscription = JSON.stringify({ query: "subscription { event }" });
    const reply = await send(subscription, { ...json, accept: "text/event-stream" });
    answers[name].stream = reply.isBase64Encoded ? atob(reply.body) : reply.body;
    await handler.stop();
  }
  console.log(JSON.stringify(answers));
  await sleep(6000);
}

void main();
