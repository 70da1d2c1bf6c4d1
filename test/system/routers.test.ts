// The store and a guarded subgraph behind real routers, with the configurations of the docs.
// Needs PostgreSQL and the npm registry.
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { createClient } from "graphql-sse";
import { composeSupergraph } from "subgraft/supergraph";
import { parse as parseYaml } from "yaml";
import { cleanUpAll } from "../cli/clean-up";
import { createFolder, writeFiles } from "../cli/run-cli";
import { post } from "../store/post";
import { acrossAll, addReview, sampleProducts } from "../store/queries";
import { GATEWAY_SECRET, secret, serveAlerts, signedInAs } from "./alerts";
import { hiveGatewayModules, installedPackage } from "./installing";
import { versions } from "./versions";
import { freePort, launch, launchReplica, root, openPool, startPostgres, until } from "./services";

jest.setTimeout(300_000);

const grafbasePackage = "@grafbase/cli-x86_64-unknown-linux-musl";
const runsGrafbase = process.platform === "linux" && process.arch === "x64";
const cwd = createFolder({ "package.json": {} });
const example = (name) => readFileSync(join(root, "docs/examples/deployment", name), "utf8");
const cleanUps = [];
let subgraphs, env, database, grafbaseFolder;

async function installRouters() {
  symlinkSync(await hiveGatewayModules(), join(cwd, "node_modules"));
  if (runsGrafbase) grafbaseFolder = await installedPackage(grafbasePackage, versions.grafbase);
}

async function startStore() {
  const postgres = await startPostgres();
  cleanUps.push(postgres.stop);
  database = openPool(postgres.url);
  cleanUps.push(() => database.end());
  const config = parseYaml(readFileSync(join(root, "samples/store/supergraph.yaml"), "utf8"));
  const settings = { NODE_ENV: "production", GATEWAY_SECRET, DATABASE_URL: postgres.url };
  return Promise.all(
    Object.keys(config.subgraphs).map(async (name) => {
      const replica = launchReplica(name, settings);
      cleanUps.push(() => replica.stop("SIGKILL"));
      return { name, url: (await replica.printed(/Serving at (\S+)/))[1] };
    }),
  );
}

/** The routers get no key from this shell, and every service that they know of is a stub on loopback. */
async function offlineEnvironment() {
  const stub = createServer((_, response) => response.writeHead(404).end());
  await once(stub.listen(0, "127.0.0.1"), "listening");
  cleanUps.push(() => stub.close().closeAllConnections());
  const url = `http://127.0.0.1:${stub.address().port}`;
  return {
    GATEWAY_SECRET,
    HOME: cwd,
    PATH: process.env.PATH,
    BROWSER: "true",
    DO_NOT_TRACK: "1",
    APOLLO_TELEMETRY_DISABLED: "true",
    OTEL_SDK_DISABLED: "true",
    GRAFBASE_API_URL: url,
    GRAFBASE_DASHBOARD_URL: url,
    GRAFBASE_OBJECT_STORAGE_URL: url,
    HTTP_PROXY: url,
    HTTPS_PROXY: url,
    NO_PROXY: "127.0.0.1",
  };
}

beforeAll(async () => {
  const alerts = await serveAlerts();
  cleanUps.push(alerts.stop);
  const [installing, starting] = [installRouters(), startStore()];
  // Whichever fails, all that was started is known to the clean-up by then.
  await Promise.allSettled([installing, starting]);
  await installing;
  subgraphs = [...(await starting), { name: "alerts", url: alerts.url }];
  for (const subgraph of subgraphs) {
    subgraph.sdl = (await post(subgraph.url, "{ _service { sdl } }", {}, secret)).data._service.sdl;
    writeFiles(cwd, { [`${subgraph.name}.graphql`]: subgraph.sdl });
  }
  writeFiles(cwd, { "supergraph.graphql": (await composeSupergraph(subgraphs)).sdl });
  env = await offlineEnvironment();
});

afterAll(() => cleanUpAll(cleanUps));

const hiveGateway = (config) => (port) => {
  writeFiles(cwd, { "gateway.config.ts": example(config) });
  const command = join(cwd, "node_modules/.bin/hive-gateway");
  const args = ["supergraph", "--host", "127.0.0.1", "--port", `${port}`];
  return launch(process.execPath, [command, ...args], { cwd, env });
};

function grafbase(port) {
  const sections = subgraphs.map(
    ({ name, url }) => `
[subgraphs.${name}]
url = "${url}"
websocket_url = "${url.replace("http", "ws")}"
schema_path = "${name}.graphql"`,
  );
  writeFiles(cwd, { "grafbase.toml": example("grafbase.toml") + sections.join("\n") });
  const args = ["dev", "-c", "grafbase.toml", "--listen-address", `127.0.0.1:${port}`];
  return launch(join(grafbaseFolder, "grafbase"), args, { cwd, env });
}

for (const [name, start] of Object.entries({
  "hive-gateway, with its default transport": hiveGateway("gateway.config.ts"),
  "hive-gateway, with WebSockets": hiveGateway("websocket.config.ts"),
  Grafbase: grafbase,
})) {
  (start !== grafbase || runsGrafbase ? describe : describe.skip)(name, () => {
    let router, url;
    beforeAll(async () => {
      const port = await freePort();
      url = `http://127.0.0.1:${port}/graphql`;
      router = start(port);
      await router.printed(new RegExp(`:${port}`));
      const answer = () => post(url, "{ __typename }").catch(() => undefined);
      await until(`${name} answers`, async () => (await answer())?.data);
    });
    afterAll(() => router?.stop("SIGKILL"));
    afterEach(() => database.query("delete from reviews.reviews where product_id = '3'"));

    const subscribe = (query, headers = {}) =>
      createClient({ url, headers, retryAttempts: 0 }).iterate({ query });
    async function alertsFor(headers) {
      const results = [];
      const query = "subscription { alertRaised { to product { name } } }";
      for await (const result of subscribe(query, headers)) results.push(result);
      return results;
    }
    const input = { productId: "3", authorId: "2", rating: 4, body: "Bright." };
    const review = {
      body: "Bright.",
      author: { name: "Ben Lindqvist" },
      product: { name: "Lamp" },
    };

    test("answers a query across the store", async () => {
      expect(await post(url, acrossAll)).toEqual({ data: { products: sampleProducts } });
    });

    test("runs a mutation, and passes on the error of one that fails", async () => {
      expect(await post(url, addReview, { input })).toMatchObject({ data: { addReview: review } });
      const { errors } = await post(url, addReview, { input: { ...input, authorId: "404" } });
      expect(errors[0].extensions.code).toBe("NOT_FOUND");
    });

    test("passes the token on with a query and with an entity's fetch", async () => {
      const query = "{ greeting products(first: 1) { name greeting } }";
      const dataWith = (greeting) => ({ greeting, products: [{ name: "Table", greeting }] });
      expect(await post(url, query, {}, signedInAs("ada"))).toEqual({ data: dataWith("Hi, ada") });
      const { data, errors } = await post(url, query);
      expect(data).toEqual(dataWith(null));
      expect(errors.map((it) => it.extensions.code)).toEqual(Array(2).fill("UNAUTHENTICATED"));
    });

    test("delivers a review to a subscriber of the store", async () => {
      const events = subscribe(
        "subscription { reviewAdded { body author { name } product { name } } }",
      );
      let first;
      const reading = events.next().then(
        ({ value }) => (first = value),
        (error) => (first = error),
      );
      await until("an event arrives", () => post(url, addReview, { input }).then(() => first));
      await Promise.all([reading, events.return()]);
      expect(first).toEqual({ data: { reviewAdded: review } });
    });

    test("gives each signed-in user their own events of a guarded subscription", async () => {
      for (const to of ["ada", "ben"]) {
        expect(await alertsFor(signedInAs(to))).toEqual(
          ["Table", "Chair"].map((name) => ({ data: { alertRaised: { to, product: { name } } } })),
        );
      }
    });

    test("refuses it to an anonymous caller", async () => {
      const results = await alertsFor({});
      expect(results).toMatchObject([{ errors: [{ extensions: { code: "UNAUTHENTICATED" } }] }]);
      expect(results[0].data?.alertRaised ?? null).toBeNull();
    });
  });
}
