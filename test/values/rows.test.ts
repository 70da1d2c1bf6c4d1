import { GraphQLJSON } from "graphql-scalars";
import * as S from "subgraft";
import * as T from "type-graphql";
import { runOn, tierNames } from "../relations/tiers";
import { build, entities } from "../support/subgraphs";

describe.each(tierNames)("on %s", (tier) => {
  const ask = async (fields, selection, options = {}) => {
    const query = S.describeQuery();
    for (const [name, field] of Object.entries(fields)) query.field(name, field);
    return runOn(tier, await build({ types: [query], ...options }), selection);
  };

  test.each([[[]], [[(_, next) => next()]]])(
    "a bigint is an ID (%#)",
    async (globalMiddlewares) => {
      const id = { type: () => T.ID };
      const Row = S.describeObject("Row")
        .field("id", id)
        .field("renamed", { ...id, property: "id" })
        .field("later", { ...id, resolve: async () => 2n ** 60n })
        .field("grid", { type: () => [[T.ID]], resolve: () => [[1n, Promise.resolve(2n)]] })
        .batchField("batched", { ...id, roots: "id", resolve: (ids) => ids });
      const row = { type: () => Row, resolve: () => ({ id: 7n }) };
      expect(
        await ask({ row }, "{ row { id renamed later grid batched } }", { globalMiddlewares }),
      ).toEqual({
        data: {
          row: {
            id: "7",
            renamed: "7",
            later: "1152921504606846976",
            grid: [["1", "2"]],
            batched: "7",
          },
        },
      });
    },
  );

  test("a described getter or method works on a plain row", async () => {
    class User {
      name;
      get loud() {
        return this.name.toUpperCase();
      }
      greet({ word }) {
        return `${word} ${this.loud}`;
      }
    }
    const text = { type: () => String };
    const type = S.describeObject(User)
      .field("loud", text)
      .field("shout", { ...text, property: "loud" })
      .field("greet", { ...text, args: { word: text } });
    const user = { type: () => type, resolve: () => ({ name: "ada" }) };
    expect(await ask({ user }, '{ user { loud shout greet(word: "hi") } }')).toEqual({
      data: { user: { loud: "ADA", shout: "ADA", greet: "hi ADA" } },
    });
  });

  test("a resolver that changes a default does not change the next call's", async () => {
    const count = {
      type: () => T.Int,
      args: {
        tags: { type: () => [String], defaultValue: ["a"] },
        json: { type: () => GraphQLJSON, defaultValue: { list: [] } },
      },
      resolve: (_root, { tags, json }) => tags.push("b") + json.list.push(1),
    };
    expect(await ask({ count }, "{ a: count b: count }")).toEqual({ data: { a: 3, b: 3 } });
  });
});

test("a reference resolver that returns another type's instance is told so", async () => {
  @T.ObjectType()
  class Review {
    @T.Field(() => T.ID) id = 1;
  }
  @T.ObjectType()
  @S.Key("id")
  class Product {
    @T.Field(() => T.ID) id;
    @T.Field(() => String) name;
    @S.ReferenceResolver() static find() {
      return new Review();
    }
  }
  const subgraph = await build({ types: [Product, Review] });
  const { errors } = await entities(subgraph, [{ __typename: "Product", id: 1 }], "__typename");
  expect(errors[0].message).toMatch(/of Product returned a Review, which has no "name"/);
});
