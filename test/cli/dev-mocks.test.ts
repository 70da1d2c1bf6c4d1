import { createProject } from "./run-cli";
import { startDev } from "./run-dev";

const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@tag", "@inaccessible"])`;

test("a mock with overrides chooses nothing that a contract or another subgraph hides", async () => {
  const project = createProject({
    "pets.graphql": `${link} type Query { name: String, role: Role, size: Size, pet: Pet }
      enum Role { ADMIN @tag(name: "staff") USER } enum Size { HUGE SMALL }
      union Pet = Dragon | Dog type Dragon @tag(name: "staff") { id: ID } type Dog { id: ID }`,
    "sizes.graphql": `${link} type Query { other: Size } enum Size { HUGE @inaccessible SMALL }`,
    "pets.ts": 'export default { Query: { name: "Rex" } };',
    "supergraph.yaml": `subgraphs:
      pets: { schema: { file: pets.graphql }, mock: pets.ts }
      sizes: { schema: { file: sizes.graphql } }`,
  });
  const dev = await startDev(project, ["--port", "0", "--exclude-tag", "staff"]).ready();
  expect(await dev.ask("{ name role size pet { __typename } }")).toEqual({
    data: { name: "Rex", role: "USER", size: "SMALL", pet: { __typename: "Dog" } },
  });

  dev.edit("pets.graphql", "name: String", "name: String nick: String!!");
  await dev.says(/\[pets\] [^]*Syntax Error/);
  dev.edit("pets.graphql", "!!", "");
  await dev.answers("{ name nick role }", { name: "Rex", nick: "Query.nick", role: "USER" });
  dev.edit("pets.ts", "Rex", "Max");
  await dev.answers("{ name nick }", { name: "Max", nick: "Query.nick" });
  expect(await dev.stop()).toBe(0);
}, 60_000);
