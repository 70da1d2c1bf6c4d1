import {
  Arg,
  BatchResolver,
  buildSubgraph,
  Ctx,
  describeConnection,
  Field,
  ForeignKey,
  ID,
  Int,
  Key,
  ObjectType,
  PageArgs,
  Resolver,
  Roots,
  type PageOf,
} from "subgraft/typed";

export interface Context {
  sql<Row>(statement: string, values: unknown[]): Promise<Row[]>;
}

interface ReviewRow {
  id: number;
  productId: string;
  rating: number;
}

@ObjectType()
@Key("id")
class Product {
  @Field(() => ID) id!: string;
}

@ObjectType()
class Review {
  @Field(() => ID) id!: number;
  @Field(() => Int) rating!: number;
  @Field(() => Product) @ForeignKey("productId") product!: Product;
}

@Resolver(() => Product)
class ProductReviews {
  @BatchResolver(() => [Review], { match: "productId" })
  reviews(
    @Roots("id") ids: string[],
    @Arg("minRating", () => Int, { defaultValue: 1 }) minRating: number,
    @Ctx() { sql }: Context,
  ) {
    return sql<ReviewRow>(
      `select * from review where "productId" = any($1) and rating >= $2 order by id`,
      [ids, minRating],
    );
  }
}

const ReviewConnection = describeConnection(Review, { cursor: { id: "int" }, maxPageSize: 50 });

@Resolver(() => Product)
class ProductReviewPages {
  @BatchResolver(() => ReviewConnection, { match: "productId" })
  reviewPage(
    @Roots("id") ids: string[],
    @PageArgs() page: PageOf<typeof ReviewConnection>,
    @Ctx() { sql }: Context,
  ) {
    return sql<ReviewRow>(
      `select r.* from unnest($1::text[]) as p(id), lateral (
         select * from review where "productId" = p.id and ($2::int is null or id > $2)
         order by id limit $3
       ) as r order by r.id`,
      [ids, page.after?.id ?? null, page.limit],
    );
  }
}

export default buildSubgraph({ name: "reviews", resolvers: [ProductReviews, ProductReviewPages] });
