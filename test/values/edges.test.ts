import {
  GraphQLBigInt,
  GraphQLByte,
  GraphQLDateTime,
  GraphQLJSON,
  GraphQLUUID,
} from "graphql-scalars";
import { buildSubgraph, describeEnum, describeObject, describeQuery } from "subgraft";
import { ID } from "type-graphql";
import { entitiesQuery } from "../support/subgraphs";
import { serveGraph, type Graph } from "./serve-graph";

let graph: Graph;
beforeAll(() => jest.spyOn(console, "warn").mockImplementation(() => {}));
afterEach(() => graph?.stop());

const text = { type: () => String };
const item = () =>
  describeObject("Item")
    .key("id")
    .field("id", { type: () => ID });
const serve = async (...lists) =>
  (graph = await serveGraph(
    await Promise.all(lists.map((types, index) => buildSubgraph({ name: `s${index}`, types }))),
  ));

describe("a batch", () => {
  async function find(type, rows, key) {
    const entity = describeObject("Row")
      .key("key")
      .field("key", { type: () => type })
      .field("note", text)
      .resolveReference(() => rows, { batch: true });
    await serve([entity, describeQuery().field("unused", text)]);
    const all = [{ __typename: "Row", key }];
    return graph.sendTo("s0")(entitiesQuery("... on Row { note }"), { all });
  }
  const uuid = "0b0f5e1c-6f55-4b7e-9d0a-3c1f2a4b5c6d";

  test.each([
    [
      "JSON with its keys in another order",
      GraphQLJSON,
      { a: 1, b: { c: 2, d: 3 } },
      { b: { d: 3, c: 2 }, a: 1 },
    ],
    ["an instant in another time zone", Date, new Date(0), "1970-01-01T02:00:00+02:00"],
    ["a BigInt sent as text", GraphQLBigInt, 7n, "7"],
    ["a bigint row as an ID", ID, 9007199254740993n, "9007199254740993"],
    ["bytes sent as base64", GraphQLByte, Buffer.from([0, 255, 16]), "AP8Q"],
    ["a UUID sent in capitals", GraphQLUUID, uuid, uuid.toUpperCase()],
  ])("matches %s", async (_title, type, stored, sent) => {
    expect(await find(type, [{ key: stored, note: "found" }], sent)).toEqual({
      data: { _entities: [{ note: "found" }] },
    });
  });

  test.each([
    ["BigInt", GraphQLBigInt],
    ["ID", ID],
  ])("refuses a %s that came as a number too large to be exact", async (_name, type) => {
    // JSON.parse reads 9007199254740993 as this, which is the neighbour's key.
    const { data, errors } = await find(
      type,
      [{ key: String(2 ** 53), note: "neighbour" }],
      2 ** 53,
    );
    expect(data._entities).toEqual([null]);
    expect(errors[0].extensions.code).toBe("BAD_USER_INPUT");
  });
});

describe("through the gateway", () => {
  const json = { type: () => GraphQLJSON, nullable: true };
  const listOf = (entity, rows) =>
    describeQuery().field("items", { type: () => [entity], resolve: () => rows });
  const documents = JSON.parse(`[
    { "__proto__": { "polluted": true }, "constructor": { "prototype": { "polluted": true } } },
    { "list": [[1, 2], [], [{ "a": null }]], "empty": {} }, [{ "a": 1 }, { "b": 2 }], [], 0, null
  ]`);
  const ids = documents.map((_, id) => ({ id }));

  test("JSON from an entity fetch arrives as it was", async () => {
    const holder = item().field("json", { ...json, resolve: ({ id }) => documents[id] });
    await serve([listOf(item(), ids)], [holder]);
    const { data } = await graph.send("{ items { json } }");
    expect(data.items.map((it) => JSON.stringify(it.json))).toEqual(
      documents.map((it) => JSON.stringify(it)),
    );
    expect({}).not.toHaveProperty("polluted");
  });

  test("JSON from one entity fetch is required by the next", async () => {
    const holder = item().field("json", { ...json, resolve: ({ id }) => documents[id] });
    const reader = item()
      .field("json", { ...json, external: true })
      .field("note", { ...text, requires: "json", resolve: (row) => JSON.stringify(row.json) });
    await serve([listOf(item(), ids)], [holder], [reader]);
    const { data } = await graph.send("{ items { json note } }");
    const expected = documents.map((it) => JSON.stringify(it));
    expect(data.items.map(({ note }) => note)).toEqual(expected);
    expect(data.items.map((it) => JSON.stringify(it.json))).toEqual(expected);
    expect({}).not.toHaveProperty("polluted");
  });

  test("one key with two required values gives two answers", async () => {
    const rows = [{ a: 1 }, { b: 2 }].map((json) => ({ id: 1, json }));
    const reader = item()
      .field("json", { ...json, external: true })
      .field("note", { ...text, requires: "json", resolve: (row) => JSON.stringify(row.json) });
    await serve([listOf(item().field("json", json), rows)], [reader]);
    expect(await graph.send("{ items { json note } }")).toEqual({
      data: { items: rows.map(({ json }) => ({ json, note: JSON.stringify(json) })) },
    });
  });

  test("scalarsMap lets Date meet another subgraph's DateTime", async () => {
    const event = (type) =>
      describeObject("Event")
        .key("at")
        .field("at", { type: () => type });
    const reader = event(Date).field("note", { ...text, resolve: ({ at }) => `${at.getTime()}` });
    const scalarsMap = [{ type: Date, scalar: GraphQLDateTime }];
    graph = await serveGraph([
      await buildSubgraph({
        name: "owner",
        types: [listOf(event(GraphQLDateTime), [{ at: new Date(5) }])],
      }),
      await buildSubgraph({ name: "reader", types: [reader], scalarsMap }),
    ]);
    expect(await graph.send("{ items { note } }")).toEqual({ data: { items: [{ note: "5" }] } });
  });

  test("a hidden enum label still reaches the subgraph that requires it", async () => {
    const state = (options) => describeEnum("State").value("OPEN").value("HELD", options);
    const [own, other] = [state({ inaccessible: true, value: 1 }), state({ value: "held" })];
    const owner = item().field("state", { type: () => own });
    const reader = item()
      .field("state", { type: () => other, external: true })
      .field("note", { ...text, requires: "state", resolve: (row) => row.state });
    await serve([listOf(owner, [{ id: 1, state: 1 }])], [reader]);
    expect(await graph.send("{ items { note } }")).toEqual({ data: { items: [{ note: "held" }] } });
  });

  test.each([
    [
      "JSON",
      GraphQLJSON,
      '{ a: [1, 2.5, "3", null], b: { c: true } }',
      '{"a":[1,2.5,"3",null],"b":{"c":true}}',
    ],
    ["BigInt", GraphQLBigInt, "9007199254740993", "9007199254740993"],
    ["BigInt text", GraphQLBigInt, '"9007199254740993"', "9007199254740993"],
    ["ID", ID, "9007199254740993", '"9007199254740993"'],
    ["Date", Date, '"1970-01-01T02:00:00+02:00"', '"1970-01-01T00:00:00.000Z"'],
  ])(
    "a %s literal keeps its value, on a root field and on an entity",
    async (_name, type, literal, note) => {
      const show = {
        ...text,
        args: { value: { type: () => type } },
        resolve: (_root, { value }) =>
          typeof value === "bigint" ? `${value}` : JSON.stringify(value),
      };
      await serve([listOf(item(), [{ id: 1 }]).field("show", show)], [item().field("show", show)]);
      expect(
        await graph.send(`{ show(value: ${literal}) items { show(value: ${literal}) } }`),
      ).toEqual({
        data: { show: note, items: [{ show: note }] },
      });
    },
  );

  test.each([
    ["JSON", GraphQLJSON, { a: [1, { b: null }] }],
    ["BigInt", GraphQLBigInt, 9007199254740993n],
    ["Date", Date, new Date(5)],
    ["Byte", GraphQLByte, Buffer.from([0, 255])],
  ])("a %s default keeps its value", async (_name, type, defaultValue) => {
    const resolve = jest.fn((_root, _args) => "done");
    const args = { value: { type: () => type, defaultValue } };
    await serve([describeQuery().field("take", { ...text, args, resolve })]);
    expect(await graph.send("{ take }")).toEqual({ data: { take: "done" } });
    expect(resolve.mock.calls[0][1]).toEqual({ value: defaultValue });
  });
});
