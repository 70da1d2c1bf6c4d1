import { existsSync } from "node:fs";
import { join } from "node:path";
import { composeConfig } from "../../src/cli/compose-config";
import { guardedUsers } from "./modules";
import { createFolder, createProject, runCli } from "./run-cli";

const userSdl = (directives) => `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.5", import: ["@key", "@shareable", "@authenticated"])
  type Query { version: Int @shareable }
  type User @key(fields: "id") { id: ID!, email: String @shareable ${directives} }`;

let cwd;
beforeAll(() => {
  cwd = createProject({
    "users.ts": guardedUsers,
    "mail.graphql": userSdl(""),
    "before.graphql": "type Query { version: Int }",
    "supergraph.yaml": `subgraphs:
      users: { schema: { module: users.ts } }
      mail: { schema: { file: mail.graphql } }`,
  });
});
const run = (command) => runCli(command.split(" "), { cwd });
const warning = /users\.ts:\d+ {2}User {2}\[ENTITY_UNGUARDED\][^]*acceptWarnings/;

test("print shows a build's warnings beside the schema", async () => {
  const { code, stdout, stderr } = await run("print users.ts");
  expect(stderr).toMatch(warning);
  expect(stdout).toMatch(/^extend schema/);
  expect(code).toBe(0);
});

test("check passes with warnings, and gives a hint for a guard that is not printed", async () => {
  const { code, stderr } = await run("check --against before.graphql");
  expect(stderr).toMatch(warning);
  expect(stderr).toMatch(/Hint: [^]*INCONSISTENT_GUARD[^]*mail\.graphql:4/);
  expect(code).toBe(0);
});

test("--json has both as data", async () => {
  expect(JSON.parse((await run("compose --json")).stdout)).toMatchObject({
    ok: true,
    warnings: [{ code: "ENTITY_UNGUARDED", coordinate: "User", subgraphs: ["users"] }],
    hints: expect.arrayContaining([expect.objectContaining({ code: "INCONSISTENT_GUARD" })]),
  });
});

test.each(["compose --out out.graphql", "check --against before.graphql"])(
  "%s --strict fails on the hint",
  async (command) => {
    const { code, stdout } = await run(`${command} --strict --json`);
    expect(JSON.parse(stdout)).toMatchObject({
      ok: false,
      problems: [{ code: "INCONSISTENT_GUARD", coordinate: "User.email" }],
    });
    expect(code).toBe(1);
    expect(existsSync(join(cwd, "out.graphql"))).toBe(false);
  },
);

test("the config says which SDL leaves its directives to the gateway", async () => {
  async function guardHintsWith(entry) {
    const folder = createFolder({
      "a.graphql": userSdl("@authenticated"),
      "b.graphql": userSdl(""),
      "supergraph.yaml": `subgraphs: { a: { ${entry} }, b: { schema: { file: b.graphql } } }`,
    });
    const { hints } = await composeConfig(join(folder, "supergraph.yaml"));
    return hints.filter(({ code }) => code === "INCONSISTENT_GUARD");
  }
  const file = "schema: { file: a.graphql }";
  expect(await guardHintsWith(file)).toHaveLength(1);
  expect(await guardHintsWith(`${file}, access: gateway`)).toEqual([]);
  await expect(guardHintsWith(`${file}, access: router`)).rejects.toThrow('Expected "gateway"');
  await expect(guardHintsWith("schema: { module: a.ts }, access: gateway")).rejects.toThrow(
    "A module says this itself",
  );
});
