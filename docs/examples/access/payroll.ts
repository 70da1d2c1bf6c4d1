import {
  Authenticated,
  buildSubgraph,
  Field,
  ID,
  Int,
  Key,
  ObjectType,
  RequiresScopes,
} from "subgraft/typed";

interface Context {
  user?: { scopes: string[] };
}

@ObjectType()
@Key("id")
@Authenticated()
class Employee {
  @Field(() => ID) id!: string;

  @Field(() => Int, { nullable: true })
  @RequiresScopes([["payroll", "read"], ["admin"]])
  get salary(): number {
    return 50_000;
  }
}

export default buildSubgraph({
  name: "payroll",
  types: [Employee],
  access: ({ user }: Context) => (user ? { scopes: user.scopes } : null),
  printAccessDirectives: false,
});
