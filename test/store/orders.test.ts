import { startStore, type Store } from "./start-store";
import { setTimeout as sleep } from "node:timers/promises";
import { SignJWT, UnsecuredJWT } from "jose";
import { localSecret } from "../../samples/store/development/secret";
import { signToken } from "../../samples/store/platform/tokens";
import { collect, connect } from "../server/clients";
import { entitiesQuery } from "../support/subgraphs";
import { post } from "./post";
import { addReview } from "./queries";

let store: Store;
let ada, ben;

const bearer = (token) => ({ authorization: `Bearer ${token}` });
async function signIn(username, password = "sample-password") {
  const query = `mutation ($username: String!, $password: String!) { signIn(username: $username, password: $password) {
    __typename ... on Session { token user { name } } ... on WrongCredentials { message }
  } }`;
  return (await store.send(query, { username, password })).data.signIn;
}
function place(headers, quantity, sku = "100") {
  const query = `mutation ($input: OrderInput!) { placeOrder(input: $input) {
    __typename ... on Order { id } ... on OutOfStock { available } ... on InputError { issues { path } }
  } }`;
  return store.send(query, { input: { brandId: "alder", sku, quantity } }, headers);
}
const stock = async () =>
  (await store.send("{ product(id: 1) { quantity } }")).data.product.quantity;

beforeAll(async () => {
  store = await startStore();
  [ada, ben] = [bearer((await signIn("ada")).token), bearer((await signIn("ben")).token)];
  await stock();
}, 180_000);

afterEach(async () => {
  await store.db.inventory.deleteFrom("orders").execute();
  await store.db.inventory
    .updateTable("stock")
    .set({ quantity: 4 })
    .where("sku", "=", "100")
    .execute();
});

afterAll(() => store?.stop());

test("the right password gives a token, and an unknown user looks like a wrong password", async () => {
  const session = await signIn("chen");
  expect(session.user).toEqual({ name: "Chen Wei" });
  expect((await store.send("{ me { username } }", {}, bearer(session.token))).data.me).toEqual({
    username: "chen",
  });
  const wrong = await signIn("ada", "guess");
  expect(wrong.__typename).toBe("WrongCredentials");
  expect(await signIn("nobody", "")).toEqual(wrong);
});

test("a caller with a token that is not valid is anonymous, and still gets what is public", async () => {
  const claims = { sub: "1", aud: "store", exp: Math.floor(Date.now() / 1_000) + 60 };
  const sign = (secret, changes = {}) =>
    new SignJWT({ ...claims, ...changes })
      .setProtectedHeader({ alg: "HS256" })
      .sign(new TextEncoder().encode(secret));
  const ask = (token) => store.send("{ me { id } user(id: 2) { id } }", {}, bearer(token));
  expect((await ask(await sign(localSecret()))).data.me).toEqual({ id: "1" });
  for (const token of [
    "nonsense",
    new UnsecuredJWT(claims).encode(),
    await sign("x".repeat(32)),
    await sign(localSecret(), { aud: "other" }),
    await sign(localSecret(), { exp: undefined }),
    (await signToken("1", -1)).token,
  ]) {
    expect(await ask(token)).toEqual({ data: { me: null, user: { id: "2" } } });
    expect((await place(bearer(token), 1)).errors[0].extensions.code).toBe("UNAUTHENTICATED");
  }
  expect(await stock()).toBe(4);
});

test("only its customer sees an order", async () => {
  const { id } = (await place(ada, 3)).data.placeOrder;
  const query = `{ order(id: "${id}") { quantity } user(id: 1) { orders { customer { name } product { id quantity } } } }`;
  expect(await store.send(query, {}, ada)).toEqual({
    data: {
      order: { quantity: 3 },
      user: { orders: [{ customer: { name: "Ada Okafor" }, product: { id: "1", quantity: 1 } }] },
    },
  });
  for (const headers of [ben, {}]) {
    expect(await store.send(query, {}, headers)).toEqual({
      data: { order: null, user: { orders: [] } },
    });
    const all = [{ __typename: "User", id: "1" }];
    const direct = await post(
      store.urlOf("inventory"),
      entitiesQuery("... on User { orders { id } }"),
      { all },
      headers,
    );
    expect(direct).toEqual({ data: { _entities: [{ orders: [] }] } });
  }
});

test("too many is a typed error that takes no stock, however many ask at once", async () => {
  expect(await place(ada, 5)).toEqual({
    data: { placeOrder: { __typename: "OutOfStock", available: 4 } },
  });
  expect((await place(ada, 1, "none")).data.placeOrder.available).toBe(0);
  expect((await place(ada, 0, " ")).data.placeOrder.issues).toEqual([
    { path: ["input", "sku"] },
    { path: ["input", "quantity"] },
  ]);
  const all = await Promise.all([ada, ben, ada].map((who) => place(who, 3)));
  expect(all.map(({ data }) => data.placeOrder.__typename).sort()).toEqual([
    "Order",
    "OutOfStock",
    "OutOfStock",
  ]);
  expect(await stock()).toBe(1);
});

test("a subscription has only the caller's orders, and ends when its token expires", async () => {
  const { token, expiresAt } = await signToken("1", 6);
  const client = connect(store.url, { connectionParams: bearer(token) });
  const subscribe = jest.spyOn(store.modules[2].events, "subscribe");
  const orders = collect(client, "subscription { orderPlaced { quantity } }");
  const reviews = collect(client, "subscription { reviewAdded { id } }");
  while (subscribe.mock.calls.length === 0) await sleep(10);
  await place(ben, 1);
  await place(ada, 2);
  const expired = {
    errors: [
      expect.objectContaining({ extensions: expect.objectContaining({ code: "UNAUTHENTICATED" }) }),
    ],
  };
  expect(await orders).toEqual([{ data: { orderPlaced: { quantity: 2 } } }, expired]);
  expect(await reviews).toEqual([expired]);
  expect(Date.now()).toBeGreaterThan(expiresAt.getTime() - 50);
  expect(await collect(client, "subscription { orderPlaced { id } }")).toMatchObject([expired]);
});

test("an input error does not repeat the input", async () => {
  const input = { productId: "1", authorId: "1", rating: 9, body: "confidential" };
  const result = await store.send(addReview, { input });
  expect(result.errors[0].extensions.issues).toMatchObject([{ path: ["input", "rating"] }]);
  expect(JSON.stringify(result)).not.toContain("confidential");
});
