import { readFileSync } from "node:fs";
import { join } from "node:path";
import { composeSupergraph } from "subgraft/supergraph";
import { checkAuthors } from "../../docs/examples/one-of-many/check";
import reviews from "../../docs/examples/one-of-many/reviews";
import { createProject, repository, runCli, writeFiles } from "../cli/run-cli";
import { remoteSubgraph, startDev } from "../cli/run-dev";
import { launchChromium, openPage, runQuery } from "../page/browser";
import { composeLarge } from "../page/large-supergraph";

jest.setTimeout(300_000);

const example = (name) => readFileSync(join(repository, "docs/examples/one-of-many", name), "utf8");
const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])`;
const teams = "billing catalog inventory loyalty messages orders search shipping support".split(
  " ",
);

/** Eleven subgraphs, whose one URL records any call. */
async function createTeamProject() {
  const production = await remoteSubgraph("unused");
  const extending = (name, fields) => ({
    name,
    sdl: `${link} type User @key(fields: "id") { id: ID! ${fields} }`,
  });
  const sources = [
    await reviews,
    extending("accounts", "name: String, karma: Int"),
    ...teams.map((name) => extending(name, `${name}Note: String`)),
  ];
  const { sdl } = await composeSupergraph(sources.map((it) => ({ ...it, url: production.url })));
  const files = ["supergraph.yaml", "reviews.ts", "accounts.mock.ts"].map((it) => [
    it,
    example(it),
  ]);
  const cwd = createProject({
    ...Object.fromEntries(files),
    "production.graphql": sdl,
    "app/page.graphql":
      "query ReviewPage {\n  reviews {\n    body\n  }\n}\nquery Names { reviews { author { name } } }",
  });
  return { cwd, production };
}

test("a team starts mocked, edits, takes a field over, and is told which operation it breaks", async () => {
  const { cwd, production } = await createTeamProject();
  const check = () => runCli(["check", "--operations", "app"], { cwd });
  await checkAuthors(join(cwd, "production.graphql"));
  const dev = await startDev(cwd).ready(120_000);
  expect(dev.stderr).toContain(`Mocked subgraphs: accounts, ${teams.join(", ")}\n`);

  const author = { name: "User 7", karma: 1, ordersNote: "User.ordersNote" };
  const across = "{ reviews { body author { name karma ordersNote } } }";
  await dev.answers(across, { reviews: [{ body: "Sturdy", author }] }, { authorization: "secret" });
  await dev.says(/\[orders\] Mocked values: User.ordersNote/);

  dev.edit("reviews.ts", "Sturdy", "Wobbly");
  dev.edit("accounts.mock.ts", "`User ", "`Member ");
  author.name = "Member 7";
  await dev.answers(across, { reviews: [{ body: "Wobbly", author }] });

  const overriding = example("reviews.ts")
    .replace("ID, ", "ID, Int, Override, ")
    .replace(", { resolvable: false }", "")
    .replace(
      "id!: string;",
      '$& @Field(() => Int, { nullable: true }) @Override("accounts") karma() { return 99; }',
    );
  writeFiles(cwd, { "reviews.ts": overriding });
  await dev.answers(across, { reviews: [{ body: "Sturdy", author: { ...author, karma: 99 } }] });
  expect(await check()).toMatchObject({ code: 0, stdout: "No changes for clients.\n" });

  dev.edit("reviews.ts", "body!", "text!");
  const { code, stdout } = await check();
  expect(stdout).toContain("--accept Review.body)\n    ReviewPage  app/page.graphql:3\n\n");
  expect(code).toBe(1);

  // A newer supergraph is picked up.
  dev.edit("production.graphql", "ordersNote", "ordersMemo");
  await dev.answers("{ reviews { author { ordersMemo } } }", {
    reviews: [{ author: { ordersMemo: "User.ordersMemo" } }],
  });
  expect(production.headers).toEqual([]);
  expect(await dev.stop()).toBe(0);
});

test("the page marks mocks, shows every owner of a type, and keeps headers", async () => {
  const dev = await startDev((await createTeamProject()).cwd).ready(120_000);
  const browser = await launchChromium();
  try {
    const { page } = await openPage(browser, dev.url, { viewport: { width: 1440, height: 900 } });
    await page.getByText("11 subgraphs composed, 10 mocked").waitFor();
    await runQuery(page, "query Across { reviews { body author { name ordersNote } } }");
    await page.getByText(/Mocked values: .*User.ordersNote/).waitFor();
    expect((await page.locator(".fetch .subgraph-name").allTextContents()).sort()).toEqual([
      "accountsmocked",
      "ordersmocked",
      "reviews",
    ]);

    await page.getByRole("button", { name: "Headers" }).click();
    await page.locator(".graphiql-editor-tool .CodeMirror:visible").click();
    await page.keyboard.insertText('{ "authorization": "ann" }');
    await page.waitForFunction(() => localStorage.getItem("graphiql:tabState")?.includes("ann"));
    await page.reload();
    await page.getByText('"ann"').waitFor({ state: "attached" });

    await page.goto(`${dev.url}#map/User`);
    await page.getByRole("heading", { name: "User" }).waitFor();
    const boxes = await page
      .locator(".detail .role")
      .evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()));
    expect(boxes).toHaveLength(22);
    expect(boxes.filter(({ right, bottom }) => right > 1440 || bottom > 900)).toEqual([]);
  } finally {
    await browser.close();
  }
});

test("a subgraph whose URL is down is called unreachable, and a contract holds in dev", async () => {
  const [down, up] = [await remoteSubgraph("a"), await remoteSubgraph("b")];
  await down.stop();
  const tagged = `${link.replace("@key", "@tag")} type Query { c: ID, d: ID @tag(name: "staff"), e: E } enum E { X @tag(name: "staff") Y }`;
  const subgraphs = {
    a: { routing_url: down.url, schema: { sdl: "type Query { a: String }" } },
    b: { routing_url: up.url, schema: { sdl: "type Query { b: String }" } },
    c: { schema: { sdl: tagged } },
  };
  const cwd = createProject({ "supergraph.yaml": { subgraphs } });
  const dev = await startDev(cwd, ["--port", "0", "--exclude-tag", "staff"]).ready(120_000);
  expect(dev.stderr).toMatch(/^a is unreachable.*nothing is listening/m);
  expect(dev.stderr.match(/^\w+ is ready/gm)).toEqual(["b is ready"]);
  await dev.answers("{ b c e }", { b: "b", c: "1", e: "Y" });
  expect((await dev.ask("{ d }")).errors[0].message).toMatch(/Cannot query field "d"/);
});

test("during a slow composition the gateway answers, and an edit to a body composes nothing", async () => {
  const cwd = createProject({
    "production.graphql": (await composeLarge(29, 1500)).sdl,
    "reviews.ts": example("reviews.ts"),
    "supergraph.yaml":
      "supergraph: production.graphql\nsubgraphs: { reviews: { schema: { module: reviews.ts } } }",
  });
  const dev = await startDev(cwd).ready(200_000);
  dev.stderr = "";
  dev.edit("reviews.ts", "Sturdy", "Wobbly");
  await dev.answers("{ reviews { body } }", { reviews: [{ body: "Wobbly" }] });
  expect(dev.stderr).not.toContain("Composing");

  dev.edit("reviews.ts", "body!", "text!");
  await dev.says(/Composing 30 subgraphs .* still serves/);
  expect(await dev.ask("{ reviews { body } }")).toEqual({
    data: { reviews: [{ body: "Wobbly" }] },
  });
  expect(dev.stderr).not.toContain("Composed in");
});
