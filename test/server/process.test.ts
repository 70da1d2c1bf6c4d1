import { fork } from "node:child_process";
import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { Readable } from "node:stream";
import { afterTest, post, request } from "./clients";
import { entitiesQuery, representations } from "./shop";

async function start(...args) {
  const execArgv = ["--max-old-space-size=256", "--import", "tsx"];
  const child = fork(`${__dirname}/served-process.ts`, args, { execArgv });
  afterTest(() => child.kill("SIGKILL"));
  const [url] = await once(child, "message");
  return { child, url };
}

async function sendMegabytes(url, count, headers) {
  const req = httpRequest(url, {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
  });
  Readable.from(Array(count).fill(Buffer.alloc(1e6, " "))).pipe(req);
  const [res] = await once(req, "response");
  const body = JSON.parse(Buffer.concat(await res.toArray()).toString());
  req.on("error", () => {}).destroy();
  return { status: res.statusCode, body };
}

test("under a 256 MB heap, oversized requests are refused and the next is served", async () => {
  const { url } = await start();
  const entities = (r) => post(url, { query: entitiesQuery, variables: { r } });
  const withVariable = (json) =>
    post(
      url,
      {},
      {},
      { body: `{"query":${JSON.stringify(entitiesQuery)},"variables":{"r":${json}}}` },
    );
  const cases = [
    [413, "bodyBytes", () => sendMegabytes(url, 100, { "content-length": 100e6 })],
    [413, "bodyBytes", () => sendMegabytes(url, 100, {})],
    [
      400,
      "depth",
      () => post(url, `{ product ${"{ related ".repeat(10_000)}{ id ${"}".repeat(10_002)}`),
    ],
    [413, "bodyBytes", () => entities(representations(1e6))],
    // The most objects, and the most levels, that fit in the body.
    [400, "representations", () => withVariable(`[${"{},".repeat(1_740_000)}{}]`)],
    [400, "variableDepth", () => withVariable("[".repeat(2_600_000) + "]".repeat(2_600_000))],
  ];
  for (const [expected, limit, send] of cases) {
    const { status, body } = await send();
    expect([status, body.errors[0].extensions.limit]).toEqual([expected, limit]);
    expect((await entities(representations(1))).body).toEqual({
      data: { _entities: [{ id: "0" }] },
    });
  }
});

// On Windows, a process cannot catch SIGTERM.
(process.platform === "win32" ? test.skip : test).each([
  ["ends the process", [], [null, "SIGTERM"]],
  ["ends it with signal-exit loaded", ["signal-exit"], [143, null]],
  ["leaves the end to the process's own listener", ["own-listener"], [7, null]],
])("SIGTERM drains every server, then %s", async (_name, args, expected) => {
  const { child, url } = await start(...args);
  const reply = post(url, "{ call }");
  await once(child, "message");
  const exit = once(child, "exit");
  child.kill("SIGTERM");
  const isUp = () =>
    request(new URL("/health", url)).then(
      ({ status }) => status === 200,
      () => false,
    );
  while (await isUp());
  child.send("done");
  expect((await reply).body).toEqual({ data: { call: "done" } });
  expect(await exit).toEqual(expected);
});
