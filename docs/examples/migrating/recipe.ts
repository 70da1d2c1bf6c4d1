import { buildSubgraph, Reference, ReferenceResolver } from "subgraft";
import { Directive, Field, ID, ObjectType, Resolver } from "type-graphql";

const users = new Map([["1", { id: "1", name: "Ada" }]]);

@ObjectType()
@Directive('@key(fields: "id")')
class User {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;
}

@Resolver(() => User)
class UserResolver {
  @ReferenceResolver()
  byId(@Reference("id") id: string) {
    return users.get(id);
  }
}

export default buildSubgraph({ name: "accounts", resolvers: [UserResolver] });
