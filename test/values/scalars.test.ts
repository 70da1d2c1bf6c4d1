// Each kind of value makes the whole trip: from a row of one subgraph, through the gateway, into
// the code of another subgraph, and out to the client.
import { inspect } from "node:util";
import fc from "fast-check";
import * as scalars from "graphql-scalars";
import { buildSubgraph, describeQuery } from "subgraft";
import { Float, ID, registerEnumType } from "type-graphql";
import { styles } from "../support/styles";
import { serveGraph, type Graph } from "./serve-graph";

enum Size {
  SMALL,
  LARGE,
}
enum Swapped {
  LEFT = "RIGHT",
  RIGHT = "LEFT",
}
registerEnumType(Size, { name: "Size" });
registerEnumType(Swapped, { name: "Swapped" });

const instants = ["2026-03-29T00:30:00.001Z", "2026-03-29T00:30:00.002Z"];
const dates = instants.map((text) => new Date(text));
const uuids = ["0b0f5e1c-6f55-4b7e-9d0a-3c1f2a4b5c6d", "0b0f5e1c-6f55-4b7e-9d0a-3c1f2a4b5c6e"];
const huge = ["9007199254740992", "9007199254740993"];
const bytes = [[0, 255, 16], [0, 255, 17], []];
const documents = [
  { a: 1, b: [true, null, { c: "ü\n" }] },
  { a: "1", b: [true, null, { c: "ü\n" }] },
  { __typename: "Query", id: "7" },
  { __typename: "Nothing", constructor: "text", "not a name": {} },
  { message: "no error", errors: [{ message: "nor this" }], path: ["x"], then: 1 },
  { type: "Buffer", data: [1] },
  {},
];
const oddJson = ["1", 1, 0, false, "", "null", [], [[1], [2]], [{ a: 1 }, { a: 2 }], [null]];
const randomJson = JSON.parse(
  JSON.stringify(
    fc.sample(
      fc.uniqueArray(
        fc.jsonValue({ maxDepth: 3 }).filter((it) => it !== null),
        { minLength: 40, maxLength: 40, selector: (it) => JSON.stringify(it) },
      ),
      { seed: 7, numRuns: 1 },
    )[0],
  ),
);

/**
 * `stored` is what rows hold, `sent` what clients get, and `seen` what resolvers get.
 * Both default to `stored`. `given` is what clients write, if that is not `sent`.
 */
const kinds = {
  DateTimeISO: { type: Date, stored: dates, sent: instants },
  DateTime: { type: scalars.GraphQLDateTime, stored: dates, sent: instants },
  DateTimeAsText: { type: scalars.GraphQLDateTime, stored: instants, seen: dates },
  BigInt: { type: scalars.GraphQLBigInt, stored: huge.map(BigInt), sent: huge },
  BigIntAsText: {
    type: scalars.GraphQLBigInt,
    stored: ["0", "-5", ...huge],
    sent: [0, -5, ...huge],
    seen: [0, -5, ...huge.map(BigInt)],
  },
  Day: { type: scalars.GraphQLDate, stored: [new Date("2026-03-29")], sent: ["2026-03-29"] },
  Timestamp: { type: scalars.GraphQLTimestamp, stored: dates, sent: dates.map(Number) },
  UUID: { type: scalars.GraphQLUUID, stored: uuids },
  Byte: {
    type: scalars.GraphQLByte,
    stored: bytes.map((data) => Buffer.from(data)),
    sent: bytes.map((data) => ({ type: "Buffer", data })),
    given: ["AP8Q", "AP8R", ""],
  },
  RandomJSON: { type: scalars.GraphQLJSON, stored: randomJson },
  JSONObject: { type: scalars.GraphQLJSONObject, stored: documents },
  JSON: { type: scalars.GraphQLJSON, stored: [...documents, ...oddJson] },
  NumericEnum: { type: Size, stored: [Size.SMALL, Size.LARGE], sent: ["SMALL", "LARGE"] },
  SwappedEnum: { type: Swapped, stored: [Swapped.LEFT, Swapped.RIGHT], sent: ["LEFT", "RIGHT"] },
  NumericID: { type: ID, stored: [0, 7], sent: ["0", "7"], seen: ["0", "7"] },
  Float: { type: Float, stored: [0, 0.1 + 0.2, 0.3, 1e21] },
  Boolean: { type: Boolean, stored: [false, true] },
  Text: { type: String, stored: ["", "null", '"', "a,b", "__proto__", "\0absent", "😀"] },
  DateList: { type: [Date], stored: [dates, [dates[0]], []], sent: [instants, [instants[0]], []] },
  EnumList: { type: [Size], stored: [[0, 1], [1]], sent: [["SMALL", "LARGE"], ["LARGE"]] },
};

/** Text that tells a Date from its ISO string and 1 from "1", but not one realm from another. */
const show = (value) =>
  inspect(value, { depth: null, sorted: true }).replaceAll("[Object: null prototype] ", "");

const cases = Object.entries(kinds).map(([name, kind]) => {
  const { type, stored, sent = stored, seen = stored, given = sent } = kind as never;
  return { name, type: () => type, stored, sent, given, seen: (seen as unknown[]).map(show) };
});

/** The field is `value` in the schema, and has another property name in each subgraph. */
async function buildPair(define) {
  const query = describeQuery();
  const readers = [];
  const text = { type: () => String };

  for (const { name, type, stored, seen } of cases) {
    const own = { type, property: "own_value" };
    const other = { type, property: "otherValue" };
    const list = (name, type, rows) =>
      query.field(`all${name}`, { type: () => [type], resolve: () => rows });
    const rows = stored.map((value, index) => ({ id: index, own_value: value }));
    const echo = ({ otherValue }) => ({ otherValue, note: show(otherValue) });
    const table = stored.map((otherValue, index) => ({ otherValue, note: seen[index] }));
    const resolvers = {
      Single: [[echo]],
      Ordered: [[(references) => references.map(echo), { batch: "ordered" }]],
      Batch: [[() => table.toReversed(), { batch: true }]],
    };

    for (const [role, forKey] of Object.entries(resolvers)) {
      const entity = { keys: ["value"] };
      const Owned = define(role + name, { ...entity, fields: { value: own } });
      list(role + name, Owned, rows);
      const fields = { value: other, note: text };
      readers.push(define(role + name, { ...entity, fields, resolvers: forKey }));
    }

    const id = { type: () => ID };
    const Required = define(`Required${name}`, { keys: ["id"], fields: { id, value: own } });
    list(`Required${name}`, Required, rows);
    readers.push(
      define(`Required${name}`, {
        keys: ["id"],
        fields: {
          id,
          value: { ...other, external: true },
          note: { ...text, requires: "value", resolve: (row) => show(row.otherValue) },
        },
        resolvers: [[({ id }) => ({ id, otherValue: "stale" })]],
      }),
    );

    query.field(`show${name}`, {
      ...text,
      args: { value: { type } },
      resolve: (_root, { value }) => show(value),
    });
  }
  return Promise.all([
    buildSubgraph({ name: "owner", types: [query] }),
    buildSubgraph({ name: "reader", types: readers }),
  ]);
}

// graphql-scalars warns once that a large BigInt is sent as a string.
beforeAll(() => jest.spyOn(console, "warn").mockImplementation(() => {}));

describe.each(styles)("with %s", (_style, define) => {
  let graph: Graph;
  beforeAll(async () => {
    graph = await serveGraph(await buildPair(define));
  });
  afterAll(() => graph?.stop());

  describe.each(cases)("$name", ({ name, sent, given, seen }) => {
    test.each([
      ["is a key", "Single"],
      ["is the key of an ordered batch", "Ordered"],
      ["matches the rows of a batch", "Batch"],
      ["is required", "Required"],
    ])("%s", async (_title, role) => {
      const rows = sent.map((value, index) => ({ value, note: seen[index] }));
      // The third run is compiled.
      for (let run = 0; run < 3; run++) {
        expect(await graph.send(`{ rows: all${role}${name} { value note } }`)).toEqual({
          data: { rows },
        });
      }
    });

    test("is an argument", async () => {
      const [{ type }] = graph.supergraph.apiSchema.getQueryType().getFields()[`show${name}`].args;
      const query = `query ($value: ${type}) { note: show${name}(value: $value) }`;
      for (const [index, value] of given.entries()) {
        expect(await graph.send(query, { value })).toEqual({ data: { note: seen[index] } });
      }
    });
  });
});
