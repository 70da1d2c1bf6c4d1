/** Source files for the projects that the tests make. */

export const tsconfig = (compilerOptions = {}) => ({
  compilerOptions: { target: "es2022", experimentalDecorators: true, ...compilerOptions },
});

/** A module whose only query, `answer`, gives the expression's value. `before` comes first. */
export const answering = (expression, before = "") => `
import { buildSubgraph } from "subgraft";
import { Query, Resolver } from "type-graphql";
${before}
@Resolver()
class Answers {
  @Query(() => String, { description: String(${expression}) })
  answer() { return ${expression}; }
}
export default buildSubgraph({ name: "answers", resolvers: [Answers] });
`;

/** What the expression of `answering` came to, read from the printed schema. */
export const answerIn = ({ stdout, stderr }) => /"""\s*(.*?)\s*"""/s.exec(stdout)?.[1] ?? stderr;

export const products = `import { buildSubgraph, Key } from "subgraft";
import { Field, ID, ObjectType, Query, Resolver } from "type-graphql";

@ObjectType()
@Key("id")
class Product {
  @Field(() => ID)
  id!: string;

  @Field()
  name!: string;
}

@Resolver()
class Products {
  @Query(() => [Product])
  products() {
    return [{ id: "1", name: "Table" }];
  }

  @Query(() => String)
  productsPid() {
    return String(process.pid);
  }
}

const acceptWarnings = { REFERENCE_RESOLVER_MISSING: ["Product"] };
export default buildSubgraph({ name: "products", resolvers: [Products], acceptWarnings });
`;

/** Its guard on `User.email` is not in its SDL, and its open reference resolver gets a warning. */
export const guardedUsers = `import { buildSubgraph, Key, Reference, ReferenceResolver, Shareable } from "subgraft";
import { Authorized, Field, ID, ObjectType, Query, Resolver } from "type-graphql";

@ObjectType()
@Key("id")
class User {
  @Field(() => ID) id!: string;
  @Field(() => String, { nullable: true }) @Authorized() @Shareable() email?: string;
  @Field(() => String, { nullable: true }) name?: string;
}

@Resolver(() => User)
class Users {
  @Query(() => String) open() { return "one"; }
  @Query(() => User) @Authorized() me() { return { id: "1" }; }
  @ReferenceResolver() byId(@Reference("id") id: string) { return { id }; }
}

export default buildSubgraph({ name: "users", resolvers: [Users], authChecker: () => false });
`;

/** A subgraph's SDL that adds these fields to Product. */
export const productSdl = (fields, version = "2.3") => `
extend schema @link(url: "https://specs.apollo.dev/federation/v${version}", import: ["@key", "@inaccessible"])
type Product @key(fields: "id") {
  id: ID!
  ${fields}
}
`;

export const stackFrame = /^\s+at .*:\d+:\d+/m;
