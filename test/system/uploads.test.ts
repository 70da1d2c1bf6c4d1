import { spawn } from "node:child_process";
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { afterTest, request } from "../server/clients";

test("a form that graphql-upload has parsed is accepted, if it cannot have been forged", async () => {
  const child = spawn(process.execPath, [`${__dirname}/uploads-process.mjs`], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  afterTest(() => child.kill());
  const url = String(await once(child.stdout, "data")).trim();

  const bytes = randomBytes(500_000);
  const body = new FormData();
  const query = "mutation ($file: Upload!) { digest(file: $file) }";
  body.set("operations", JSON.stringify({ query, variables: { file: null } }));
  body.set("map", JSON.stringify({ 0: ["variables.file"] }));
  body.set("0", new Blob([bytes]), "a.bin");
  const headers = { "apollo-require-preflight": "1" };

  const digest = `a.bin ${createHash("sha256").update(bytes).digest("hex")}`;
  // Often enough to be compiled.
  for (let count = 0; count < 12; count++) {
    expect((await request(url, { method: "POST", body, headers })).body).toEqual({
      data: { digest },
    });
  }
  const forged = await request(url, { method: "POST", body });
  expect([forged.status, forged.text]).toEqual([400, expect.stringContaining("Forgery")]);
  expect((await request(`${url}/unparsed`, { method: "POST", body, headers })).status).toBe(400);
});
