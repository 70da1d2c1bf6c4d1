// Asks a handler through each adapter, prints the answers, and lives on for what may fail later.
import { setTimeout as sleep } from "node:timers/promises";
import awsLambdaFastify from "@fastify/aws-lambda";
import Fastify from "fastify";
import serverless from "serverless-http";
import { mountOnFastify } from "../../docs/examples/server/fastify";
import { createHandler } from "../../src/server";
import { entitiesQuery, representations, shop } from "../server/shop";

const headers = { "content-type": "application/json" };
const inLambda = (lambda) => (body) =>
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
  inject(handler) {
    const app = fastifyWith(handler);
    return (payload) => app.inject({ method: "POST", url: "/shop", headers, payload });
  },
};

async function main() {
  const answers = {};
  for (const [name, mount] of Object.entries(adapters)) {
    const signals = [];
    const context = ({ signal }) => (signals.push(signal), {});
    const plugins = process.argv.includes("apollo") ? [{}] : [];
    const handler = await createHandler(shop(), {
      plugins,
      context,
      limits: { inFlightRequests: 1 },
    });
    const send = mount(handler);
    const ask = async (payload) => {
      const { statusCode, body } = await send(JSON.stringify(payload));
      return [statusCode, JSON.parse(body).data ?? null];
    };
    answers[name] = {
      small: await ask({ query: "{ product { name } }" }),
      invalid: await ask({ query: "{ nope }" }),
      large: await ask({ query: entitiesQuery, variables: { r: representations(5000) } }),
      aborted: signals.some(({ aborted }) => aborted),
    };
    await handler.stop();
  }
  console.log(JSON.stringify(answers));
  await sleep(6000);
}

void main();
