import { gzipSync } from "node:zlib";
import { bundleForBrowser } from "./bundle";

test("a browser's bundle holds the client, graphql-ws and a printer, and nothing of the server", async () => {
  const { metafile, outputFiles, warnings } = await bundleForBrowser(
    'import * as client from "subgraft/client"; globalThis.client = client;',
  );
  const inputs = Object.keys(metafile.inputs).map((path) => path.replace(/.*node_modules\//, ""));
  const expected =
    /^(<stdin>|dist\/client\/|graphql-ws\/dist\/(client|common)|graphql\/(language|jsutils)\/|ws\/browser)/;
  expect(inputs).toContain("dist/client/index.js");
  expect(inputs.filter((path) => !expected.test(path))).toEqual([]);
  expect(warnings).toEqual([]);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(16_000);
});
