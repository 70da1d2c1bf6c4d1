import { AsyncLocalStorage } from "node:async_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import * as S from "subgraft";
import * as T from "type-graphql";
import { subscribe, parse } from "graphql";
import { runOn, tierNames } from "../relations/tiers";
import { build, codesOf, entities, run } from "../support/subgraphs";

const rows = (...ids) => ids.map((id) => ({ id, name: `n${id}`, parentId: "9" }));

function decorated() {
  @T.ObjectType()
  @S.Key("id")
  class Item {
    @T.Field(() => T.ID) id: string;
    @T.Field(() => String) name: string;
    @T.Field(() => Item) @S.ForeignKey("parentId") parent: unknown;
    @T.Field(() => String) get loud() {
      return this.name.toUpperCase();
    }
    @S.ReferenceResolver({ batch: true }) static byIds(@S.Reference("id") ids) {
      return rows(...ids);
    }
  }
  @T.Resolver(() => Item)
  class Items {
    @T.Query(() => [Item]) items() {
      return rows("1", "2");
    }
    @T.FieldResolver(() => Number) size() {
      return 1;
    }
    @S.BatchResolver(() => String) tag(@S.Roots("id") ids) {
      return ids.map((id) => `t${id}`);
    }
  }
  return { resolvers: [Items] };
}

function described() {
  class Row {
    name: string;
    get loud() {
      return this.name.toUpperCase();
    }
  }
  const Item = S.describeObject(Row, { name: "Item" })
    .key("id")
    .field("id", { type: () => T.ID })
    .field("name", { type: () => String })
    .field("loud", { type: () => String })
    .field("parent", { type: () => Item, foreignKey: "parentId" })
    .field("size", { type: () => Number, resolve: () => 1 })
    .batchField("tag", { type: () => String, resolve: (all) => all.map(({ id }) => `t${id}`) })
    .resolveReference((all) => rows(...all.map(({ id }) => id)), { batch: true });
  const Query = S.describeQuery().field("items", {
    type: () => [Item],
    resolve: () => rows("1", "2"),
  });
  return { types: [Query] };
}

function recorder() {
  const calls = [];
  const middleware = async ({ root, info }, next) => {
    calls.push(Array.isArray(root) ? `${info.fieldName} of ${root.length}` : info.fieldName);
    await next();
  };
  return { calls, middleware };
}

describe.each(Object.entries({ decorated, described }))("%s", (_, program) => {
  const query = "{ items { id name loud size tag parent { name } } }";

  test.each(tierNames)(
    "it runs for resolvers, once for a batch, and changes no answer, on %s",
    async (tier) => {
      const { calls, middleware } = recorder();
      const subgraph = await build({ ...program(), resolverMiddlewares: [middleware] });
      const expected = await run(await build(program()), query);
      expect(expected.errors).toBeUndefined();
      expect(await runOn(tier, subgraph, query)).toEqual(expected);
      expect(calls.sort()).toEqual([
        "items",
        "loud",
        "loud",
        "parent of 1",
        "size",
        "size",
        "tag of 2",
      ]);
    },
  );

  test("it runs once for a batch of references", async () => {
    const { calls, middleware } = recorder();
    const subgraph = await build({ ...program(), resolverMiddlewares: [middleware] });
    const sent = ["1", "2", "3"].map((id) => ({ __typename: "Item", id }));
    expect((await entities(subgraph, sent, "... on Item { name }")).rows).toHaveLength(3);
    expect(calls).toEqual(["_entities of 3"]);
  });

  test("an error that it throws fails every parent of the batch", async () => {
    const refuse = ({ info }, next) =>
      info.fieldName === "tag" ? Promise.reject(new Error("no")) : next();
    const subgraph = await build({ ...program(), resolverMiddlewares: [refuse] });
    const sent = ["1", "2"].map((id) => ({ __typename: "Item", id }));
    const { rows, errors } = await entities(subgraph, sent, "... on Item { tag }");
    expect([rows, errors.map((it) => it.message)]).toEqual([
      [null, null],
      ["no", "no"],
    ]);
  });
});

test("it comes after the guard and globalMiddlewares, and before the field's own", async () => {
  const order = [];
  const note = (name) => (_data, next) => (order.push(name), next());
  class Injected {
    use = note("resolver");
  }
  @T.Resolver()
  class Root {
    @T.Query(() => String) @T.Authorized() @T.UseMiddleware(note("own")) word() {
      return "a";
    }
  }
  const subgraph = await build({
    resolvers: [Root],
    authChecker: () => order.push("guard") > 0,
    globalMiddlewares: [note("global")],
    resolverMiddlewares: [Injected],
  });
  expect(await run(subgraph, "{ word }")).toEqual({ data: { word: "a" } });
  expect(order).toEqual(["guard", "global", "resolver", "own"]);
});

test("a batch's error reaches it, and its pages' queries run inside it", async () => {
  const transaction = new AsyncLocalStorage();
  const outcomes = [];
  const transact = ({ info }, next) =>
    transaction.run(info.fieldName, next).catch((error) => {
      outcomes.push(`rolled back ${info.fieldName}`);
      throw error;
    });
  @T.ObjectType()
  class Child {
    @T.Field(() => T.Int) id: number;
  }
  const Children = S.describeConnection(Child, { cursor: { id: "int" }, totalCount: true });
  @T.ObjectType()
  class Parent {
    @T.Field(() => T.Int) id: number;
  }
  @T.Resolver(() => Parent)
  class Parents {
    @T.Query(() => Parent) parent() {
      return { id: 1 };
    }
    @S.BatchResolver(() => String, { nullable: true }) broken(@S.Roots("id") _ids): never {
      throw new Error("down");
    }
    @S.BatchResolver(() => Children, { match: "parentId" }) children(
      @S.Roots("id") _ids,
      @S.PageArgs() _page,
    ) {
      const ask = (found) => async () => (outcomes.push(`in ${transaction.getStore()}`), found);
      return { rows: ask([{ id: 2, parentId: 1 }]), count: ask([{ parentId: 1, count: 1 }]) };
    }
  }
  const subgraph = await build({ resolvers: [Parents], resolverMiddlewares: [transact] });
  const { data } = await run(
    subgraph,
    "{ parent { broken children { totalCount nodes { id } } } }",
  );
  expect(data.parent).toEqual({ broken: null, children: { totalCount: 1, nodes: [{ id: 2 }] } });
  expect(outcomes.sort()).toEqual(["in children", "in children", "rolled back broken"]);
});

// Jest fails a test during which a rejection goes unhandled.
test("it may hold a batch's results while one of them rejects", async () => {
  const Item = S.describeObject("Item").batchField("tag", {
    type: () => String,
    nullable: true,
    resolve: (all) => all.map(() => Promise.reject(new Error("down"))),
  });
  const Query = S.describeQuery().field("item", { type: () => Item, resolve: () => ({}) });
  const hold = async (_data, next) => sleep(10, await next());
  const subgraph = await build({ types: [Query], resolverMiddlewares: [hold] });
  expect((await run(subgraph, "{ item { tag } }")).errors[0].message).toBe("down");
});

test("it runs for each event of a subscription", async () => {
  const { calls, middleware } = recorder();
  const Subscription = S.describeSubscription().field("ticks", {
    type: () => T.Int,
    async *subscribe() {
      yield* [1, 2];
    },
  });
  const { schema } = await build({ types: [Subscription], resolverMiddlewares: [middleware] });
  const events = [];
  for await (const { data } of await subscribe({
    schema,
    document: parse("subscription { ticks }"),
  }))
    events.push(data.ticks);
  expect([events, calls]).toEqual([
    [1, 2],
    ["ticks", "ticks"],
  ]);
});

test("look-ahead gives it whole rows, unless it says what it reads", async () => {
  const selectedWith = async (middleware) => {
    let selected;
    const Item = S.describeObject("Item").field("name", { type: () => String });
    const resolve = (_root, _args, _context, info) => (
      (selected = S.selectionOf(info)),
      { name: "a" }
    );
    const Query = S.describeQuery().field("item", { type: () => Item, resolve });
    await run(
      await build({ types: [Query], resolverMiddlewares: [middleware] }),
      "{ item { name } }",
    );
    return selected.properties;
  };
  const reading = (...properties) => {
    const middleware = (_data, next) => next();
    S.Reads(...properties)(middleware);
    return middleware;
  };
  expect(await selectedWith((_data, next) => next())).toBe("all");
  expect(await selectedWith(reading())).toEqual(["name"]);
  expect((await selectedWith(reading("tenant"))).toSorted()).toEqual(["name", "tenant"]);
});

test("it must be a list of middleware", async () => {
  expect(await codesOf({ ...decorated(), resolverMiddlewares: [undefined] })).toEqual([
    "OPTION_INVALID",
  ]);
});

test.each(["Root", "Logging"])(
  "a container that lacks %s is named as the cause",
  async (lacking) => {
    class Logging {
      use = (_data, next) => next();
    }
    @T.Resolver()
    class Root {
      @T.Query(() => String) word() {
        return "a";
      }
    }
    const container = { get: async (Class) => (Class.name === lacking ? undefined : new Class()) };
    const subgraph = await build({ resolvers: [Root], resolverMiddlewares: [Logging], container });
    const { errors } = await run(subgraph, "{ word }");
    expect(errors[0].message).toBe(`The container has no ${lacking}. Register the class there.`);
  },
);
