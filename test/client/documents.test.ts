import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { Source } from "graphql";
import { composeSupergraph } from "subgraft/supergraph";
import { checkDocuments } from "../../src/codegen/operations/check-documents";
import { readDocuments } from "../../src/codegen/operations/find-documents";
import { parseScalarOptions, resolveScalars } from "../../src/codegen/operations/scalar-types";
import { createFolder } from "../cli/run-cli";
import { composeLibrary } from "./library/serve";

let supergraph;
beforeAll(async () => (supergraph = await composeLibrary()));

const check = (files, graph = supergraph) =>
  checkDocuments(
    Object.entries(files).map(([name, text]) => new Source(text, name)),
    graph,
  );

function mistakesIn(files, graph) {
  try {
    check(files, graph);
  } catch (error) {
    if (error.exitCode !== 1) throw error;
    return error.message.split("\n").filter((line) => /^(\S+:\d+:\d+ | {2}See also)/.test(line));
  }
  return [];
}

describe("mistakes", () => {
  test("all are listed, by file and line, and a file that does not parse hides no others", () => {
    expect(
      mistakesIn({
        "c.graphql": "fragment Cut on Book {\n  title(\n}",
        "b.graphql": "query B {\n  book { titel ...Cut ...Gone }\n}",
        "a.graphql": "query A {\n  items { ...Shared }\n}\nquery A2 { items { ...Shared } }",
        "shared.graphql": "\nfragment Shared on Book { id @include(if: $all) nope }",
      }),
    ).toEqual([
      expect.stringMatching(/^b\.graphql:2:3 {2}Field "book" argument "id" .* is required/),
      expect.stringMatching(
        /^b\.graphql:2:10 {2}Cannot query field "titel".* Did you mean "title"/,
      ),
      'b.graphql:2:26  Unknown fragment "Gone".',
      'c.graphql:3:1  Syntax Error: Expected Name, found "}".',
      'shared.graphql:2:43  Variable "$all" is not defined by operation "A".',
      "  See also a.graphql:1:1.",
      'shared.graphql:2:43  Variable "$all" is not defined by operation "A2".',
      "  See also a.graphql:4:1.",
      expect.stringMatching(/^shared\.graphql:2:49 {2}Cannot query field "nope"/),
    ]);
  });

  test("there is no cap on their number", () => {
    const fields = Array.from({ length: 150 }, (_, index) => `f${index}`).join("\n");
    expect(mistakesIn({ "a.graphql": `query A { ${fields} }` })).toHaveLength(150);
  });

  test.each([
    ["query A { book(id: 1) { price: cost } }", "field Book.cost"],
    ["query A { book(id: 1) { ledger { total } } }", "field Book.ledger"],
    ["query A { book(id: 1, audit: true) { id } }", "argument Query.book(audit:)"],
    [
      "query A { echo(search: { filter: { and: [{ secret: true }] } }) }",
      "input field Filter.secret",
    ],
    ["query A { echo(search: { filter: { format: SCROLL } }) }", "enum value Format.SCROLL"],
    ["fragment A on Ledger { total }", "type Ledger"],
  ])("%s uses what is inaccessible", (text, what) => {
    expect(mistakesIn({ "a.graphql": text })).toEqual([
      expect.stringContaining(`  The ${what} is inaccessible`),
    ]);
  });

  test.each([
    ["{ items { id } }", "This query needs a name"],
    ["query A { __proto__: items { id } }", 'Rename "__proto__"'],
    ["query A($__proto__: ID!) { book(id: $__proto__) { id } }", 'Rename "__proto__"'],
    ["query A { _service { sdl } }", 'Cannot query field "_service"'],
    ["query A { items { ... @defer { id } } }", 'Unknown directive "@defer"'],
    ["query A { echo(search: { filter: { notes: { a: B }, nope: 1 } }) }", '"nope" is not defined'],
    ["fragment A on Book { ...A }", 'Cannot spread fragment "A" within itself'],
    ["query A { items { id } } type B { id: ID }", 'The "B" definition is not executable'],
  ])("%s", (text, message) => {
    expect(mistakesIn({ "a.graphql": text })).toEqual([expect.stringContaining(message)]);
  });

  test("a name that two files use gives both places", () => {
    const text = "query A { items { id } }";
    const other = "query A { items { __typename } }";
    expect(mistakesIn({ "a.graphql": text, "b.graphql": other })).toEqual([
      'a.graphql:1:7  There can be only one operation named "A".',
      "  See also b.graphql:1:7.",
    ]);
  });

  test("a kind of operation that the schema lacks is one", async () => {
    const sdl = "type Query { a: Int }";
    const graph = await composeSupergraph([{ name: "a", sdl, url: "http://127.0.0.1:1" }]);
    expect(mistakesIn({ "a.graphql": "subscription A { a }" }, graph)).toEqual([
      "a.graphql:1:1  No subgraph has a subscription field.",
    ]);
  });

  test("empty files, schemas and unused fragments are none, but nothing at all is", () => {
    const idle = { "empty.graphql": "# soon\n", "schema.graphql": "type A { a: Int }" };
    const { definitions, warnings } = check({ ...idle, "a.graphql": "fragment A on Book { id }" });
    expect(definitions).toHaveLength(1);
    expect(warnings).toEqual([expect.stringContaining("schema.graphql holds a schema")]);
    expect(() => check(idle)).toThrow("There is no operation or fragment in empty.graphql, sch");
  });
});

describe("operands", () => {
  const folder = createFolder({
    "app/[id]/a.graphql": "a",
    "app/(shop)/deep/b.GQL": "b",
    "app/c.graphql": "c",
    "app/c.ts": "",
    "app/._c.graphql": "\0",
    "app/node_modules/d.graphql": "d",
    "none/e.txt": "e",
  });
  symlinkSync(join(folder, "app/c.graphql"), join(folder, "link.graphql"));
  const bodies = (...operands) =>
    readDocuments(operands.map((operand) => join(folder, operand))).map(({ body }) => body);

  test.each([
    [["app"], "bac"],
    [["app/[id]"], "a"],
    [["app/[id]/a.graphql"], "a"],
    [["app/**/*.graphql"], "ac"],
    [["app/*"], "c"],
    [["link.graphql", "app/c.graphql", "app/**/*.{graphql,GQL}"], "bac"],
    [["none/e.txt"], "e"],
  ])("%j", (operands, expected) => {
    expect(bodies(...operands).join("")).toBe(expected);
  });

  test("a pattern may lead out of the working folder", () => {
    expect(readDocuments([`${relative(".", folder)}/**/c.graphql`])).toHaveLength(1);
  });

  test.each([
    ["none", "holds no .graphql or .gql file"],
    ["none/*.graphql", "No .graphql or .gql file matches"],
    ["app/c.grapql", 'there is no such file. Did you mean "c.graphql"?'],
    ["app/c.ts", "Operations are read from .graphql files only."],
  ])("%s is a usage error", (operand, message) => {
    const wrongCall = { exitCode: 2, message: expect.stringContaining(message) };
    expect(() => bodies("app", operand)).toThrow(expect.objectContaining(wrongCall));
  });

  test("the way a file was saved changes no line number", () => {
    const text = '#import "./x.graphql"\nquery A {\n  nope\n}\n';
    const windows = `\uFEFF${text.replaceAll("\n", "\r\n")}`;
    const saved = createFolder({
      "bom.graphql": windows,
      "mac.graphql": text.replaceAll("\n", "\r"),
      "utf16.graphql": Buffer.from(windows, "utf16le"),
    });
    const places = readDocuments([saved]).map(({ body }) => mistakesIn({ a: body })[0].slice(0, 6));
    expect(places).toEqual(Array(3).fill("a:3:3 "));
  });
});

describe("--scalar", () => {
  const settle = async (...values) =>
    resolveScalars(supergraph.apiSchema, await parseScalarOptions(values));

  test.each([
    ["Isbn=string", { json: "string", decoded: "string" }],
    ["Isbn = { a: '#'; b: 1 }", { json: "{ a: '#'; b: 1 }", decoded: "{ a: '#'; b: 1 }" }],
    ["Isbn=Date", { json: "string", decoded: "Date", codec: "isoDate" }],
    ["Isbn=bigint", { json: "string | number", decoded: "bigint", codec: "bigint" }],
    ["Timestamp=Date", { json: "number", decoded: "Date", codec: "epochDate" }],
    ["DateTime=string", { json: "string", decoded: "string" }],
    [
      "Isbn=#lib/isbn#default",
      expect.objectContaining({ codec: { module: "#lib/isbn", name: "default" } }),
    ],
  ])("%s", async (value, type) => {
    expect((await settle(value)).get(/\w+/.exec(value)[0])).toEqual(type);
  });

  test.each([
    [["Isbn"], "takes NAME=TYPE"],
    [["Isbn=a\nb"], "takes NAME=TYPE"],
    [["Isbm=string"], 'no custom scalar of the schema. Did you mean "Isbn"?'],
    [["ID=number"], "It has BigInt, DateTime, Isbn, JSON, Point, Timestamp."],
    [["Isbn=string", "Isbn=number"], "more than once"],
    [["Isbn=./isbn"], "neither a TypeScript type nor a codec"],
    [["Isbn=string; run()"], "neither"],
    [["Isbn=string // text"], "neither"],
  ])("%j is refused", async (values, message) => {
    await expect(settle(...values)).rejects.toThrow(message);
  });
});
