import {
  buildSubgraph,
  Directive,
  Field,
  ID,
  ObjectType,
  Reference,
  ReferenceResolver,
  Resolver,
} from "subgraft/typed";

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
