import {
  BatchResolver,
  buildSubgraph,
  Ctx,
  Field,
  ID,
  Int,
  Key,
  ObjectType,
  Resolver,
  Roots,
} from "subgraft/typed";
import type { Context } from "./reviews.js";

@ObjectType()
@Key("id")
class Product {
  @Field(() => ID) id!: string;
}

@Resolver(() => Product)
class ReviewCounts {
  @BatchResolver(() => Int)
  async reviewCount(@Roots("id") ids: string[], @Ctx() { sql }: Context) {
    const rows = await sql<{ productId: string; count: number }>(
      `select "productId", count(*)::int from review where "productId" = any($1) group by 1`,
      [ids],
    );
    const counts = new Map(rows.map((row) => [row.productId, row.count]));
    return ids.map((id) => counts.get(id) ?? 0);
  }
}

export default buildSubgraph({ name: "reviews", resolvers: [ReviewCounts] });
