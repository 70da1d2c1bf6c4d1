import {
  Arg,
  buildSubgraph,
  Ctx,
  describeResult,
  Field,
  ID,
  InputError,
  Int,
  Mutation,
  ObjectType,
  Resolver,
  Validate,
} from "subgraft/typed";
import { z } from "zod";

@ObjectType()
class Order {
  @Field(() => ID) id!: number;
  @Field(() => Int) quantity!: number;
}

@ObjectType()
class OutOfStock extends Error {
  @Field(() => Int) available: number;

  constructor(available: number) {
    super(`Only ${available} are left.`);
    this.available = available;
  }
}

const OrderResult = describeResult(Order, { errors: [OutOfStock, InputError] });

@Resolver()
class OrderResolver {
  @Mutation(() => OrderResult)
  placeOrder(
    @Arg("quantity", () => Int) @Validate(z.number().positive()) quantity: number,
    @Ctx("stock") stock: number,
  ) {
    if (quantity > stock) throw new OutOfStock(stock);
    return { id: 1, quantity };
  }
}

export default buildSubgraph({ name: "orders", resolvers: [OrderResolver] });
