import { buildSubgraph, Field, ID, Key, ObjectType, Query, Resolver } from "subgraft/typed";

@ObjectType()
@Key("id", { resolvable: false })
class User {
  @Field(() => ID) id!: string;
}

@ObjectType()
class Review {
  @Field(() => String) body!: string;
  @Field(() => User) author!: User;
}

@Resolver()
class Reviews {
  @Query(() => [Review])
  reviews() {
    return [{ body: "Sturdy", author: { id: "7" } }];
  }
}

export default buildSubgraph({ name: "reviews", resolvers: [Reviews] });
