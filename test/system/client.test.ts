import { bundleForBrowser } from "../client/bundle";
import { day, serveLibrary } from "../client/library/serve";
import { launchChromium } from "../page/browser";

let library, browser, page;
beforeAll(async () => {
  [library, browser] = await Promise.all([serveLibrary(), launchChromium()]);
  const { outputFiles } = await bundleForBrowser(`
    import { createClient } from "subgraft/client";
    import * as documents from "./library/generated";
    const options = { headers: { authorization: "ann" }, persistedQueries: true, fetch };
    Object.assign(window, { documents, createClient, client: createClient({ url: "/graphql", ...options }) });
  `);
  page = await browser.newPage();
  await page.goto(new URL("/health", library.url).href);
  await page.evaluate(outputFiles[0].text);
});
afterAll(() => browser.close().then(library.stop));

test("a page queries by a relative URL, and gets scalars decoded", async () => {
  const seen = await page.evaluate(async () => {
    const { first } = (await window.client.query(window.documents.EverythingDocument)).data;
    const { echo } = (await window.client.query("{ echo }")).data;
    return [first.title.toISOString(), typeof first.words, echo];
  });
  expect(seen).toEqual([day(1), "bigint", { authorization: "ann" }]);
});

test("a page subscribes on the browser's WebSocket, and its token reaches the subgraph", async () => {
  const year = page.evaluate(async () => {
    for await (const { data } of window.client.subscribe(window.documents.AddedDocument)) {
      return data.added.addedAt.getUTCFullYear();
    }
  });
  await library.untilListening(1);
  library.publish({ addedAt: day(2) });
  expect(await year).toBe(2024);
  expect(library.subscribers).toEqual([{ authorization: "ann" }]);
  await library.untilListening(0);
});

test("a socket that the browser cannot open is an error that names its URL", async () => {
  const failure = await page.evaluate(() =>
    window
      .createClient({ url: "/nope" })
      .subscribe(window.documents.AddedDocument)
      .next()
      .catch(String),
  );
  expect(failure).toMatch(/^TransportError: The WebSocket to http.*\/nope failed: the browser/);
});
