import { findPage } from "subgraft/kysely";
import {
  Arg,
  Authorized,
  BatchResolver,
  Ctx,
  ID,
  Mutation,
  Query,
  Resolver,
  Root,
  Roots,
  Selected,
  Subscription,
  type PubSub,
  type Selection,
  type SubscribeResolverData,
} from "subgraft/typed";
import { untilExpiry, type SignedIn } from "../platform/tokens";
import { Order, OrderInput, OrderResult, OutOfStock, User } from "./order-types";
import type { Context as StockContext } from "./resolvers";

export interface Context extends StockContext, SignedIn {
  events: PubSub<Topics>;
}

/** Sent through Redis as JSON, so it has no Dates. */
type OrderPlaced = Omit<Order, "placedAt"> & { placedAt: string };

export interface Topics {
  orderPlaced: [customerId: string, order: OrderPlaced];
}

const newestPage = {
  orderBy: [
    { property: "placedAt", direction: "desc" },
    { property: "id", direction: "asc" },
  ],
  limit: 20,
} as const;

@Resolver(() => Order)
export class OrderResolver {
  @Query(() => Order, { nullable: true })
  order(@Arg("id", () => ID) id: string, @Ctx() { db }: Context): Promise<Order | undefined> {
    return db.selectFrom("orders").selectAll().where("id", "=", id).executeTakeFirst();
  }

  @Mutation(() => OrderResult)
  @Authorized()
  async placeOrder(
    @Arg("input", () => OrderInput) { brandId, sku, quantity }: OrderInput,
    @Ctx() { db, events, viewer }: Context,
  ): Promise<Order> {
    const order = await db.transaction().execute(async (tx) => {
      const stock = await tx
        .updateTable("stock")
        .set((eb) => ({ quantity: eb("quantity", "-", quantity) }))
        .where((eb) => eb.and({ brandId, sku }))
        .returning("quantity")
        .executeTakeFirst();
      // Throwing rolls the update back, and the client gets this member of the union.
      if (!stock || stock.quantity < 0) throw new OutOfStock(stock ? stock.quantity + quantity : 0);
      return tx
        .insertInto("orders")
        .values({ customerId: viewer!.id, brandId, sku, quantity })
        .returningAll()
        .executeTakeFirstOrThrow();
    });
    events.publish("orderPlaced", order.customerId, {
      ...order,
      placedAt: order.placedAt.toISOString(),
    });
    return order;
  }

  @Subscription(() => Order, {
    description: "Your own new orders, until your token expires.",
    subscribe: ({ context: { viewer, events } }: SubscribeResolverData<unknown, object, Context>) =>
      untilExpiry(viewer, events.subscribe("orderPlaced", viewer!.id)),
  })
  @Authorized()
  orderPlaced(@Root() event: OrderPlaced): Order {
    return { ...event, placedAt: new Date(event.placedAt) };
  }
}

@Resolver(() => User)
export class CustomerResolver {
  @BatchResolver(() => [Order], {
    match: "customerId",
    description: `The newest ${newestPage.limit}, newest first. It is empty for anyone but you.`,
  })
  orders(@Roots("id") ids: string[], @Selected() selection: Selection, @Ctx() { db }: Context) {
    const parents = { customerId: ids };
    return findPage(db, db.selectFrom("orders").selectAll(), {
      page: newestPage,
      selection,
      parents,
    }).rows();
  }
}
