import {
  Authenticated,
  buildSubgraph,
  CacheControl,
  ForeignKey,
  Key,
  ReferenceResolver,
} from "subgraft";
import {
  Authorized,
  createUnionType,
  Field,
  ID,
  InterfaceType,
  ObjectType,
  Query,
  Resolver,
} from "type-graphql";
import { post, serve } from "./clients";

@InterfaceType()
@CacheControl({ maxAge: 300 })
abstract class Named {
  @Field(() => String) name: string;
}

@ObjectType({ implements: Named })
@Key("id")
@CacheControl({ maxAge: 300 })
class User {
  @Field(() => ID) id = "1";
  @Field(() => String) @Authorized() name = "Ada";
  @Field(() => String) @Authenticated() email = "ada@example.com";
  @Field(() => Order) @ForeignKey("id") order;
}

@ObjectType()
@Key("id")
@Authenticated()
@CacheControl({ maxAge: 300 })
class Invoice {
  @Field(() => ID) id = "1";
}

@ObjectType()
@Key("id")
@CacheControl({ maxAge: 300 })
class Order {
  @Field(() => ID) id = "1";

  @ReferenceResolver()
  @Authorized()
  static find() {
    return new Order();
  }
}

const Found = createUnionType({ name: "Found", types: () => [User, Invoice] });

@Resolver()
class Queries {
  @Query(() => User) user() {
    return new User();
  }
  @Query(() => Named) named() {
    return new User();
  }
  @Query(() => Found) @CacheControl({ maxAge: 300 }) found() {
    return new Invoice();
  }
}

let subgraph;
beforeAll(async () => {
  const guards = { authChecker: () => true, access: () => ({}) };
  subgraph = {
    ...(await buildSubgraph({ name: "shop", resolvers: [Queries], types: [Order], ...guards })),
    warnings: [],
  };
});

const entity = (__typename) => ({
  query: "query ($r: [_Any!]!) { _entities(representations: $r) { __typename } }",
  variables: { r: [{ __typename, id: "1" }] },
});

test.each([
  ["{ user { id __typename } }", "public"],
  ["{ user { email } }", "private"],
  ["{ user { ...F } } fragment F on User { n: name }", "private"],
  ["{ user { order { id } } }", "private"],
  ["{ named { name } }", "private"],
  ["{ found { __typename } }", "private"],
  [{ query: "query A { user { id } } query B { user { email } }", operationName: "A" }, "public"],
  [entity("User"), "public"],
  [entity("Invoice"), "private"],
  [entity("Order"), "private"],
  ['{ _entities(representations: { __typename: "Order", id: 1 }) { __typename } }', "private"],
])("%j is %s", async (payload, scope) => {
  const { url } = await serve(subgraph);
  for (let run = 0; run < 4; run++) {
    const { body, headers } = await post(url, payload);
    expect([body.errors, headers.get("cache-control")]).toEqual([
      undefined,
      `max-age=300, ${scope}`,
    ]);
  }
});

test("a plugin's own header is made private too", async () => {
  const willSendResponse = async ({ response }) =>
    response.http.headers.set("cache-control", "public, s-maxage=9");
  const { url } = await serve(subgraph, {
    plugins: [{ requestDidStart: async () => ({ willSendResponse }) }],
  });
  const headerOf = async (query) => (await post(url, query)).headers.get("cache-control");
  expect(await headerOf("{ user { id } }")).toBe("public, s-maxage=9");
  expect(await headerOf("{ user { email } }")).toBe("s-maxage=9, private");
});
