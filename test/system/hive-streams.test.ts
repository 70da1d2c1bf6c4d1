// Hive Gateway's runtime, with the documented configuration, subscribes to a subgraph.
import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSubgraph, describeQuery, describeSubscription } from "subgraft";
import { composeSupergraph } from "subgraft/supergraph";
import { afterTest, serve } from "../server/clients";
import { transports } from "../server/subscribers";
import { launch, root } from "./services";

test("400 UUIDs reach the subgraph, and 601 Japanese events come back whole", async () => {
  const text = "日本語のイベント".repeat(200);
  const subgraph = await buildSubgraph({
    name: "texts",
    types: [
      describeQuery().field("up", { type: () => Boolean, resolve: () => true }),
      describeSubscription().field("text", {
        type: () => String,
        args: { ids: { type: () => [String] } },
        async *subscribe(_, { ids }) {
          for (let count = 0; count < 601; count++) yield `${ids.length} ${text}`;
        },
        resolve: (event) => event,
      }),
    ],
  });
  const { url } = await serve(subgraph, { gatewaySecret: "sesame" });
  const cwd = mkdtempSync(join(tmpdir(), "subgraft-hive-"));
  afterTest(() => rmSync(cwd, { recursive: true }));
  const { sdl } = await composeSupergraph([{ name: "texts", sdl: subgraph.sdl, url }]);
  writeFileSync(join(cwd, "supergraph.graphql"), sdl);
  const args = ["--import", require.resolve("tsx"), join(root, "test/system/hive-gateway.ts")];
  const gateway = launch(process.execPath, args, { cwd, env: { GATEWAY_SECRET: "sesame" } });
  afterTest(() => gateway.stop("SIGKILL"));
  const [, gatewayUrl] = await gateway.printed(/Serving at (\S+)/);

  const { subscribe } = await transports["SSE by POST"]();
  const results = await subscribe(gatewayUrl, {
    query: "subscription ($ids: [String!]!) { text(ids: $ids) }",
    variables: { ids: Array.from({ length: 400 }, () => randomUUID()) },
  }).results;
  const whole = results.filter(({ data }) => data?.text === `400 ${text}`);
  expect([results.length, whole.length]).toEqual([601, 601]);
});
