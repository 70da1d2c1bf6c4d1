import {
  Arg,
  Extends,
  External,
  Field,
  ID,
  Int,
  Key,
  ObjectType,
  Reference,
  ReferenceResolver,
  buildSubgraph,
} from "subgraft/typed";

/** Each call of this marks a resolver that is yours to write. */
function notImplemented(what: string): Error {
  return new Error(
    `${what} is not implemented yet. Write it in place of the stub from subgraft import.`,
  );
}

@ObjectType()
@Key("id")
export class Review {
  @Field(() => ID)
  id!: string;

  @Field(() => Int, { description: "From 1 to 5." })
  rating!: number;

  @ReferenceResolver()
  static async byId(@Reference() _key: { id: string }): Promise<Review | null> {
    throw notImplemented("The reference resolver Review.byId");
  }
}

@ObjectType()
@Extends()
@Key("id")
export class Product {
  @Field(() => ID)
  @External()
  id!: string;

  @Field(() => [Review])
  async reviews(@Arg("first", () => Int, { defaultValue: 10 }) _first: number): Promise<Review[]> {
    throw notImplemented("The resolver of Product.reviews");
  }
}

export default buildSubgraph({
  name: "reviews",
  federation: "2.3",
  types: [Review, Product],
});
