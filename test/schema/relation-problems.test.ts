import * as S from "subgraft";
import * as T from "type-graphql";
import { build, problemsOf } from "../support/subgraphs";

const id = { type: () => T.ID };
const entity = (name, ...keys) =>
  keys.reduce((type, key) => type.key(key), S.describeObject(name).field("id", id));
const query = (type, options = {}) =>
  S.describeQuery().field("it", { type: () => type, resolve: () => null, ...options });
const expectProblem = async (options, code, text) =>
  expect(await problemsOf(options)).toEqual([
    expect.objectContaining({ code, message: expect.stringContaining(text) }),
  ]);

/** A resolver class of Item, whose one method has these decorators. */
function resolverWith(decorator, ...parameters) {
  @T.ObjectType()
  @S.Key("id")
  @S.Key("code")
  class Item {
    @T.Field(() => T.ID) id;
    @T.Field(() => String, { name: "code" }) sku;
    @S.ReferenceResolver() static find() {}
  }
  @T.Resolver(() => Item)
  class Items {
    parts() {}
  }
  Reflect.defineMetadata("design:paramtypes", [Object, Object], Items.prototype, "parts");
  parameters.forEach((parameter, index) => parameter(Items.prototype, "parts", index));
  decorator(Item)(Items.prototype, "parts", {});
  return { resolvers: [Items] };
}

describe("batch resolvers", () => {
  const batch = (options) => (Item) => S.BatchResolver(() => [Item], options);
  test.each([
    ["cannot take @Root", batch({}), [T.Root(), S.Roots()]],
    ["cannot tell which parents", batch({}), []],
    ['match: { id: "itemId" }', batch({ match: "itemId" }), [S.Roots()]],
    ['Write "sku"', batch({}), [S.Roots("code")]],
    ["return a Map", () => S.BatchResolver(() => T.Int, { match: "itemId" }), [S.Roots("id")]],
  ])("%s", (text, decorator, parameters) =>
    expectProblem(resolverWith(decorator, ...parameters), "BATCH_RESOLVER_INVALID", text),
  );

  test("@Roots and `batch` on a field resolver both point to @BatchResolver", async () => {
    const plain = (options) => () => T.FieldResolver(() => String, options);
    await expectProblem(
      resolverWith(plain({}), S.Roots()),
      "DECORATOR_OUTSIDE_SCHEMA",
      "@BatchResolver",
    );
    const { warnings } = await build(resolverWith(plain({ batch: true }), T.Root()));
    expect(warnings).toMatchObject([{ code: "BATCH_OPTION_IGNORED", coordinate: "Items.parts" }]);
  });

  test("one on the type's own class is refused", () => {
    @T.ObjectType()
    class Item {
      @T.Field(() => T.ID) id;
      @S.BatchResolver(() => String) names(@S.Roots() items) {
        return items;
      }
    }
    return expectProblem({ types: [query(Item)] }, "DECORATOR_OUTSIDE_SCHEMA", "resolver class");
  });
});

describe("foreign keys", () => {
  const sku = { type: () => String };
  const found = (type) => type.resolveReference((it) => it);
  test.each([
    ["is not an entity", entity("P"), {}],
    ["fits no key", entity("P", "id sku").field("sku", sku), {}],
    ['Did you mean "id"', entity("P", "id"), { foreignKey: { idd: "p" } }],
    ["fits several keys", found(entity("P", "id", "sku").field("sku", sku)), { foreignKey: "p" }],
    ["holds a list", found(entity("P", "ids").field("ids", { type: () => [T.ID] })), {}],
    ["resolves it too", entity("P", "id"), { resolve: () => null }],
    ["nothing would load P.sku", entity("P", "id").field("sku", sku), {}],
    ["@Provides", entity("P", "id").field("sku", { ...sku, external: true }), { provides: "sku" }],
    ["which type of P", S.describeInterface("P").key("id").field("id", id), {}],
  ])("%s", (text, target, options) => {
    const row = entity("Row").field("p", { type: () => target, foreignKey: "pId", ...options });
    return expectProblem({ types: [query(row)] }, "FOREIGN_KEY_INVALID", text);
  });

  test("one on a property that is no field is refused", () => {
    @T.ObjectType()
    class Row {
      @T.Field(() => T.ID) id;
      @S.ForeignKey("product") productId;
    }
    return expectProblem({ types: [query(Row)] }, "DECORATOR_OUTSIDE_SCHEMA", "beside the @Field");
  });
});

describe("connections", () => {
  const Node = entity("Node").field("pay", { type: () => T.Int, authorized: ["hr"] });
  const Nodes = S.describeConnection(Node, { cursor: { id: "int" } });
  const ByPay = S.describeConnection(Node, { cursor: { pay: "int", id: "int" } });
  const authChecker = () => true;
  test.each([
    ["does not take the page", Nodes, {}],
    ["that connection's `page`", Nodes, { page: ByPay.page }],
    ["does not return a connection", Node, { page: Nodes.page }],
    ["remove the brackets", [Nodes], { page: Nodes.page }],
    ['declares the argument "first"', Nodes, { page: Nodes.page, first: id }],
    ["hold Node.pay, which is guarded", ByPay, { page: ByPay.page }],
  ])("%s", (text, type, args) =>
    expectProblem({ types: [query(type, { args })], authChecker }, "CONNECTION_INVALID", text),
  );

  test("a cursor may hold a guarded field behind the same guard", async () => {
    const types = [query(ByPay, { args: { page: ByPay.page }, authorized: ["hr"] })];
    expect((await build({ types, authChecker })).sdl).toContain("): NodeConnection!");
  });
});

test.each([
  ["takes the field's type first", () => S.BatchResolver({ match: "id" } as never)],
  ['Did you mean "match"', () => S.BatchResolver(() => String, { macth: "id" } as never)],
  ["must be a string", () => S.Roots(["id"] as never)],
  ["takes the name of a property", () => S.ForeignKey({})],
  ["Use batchField()", () => entity("P").field("a", { batch: true })],
  ['needs the option "resolve"', () => entity("P").batchField("a", id)],
  ["import cycle", () => S.describeConnection(undefined, { cursor: { id: "int" } })],
  ["The kinds are", () => S.describeConnection(entity("P"), { cursor: ["id"] as never })],
  ["above 0", () => S.describeConnection(entity("P"), { cursor: { id: "int" }, maxPageSize: 0 })],
  [
    "more than",
    () => S.describeConnection(entity("P"), { cursor: { id: "int" }, defaultPageSize: 101 }),
  ],
])("a wrong call says: %s", (text, call) => expect(call).toThrow(text));
