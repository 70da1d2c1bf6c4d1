import { serveDevGateway } from "../../src/dev-page";
import { createProject, writeFiles } from "../cli/run-cli";
import { launchChromium, openPage, runQuery, typeQuery } from "../page/browser";
import { composeLarge } from "../page/large-supergraph";
import { launchDev } from "../cli/launch-dev";

const markup = `<img src=x onerror="window.ran=1"><script>window.ran=1</script><b>bold</b>`;
const description = `${markup} ![picture](http://127.0.0.1:1/picture.png)`;

const products = `
import { buildSubgraph, Key, Reference, ReferenceResolver } from "subgraft";
import { Field, ID, Int, ObjectType, Query, Resolver } from "type-graphql";

@ObjectType({ description: ${JSON.stringify(description)} }) @Key("id")
class Product {
  @Field(() => ID) id!: string;
  @Field(() => String, { description: ${JSON.stringify(description)} }) name!: string;
  @Field(() => Int) weight!: number;
}
const rows = [{ id: "1", name: "Shears", weight: 2 }, { id: "2", name: ${JSON.stringify(markup)}, weight: 3 }];

@Resolver(() => Product)
class Products {
  @Query(() => [Product]) products() { return rows; }
  @ReferenceResolver() byId(@Reference("id") id: string) { return rows.find((row) => row.id === id); }
}
export default buildSubgraph({ name: "products", resolvers: [Products] });
`;

const shipping = (more = "") => `
import { setTimeout } from "node:timers/promises";
import { buildSubgraph, External, Key, Requires } from "subgraft";
import { Field, ID, Int, ObjectType, Query, Resolver, Root, Subscription } from "type-graphql";

@ObjectType() @Key("id")
class Product {
  @Field(() => ID) id!: string;
  @Field(() => Int) @External() weight!: number;
  @Field(() => Int) @Requires("weight") get postage() { return this.weight * 10; }
  @Field(() => Int, { nullable: true }) get broken(): number { throw new Error("No stamps."); }
  ${more}
}
async function* parcels() {
  for (;;) { yield { id: "1" }; await setTimeout(100); }
}

@Resolver()
class Shipping {
  @Subscription(() => Product, { subscribe: parcels }) shipped(@Root() product: Product) { return product; }
}
const pubSub = { publish() {}, subscribe: parcels };
export default buildSubgraph({ name: "shipping", resolvers: [Shipping], pubSub });
`;

let browser, folder, dev, page, requests, complaints;

beforeAll(async () => {
  folder = createProject({
    "products.ts": products,
    "shipping.ts": shipping(),
    "supergraph.yaml": `
subgraphs:
  products: { schema: { module: ./products.ts } }
  shipping: { schema: { module: ./shipping.ts } }`,
  });
  browser = await launchChromium();
  dev = await launchDev(folder).ready();
});
afterAll(() => Promise.all([browser?.close(), dev?.stop()]));

beforeEach(async () => ({ page, requests, complaints } = await openPage(browser, dev.url)));
afterEach(async () => {
  const origin = new URL(page.url()).origin;
  await page.close();
  expect(new Set(requests.map((url) => new URL(url).origin))).toEqual(new Set([origin]));
  expect(complaints).toEqual([]);
});

const showsText = (locator, hasText) => locator.filter({ hasText }).first().waitFor();
const response = () => page.getByRole("region", { name: "Result Window" });
const panel = () => page.getByRole("region", { name: "Plan and fetches" });
const plan = () => page.getByRole("region", { name: "Query plan" });
const waterfall = () => page.getByRole("region", { name: "Subgraph fetches" });
const detail = () => page.getByRole("region", { name: "Selected type" });
const status = () => page.getByRole("banner").getByRole("status");

async function readTable() {
  const rows = await detail().getByRole("row").all();
  const cells = await Promise.all(rows.map((row) => row.locator("th, td").allInnerTexts()));
  return cells.map((row) => row.map((text) => text.replace(description, "").trim().split(/\n+/)));
}

test("a query runs, and the waterfall shows its fetches one after the other", async () => {
  await runQuery(page, "query Postage { products { name postage } }");
  await showsText(response(), '"postage": 20');
  await showsText(panel(), "query Postage · 2 fetches");

  const rows = waterfall().getByRole("listitem");
  expect(await rows.locator(".subgraph-name").allInnerTexts()).toEqual(["products", "shipping"]);
  expect(await rows.locator(".asked").allInnerTexts()).toEqual(["products", "2 × Product"]);
  const [first, second] = await Promise.all(
    [0, 1].map((n) => rows.nth(n).locator(".span").boundingBox()),
  );
  expect(second.x).toBeGreaterThan(first.x);

  await rows.nth(1).locator("summary").click();
  const [query, variables, result] = await rows.nth(1).locator("pre").allInnerTexts();
  expect(query).toContain("_entities");
  expect(variables).toContain('"weight": 3');
  expect(result).toContain('"postage": 30');
});

test("the plan stands beside the waterfall, and each of its fetches opens", async () => {
  await runQuery(page, "query Planned { products { postage } }");
  await showsText(panel(), "query Planned · 2 fetches");
  const steps = plan().getByRole("group", { name: "sequence" }).locator("summary");
  expect(await steps.locator(".subgraph-name").allInnerTexts()).toEqual(["products", "shipping"]);
  expect(await steps.locator("code").allInnerTexts()).toEqual(["products", "products"]);
  const [left, right] = await Promise.all([plan().boundingBox(), waterfall().boundingBox()]);
  expect([right.x, right.y]).toEqual([left.x + left.width, left.y]);

  await steps.nth(1).click();
  expect(await plan().locator("pre").nth(1).innerText()).toMatch(/_entities[^]*postage/);
});

test("a plan is shown without running, for the operation at the cursor", async () => {
  const preview = () => page.getByRole("button", { name: "Show the query plan" }).click();
  const posts = () => requests.filter((url) => url.endsWith("/graphql")).length;
  await typeQuery(page, "query One { products { id } } query Two { products { postage } }");
  await preview();
  await showsText(panel(), "query Two · 2 fetches planned · not run");
  expect(await waterfall().count()).toBe(0);
  // The page itself, and its introspection.
  expect(posts()).toBe(2);

  await typeQuery(page, "query Wrong { nope }");
  await preview();
  await showsText(plan(), 'Cannot query field "nope"');

  await runQuery(page, "query Real { products { id } }");
  await showsText(panel(), "query Real · 1 fetch ·");
});

test("a warning is listed, and not as a failure, until it is fixed", async () => {
  const guarded = products
    .replace("{ Field,", "{ Authorized, Field,")
    .replace("products() {", "@Authorized() products() {")
    .replace("[Products] }", "[Products], authChecker: () => true }");
  writeFiles(folder, { "products.ts": guarded });
  await page.getByText("1 warning.").click();
  const warnings = page.getByRole("region", { name: "Warnings" });
  expect(await warnings.innerText()).toMatch(/\[products\] products\.ts:\d+ .*ENTITY_UNGUARDED/);
  expect(await status().innerText()).toBe("2 subgraphs composed");

  writeFiles(folder, { "products.ts": products });
  await warnings.waitFor({ state: "detached" });
});

test("the waterfall follows any client, marks errors, and holds a chosen operation", async () => {
  const send = (query) =>
    fetch(dev.url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ query }),
    });
  const choice = panel().getByRole("combobox");
  await send("query Broken { products { broken } }");
  await showsText(waterfall().getByRole("listitem"), "2 errors");

  await choice.selectOption({ index: 1 });
  await send("query Later { products { id } }");
  await choice.getByRole("option", { name: "Later" }).waitFor({ state: "attached" });
  expect(await panel().locator("summary").first().innerText()).toContain("query Broken");

  await choice.selectOption("");
  await showsText(panel().locator("summary"), "query Later · 1 fetch");
});

test("a subscription's events arrive whole, also after an edit", async () => {
  await runQuery(page, "subscription Shipped { shipped { name } }");
  await showsText(response(), '"name": "Shears"');

  const reconnected = page.waitForEvent("websocket");
  writeFiles(folder, { "products.ts": products.replace("Shears", "Secateurs") });
  await reconnected;
  await showsText(response(), '"name": "Secateurs"');
  expect(await response().innerText()).toContain('"shipped"');
});

test("the map says who owns and requires each field", async () => {
  await page.getByRole("link", { name: "Map" }).click();
  await page.getByRole("link", { name: "Product, in products, shipping" }).click();
  expect(await readTable()).toEqual([
    [["Field"], ["products", "key id"], ["shipping", "key id"]],
    [["id: ID!"], ["key"], ["key"]],
    [["name: String!"], ["owns"], [""]],
    [["weight: Int!"], ["owns"], ["external"]],
    [["postage: Int!"], [""], ["owns", "requires weight"]],
    [["broken: Int"], [""], ["owns"]],
  ]);
});

test("a problem appears and clears, and the schema and the map follow the edit", async () => {
  await page.getByRole("button", { name: "Show Documentation Explorer" }).click();
  const docs = page.getByRole("region", { name: "Documentation Explorer" });
  await docs.getByRole("link", { name: "Product", exact: true }).click();

  writeFiles(folder, { "shipping.ts": shipping("@Field(() => String) name!: string;") });
  const problems = page.getByRole("region", { name: "Problems" });
  await showsText(problems, "INVALID_FIELD_SHARING");
  expect(await problems.innerText()).toMatch(/shipping\.ts:\d+/);
  expect(await status().innerText()).toBe("1 problem");
  await runQuery(page, "query Meanwhile { products { postage } }");
  await showsText(response(), '"postage": 30');

  writeFiles(folder, { "shipping.ts": shipping("@Field(() => Int) get days() { return 4; }") });
  await problems.waitFor({ state: "detached" });
  await docs.getByRole("link", { name: "days" }).waitFor();
  await page.getByRole("link", { name: "Map" }).click();
  await detail().getByRole("rowheader", { name: "days" }).waitFor();
  expect(await status().innerText()).toBe("2 subgraphs composed");

  writeFiles(folder, { "shipping.ts": shipping() });
  await detail().getByRole("rowheader", { name: "days" }).waitFor({ state: "detached" });
});

test("markup in descriptions, results and problems stays text", async () => {
  const elements = page.locator("img[src=x], img[alt=picture], b:text-is('bold'), body script");
  await page.getByRole("button", { name: "Show Documentation Explorer" }).click();
  const docs = page.getByRole("region", { name: "Documentation Explorer" });
  await docs.getByRole("link", { name: "Product", exact: true }).click();
  await showsText(docs, markup);

  await runQuery(page, "query Names { products { name } }");
  await showsText(panel(), "query Names");
  await waterfall().getByRole("listitem").locator("summary").click();
  await showsText(waterfall().locator("pre"), "<b>bold</b>");

  writeFiles(folder, { "shipping.ts": `throw new Error(${JSON.stringify(markup)});` });
  await showsText(page.getByRole("alert"), markup);
  await page.getByRole("link", { name: "Map" }).click();
  await showsText(detail(), description);

  expect(await elements.count()).toBe(0);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  writeFiles(folder, { "shipping.ts": shipping() });
  await showsText(status(), "composed");
});

test("the theme follows the system, and then the settings", async () => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await background()).not.toBe(light);

  await page.getByRole("button", { name: "Open settings dialog" }).click();
  await page.getByRole("button", { name: "Light" }).click();
  await page.locator("body.graphiql-light").waitFor();
  expect(await background()).toBe(light);
});

test("Escape leaves the editor, so that Tab goes on", async () => {
  const inEditor = () =>
    page.evaluate(() => document.activeElement.closest(".CodeMirror") !== null);
  await page.locator(".graphiql-query-editor .CodeMirror").click();
  expect(await inEditor()).toBe(true);
  await page.keyboard.press("Escape");
  expect(await inEditor()).toBe(false);
  expect(await page.evaluate(() => document.activeElement.ariaLabel)).toMatch(/^Execute query/);
});

test("the page waits for a supergraph, and a large one is searched and walked by keyboard", async () => {
  const gateway = await serveDevGateway({ port: 0, stopOnSignals: false });
  try {
    await page.close();
    ({ page, requests, complaints } = await openPage(browser, `${gateway.url}#map`));
    await showsText(status(), "Waiting");
    await gateway.update(await composeLarge(24, 300));
    const lines = page.getByRole("group", { name: "Entities" }).getByRole("link");
    await lines.nth(299).waitFor();

    await page.getByRole("searchbox").fill("t11e299");
    await lines.nth(1).waitFor({ state: "detached" });
    expect(await detail().getByRole("heading").innerText()).toBe("Thing299");
    expect(await detail().getByRole("rowheader").allInnerTexts()).toEqual(["t11e299: Int"]);

    await page.getByRole("searchbox").fill("thing29");
    await lines.nth(10).waitFor();
    for (const key of ["Tab", "ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
    await detail().getByRole("heading", { name: "Thing291" }).waitFor();

    await page.getByRole("button", { name: "team-11" }).click();
    expect(await lines.allInnerTexts()).toEqual(["Thing290", "Thing298", "Thing299"]);
  } finally {
    await page.close();
    await gateway.stop();
  }
});

test("the editor opens with the terminal's query, and keeps its room under problems and a fetch", async () => {
  const opened = await openPage(browser, dev.url, { viewport: { width: 1280, height: 640 } });
  const editor = opened.page.locator(".graphiql-query-editor");
  try {
    expect(dev.stdout).toContain("{ products {");
    await editor.getByText("products").first().waitFor();
    await editor.locator(".CodeMirror").click();
    await opened.page.keyboard.press("Control+Enter");
    await opened.page.locator(".fetch summary").first().click();
    dev.edit("products.ts", "const rows", `throw new Error("a line\\n".repeat(50)); const rows`);
    await opened.page.locator(".problems").waitFor();
    expect((await editor.boundingBox()).height).toBeGreaterThan(120);
  } finally {
    await opened.page.close();
  }
});
