import DataLoader from "dataloader";
import { Key, Reference, ReferenceResolver } from "subgraft";
import { Authorized, Field, ID, ObjectType, Resolver, UseMiddleware } from "type-graphql";
import { build, codesOf, entities } from "../support/subgraphs";

const user = (id) => ({ __typename: "User", id });
const authChecker = ({ context }, roles) =>
  roles.every((role) => context.roles?.includes(role)) && !!context.roles;

describe.each([false, true])("@Authorized, with batch: %s", (batch) => {
  const ran = jest.fn();
  const find = (id) => (ran(), batch ? id.map((one) => ({ id: one })) : { id });
  beforeEach(() => ran.mockClear());

  function entity() {
    @ObjectType()
    @Key("id")
    class User {
      @Field(() => ID) id;
    }
    return User;
  }

  const placements = {
    "the resolver class"() {
      const User = entity();
      @Authorized()
      @Resolver(() => User)
      class Users {
        @ReferenceResolver({ batch })
        byId(@Reference("id") id) {
          return find(id);
        }
      }
      return { resolvers: [Users] };
    },
    "a subclass of the resolver class"() {
      const User = entity();
      @Resolver(() => User)
      class Users {
        @ReferenceResolver({ batch })
        byId(@Reference("id") id) {
          return find(id);
        }
      }
      @Authorized()
      @Resolver(() => User)
      class GuardedUsers extends Users {}
      return { resolvers: [GuardedUsers] };
    },
    "the method"() {
      const User = entity();
      @Resolver(() => User)
      class Users {
        @Authorized()
        @ReferenceResolver({ batch })
        byId(@Reference("id") id) {
          return find(id);
        }
      }
      return { resolvers: [Users] };
    },
    "a static method, above"() {
      @ObjectType()
      @Key("id")
      class User {
        @Field(() => ID) id;
        @Authorized()
        @ReferenceResolver({ batch })
        static byId(@Reference("id") id) {
          return find(id);
        }
      }
      return { types: [User] };
    },
    "a static method, below"() {
      @ObjectType()
      @Key("id")
      class User {
        @Field(() => ID) id;
        @ReferenceResolver({ batch })
        @Authorized()
        static byId(@Reference("id") id) {
          return find(id);
        }
      }
      return { types: [User] };
    },
    "the entity's class"() {
      @Authorized()
      @ObjectType()
      @Key("id")
      class User {
        @Field(() => ID) id;
        @ReferenceResolver({ batch })
        static byId(@Reference("id") id) {
          return find(id);
        }
      }
      return { types: [User] };
    },
  };

  test.each(Object.entries(placements))("on %s stops an anonymous caller", async (_, declare) => {
    const subgraph = await build({ ...declare(), authChecker });
    const refused = await entities(subgraph, [user(1)], "__typename");
    expect(refused.rows).toEqual([null]);
    expect(refused.errors).toMatchObject([
      { path: ["_entities", 0], extensions: { code: "UNAUTHENTICATED" } },
    ]);
    expect(ran).not.toHaveBeenCalled();
    expect((await entities(subgraph, [user(1)], "... on User { id }", { roles: [] })).rows).toEqual(
      [{ id: "1" }],
    );
  });

  test("gives null and no error under authMode: null", async () => {
    const subgraph = await build({ ...placements["the method"](), authChecker, authMode: "null" });
    expect(await entities(subgraph, [user(1), user(2)], "__typename")).toEqual({
      rows: [null, null],
      errors: [],
    });
    expect(ran).not.toHaveBeenCalled();
  });

  test("needs an authChecker, in that build only", async () => {
    expect(await codesOf(placements["a static method, above"]())).toEqual(["AUTH_CHECKER_MISSING"]);
    expect((await build({ types: [entity()] })).sdl).toContain("type User");
  });
});

test("a guard stays with its own class when neighbours have static methods of one name", async () => {
  @ObjectType()
  @Key("id")
  class Above {
    @Field(() => ID) id;
    @Authorized("a")
    @ReferenceResolver()
    static byId(reference) {
      return reference;
    }
  }
  @ObjectType()
  @Key("id")
  class Open {
    @Field(() => ID) id;
    @ReferenceResolver()
    static byId(reference) {
      return reference;
    }
  }
  @ObjectType()
  @Key("id")
  class Below {
    @Field(() => ID) id;
    @ReferenceResolver()
    @Authorized("b")
    static byId(reference) {
      return reference;
    }
  }
  const subgraph = await build({ types: [Above, Open, Below], authChecker });
  const all = ["Above", "Open", "Below"].map((__typename) => ({ __typename, id: 1 }));
  const seenBy = async (roles) =>
    (await entities(subgraph, all, "__typename", { roles })).rows.map((row) => row?.__typename);
  expect(await seenBy(undefined)).toEqual([undefined, "Open", undefined]);
  expect(await seenBy(["a"])).toEqual(["Above", "Open", undefined]);
  expect(await seenBy(["b"])).toEqual([undefined, "Open", "Below"]);
});

test("a guard that could belong to either of two classes fails the build", async () => {
  class First {
    @ReferenceResolver()
    static byId(reference) {
      return reference;
    }
  }
  class Second {
    @ReferenceResolver()
    @Authorized()
    static byId(reference) {
      return reference;
    }
  }
  @ObjectType()
  @Key("id")
  class User extends Second {
    @Field(() => ID) id;
  }
  expect(First.byId).not.toBe(User.byId);
  expect(await codesOf({ types: [User], authChecker })).toEqual(["REFERENCE_RESOLVER_INVALID"]);
});

test("global, class and method middleware run in type-graphql's order", async () => {
  const order = [];
  const note = (name) => (_data, next) => (order.push(name), next());
  class ClassStyle {
    use({ root }, next) {
      return (order.push(`class style ${root.id}`), next());
    }
  }
  @ObjectType()
  @Key("id")
  class User {
    @Field(() => ID, { simple: true }) id;
    @UseMiddleware(note("first"), ClassStyle)
    @ReferenceResolver()
    @UseMiddleware(note("last"))
    static byId(reference) {
      return reference;
    }
  }
  await entities(
    await build({ types: [User], globalMiddlewares: [note("global")] }),
    [user(1)],
    "... on User { id }",
  );
  expect(order).toEqual(["global", "first", "class style 1", "last"]);
});

describe("100 single resolvers that use a DataLoader", () => {
  async function loadsWith(middleware) {
    const load = jest.fn(async (ids) => ids.map((id) => ({ id })));
    const loader = new DataLoader(load);
    @ObjectType()
    @Key("id")
    class User {
      @Field(() => ID) id;
      @ReferenceResolver()
      @UseMiddleware(middleware)
      static byId(@Reference("id") id) {
        return loader.load(id);
      }
    }
    const all = Array.from({ length: 100 }, (_, id) => user(id));
    const { rows } = await entities(await build({ types: [User] }), all, "... on User { id }");
    return { calls: load.mock.calls.length, found: rows.filter(Boolean).length };
  }

  test.each([
    ["a microtask", () => Promise.resolve()],
    ["the event loop", () => new Promise(setImmediate)],
  ])("call it once behind middleware that waits for %s", async (_, wait) => {
    const middleware = async ({ root }, next) => {
      await wait();
      if (root.id === "5") throw new Error("refused");
      return next();
    };
    expect(await loadsWith(middleware)).toEqual({ calls: 1, found: 99 });
  });

  test("finish behind middleware that lets one through at a time", async () => {
    let queue = Promise.resolve();
    expect(await loadsWith((_data, next) => (queue = queue.then(next)))).toEqual({
      calls: 100,
      found: 100,
    });
  });
});
