import { createHandler, serveSubgraph } from "subgraft/server";
import { afterTest, fakeLogger, post, serve, setEnv } from "./clients";
import { shop } from "./shop";

test.each([
  [{ prot: 1 }, 'There is no option "prot". Did you mean "port"?'],
  [{ port: "4001" }, `The option "port" must be a whole number from 0 to 65535, but got '4001'.`],
  [{ path: "graphql" }, 'The option "path" must be a path'],
  [{ context: {} }, 'The option "context" must be a function'],
  [{ limits: { dept: 3 } }, 'There is no option "limits.dept". Did you mean "depth"?'],
  [{ limits: { depth: NaN } }, 'The option "limits.depth" must be a whole number above 0'],
  [{ health: { checks: { db: true } } }, 'The option "health.checks.db" must be a function'],
  [{ socketOrigins: ["*"] }, 'The option "socketOrigins" must be an array of origins'],
  [{ gatewaySecret: "" }, 'The option "gatewaySecret" must be printable'],
  [{ gatewaySecret: [] }, 'The option "gatewaySecret" must be printable'],
  [{ logger: { error() {} } }, 'The option "logger" must be an object with the methods'],
])("%j is refused", (options, message) =>
  expect(serveSubgraph(shop(), options)).rejects.toThrow(message),
);

test("a faulty secret is not quoted", async () => {
  const error = await serveSubgraph(shop(), { gatewaySecret: "hunter2\n" }).catch((e) => e);
  expect(error.message).toContain("gatewaySecret");
  expect(error.message).not.toContain("hunter2");
});

test("in production, a secret from an unset variable stops the start", async () => {
  setEnv({ NODE_ENV: "production" });
  await expect(createHandler(shop(), { gatewaySecret: undefined })).rejects.toThrow("everyone in");
});

test("a subgraph that was not awaited is named as the cause", () =>
  expect(serveSubgraph(Promise.resolve(shop()))).rejects.toThrow("Await it first."));

test("a port in use is named, and plugins that had started are stopped", async () => {
  const port = Number(new URL((await serve(shop())).url).port);
  const serverWillStop = jest.fn();
  const plugins = [{ serverWillStart: async () => ({ serverWillStop }) }];
  await expect(serveSubgraph(shop(), { port, plugins })).rejects.toMatchObject({
    code: "EADDRINUSE",
    message: `Cannot serve the subgraph "shop": port ${port} is already in use on 127.0.0.1. Stop what uses it, or choose another port.`,
  });
  expect(serverWillStop).toHaveBeenCalledTimes(1);
});

test("HOST and PORT are the defaults, and the options win over them", async () => {
  setEnv({ HOST: "localhost", PORT: "0" });
  const server = await serveSubgraph(shop());
  afterTest(server.stop);
  expect(server.url).toMatch(/^http:\/\/localhost:(?!4001\/)/);
  expect((await post(server.url, "{ user }")).status).toBe(200);
  expect((await serve(shop(), { host: "127.0.0.1" })).url).toContain("//127.0.0.1:");

  process.env.PORT = "eighty";
  await expect(serveSubgraph(shop())).rejects.toThrow('but is "eighty"');
});

test("the build's warnings are logged once, at the start", async () => {
  const logger = fakeLogger();
  const warnings = [{ code: "SOME_CODE", coordinate: "Product", message: "It is open." }];
  await post((await serve({ ...shop(), warnings }, { logger })).url, "{ user }");
  expect(logger.warn.mock.calls).toEqual([[expect.stringMatching(/SOME_CODE.*It is open/s)]]);
});
