import { Length } from "class-validator";
import { GraphQLError, responsePathAsArray } from "graphql";
import {
  Authenticated,
  buildSubgraph,
  External,
  Key,
  Reference,
  ReferenceResolver,
  Requires,
  RequiresScopes,
} from "subgraft";
import {
  Arg,
  Authorized,
  createUnionType,
  Ctx,
  Field,
  FieldResolver,
  Float,
  ID,
  Info,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
  UseMiddleware,
} from "type-graphql";

const noted = ({ context, info }, next) => {
  context.calls.push(`middleware ${responsePathAsArray(info.path)}`);
  return next();
};

@ObjectType()
@Key("id")
@Authenticated()
class Seller {
  @Field(() => ID) id: string;
  @Field({ nullable: true }) @RequiresScopes([["read"]]) email?: string;

  @ReferenceResolver()
  static async byId(@Reference("id") id: string) {
    if (id === "2") throw new GraphQLError("Gone", { extensions: { code: "GONE" } });
    return id === "3" ? null : { id, email: `${id}@example.com` };
  }
}

@ObjectType()
@Key("id")
class Product {
  @Field(() => ID) id: string;
  @Field({ name: "title" }) name: string;
  @Field(() => Int, { nullable: true }) @Authorized("staff") cost?: number;
  @Field(() => Int) @Authorized() stock: number;
  @Field(() => Date, { nullable: true }) since?: Date;
  @Field(() => String, { nullable: true }) promised?: Promise<string>;
  @Field(() => Seller, { nullable: true }) seller?: Seller;
  @Field(() => Float) @External() weight: number;

  @Field(() => Float, { nullable: true })
  @Requires("weight")
  get shipping() {
    return this.weight * 0.5;
  }

  @Field(() => String, { nullable: true })
  get slug() {
    if (this.id === "2") throw new Error("No slug");
    return this.name.toLowerCase();
  }

  @Field(() => String)
  padded(@Arg("width", () => Int, { defaultValue: 3 }) width: number) {
    return this.slug + "-".repeat(width);
  }
}

@InputType()
class Rename {
  @Field(() => ID) id: string;
  @Field() @Length(1, 30) name: string;
}

const Found = createUnionType({ name: "Found", types: () => [Product, Seller] as const });

/** Plain rows and instances take different routes to getters, so there are both. */
function productOf(id: string) {
  const row = {
    id,
    name: id === "4" ? null : `Item ${id}`,
    cost: 5,
    stock: 2,
    since: new Date(0),
    promised: Promise.resolve(`later ${id}`),
    seller: { id: "1", email: "1@example.com" },
  };
  return id === "3" ? Object.assign(new Product(), row) : row;
}

@Resolver(() => Product)
class ProductResolver {
  @ReferenceResolver({ batch: true })
  async byIds(@Reference("id") ids: string[], @Ctx() { calls }) {
    calls.push(`batch ${ids}`);
    return ids.filter((id) => id !== "5").map(productOf);
  }

  @FieldResolver(() => String, { nullable: true })
  label(@Root() product: Product, @Arg("prefix", { nullable: true }) prefix: string) {
    return `${prefix} ${product.slug}`;
  }

  @FieldResolver(() => [Product], { nullable: "items" })
  @UseMiddleware(noted)
  async related(@Root() { id }: Product) {
    return [productOf(String(Number(id) + 1)), null];
  }

  @FieldResolver(() => String)
  place(@Info() info) {
    return responsePathAsArray(info.path).join(".");
  }

  @Query(() => [Product], { nullable: true })
  products(@Arg("ids", () => [ID]) ids: string[]) {
    return ids.map(productOf);
  }

  @Query(() => [Found], { nullable: "items" })
  search() {
    return [productOf("3"), { __typename: "Seller", id: "1" }, productOf("1")];
  }

  @Mutation(() => Product, { nullable: true })
  @Authorized()
  rename(@Arg("input") { id, name }: Rename, @Ctx() { calls }) {
    calls.push(`rename ${id}`);
    return { ...productOf(id), name };
  }
}

/** A subgraph with every kind of resolver that the build makes. Its context is `{ user, calls }`. */
export function buildShop() {
  return buildSubgraph({
    name: "shop",
    resolvers: [ProductResolver],
    authChecker: ({ context: { user } }, roles) =>
      !!user && Promise.resolve(roles.every((role) => user.roles.includes(role))),
    access: ({ user }) => user && { scopes: user.scopes },
  });
}

export function representation(dice) {
  if (dice.chance(8)) return dice.pick([5, {}, { __typename: "Nope" }, { __typename: "Product" }]);
  const id = dice.pick([1, "1", "2", "3", "4", "5"]);
  return dice.chance(30)
    ? { __typename: "Seller", id }
    : { __typename: "Product", id, ...(dice.chance(70) && { weight: dice.below(9) }) };
}
