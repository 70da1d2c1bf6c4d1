import { GraphQLError } from "graphql";
import { sql, type ExpressionBuilder, type Kysely, type Updateable } from "kysely";
import { jsonObjectFrom } from "kysely/helpers/postgres";
import { findPage } from "subgraft/kysely";
import {
  applyPatch,
  Arg,
  Args,
  Ctx,
  ID,
  Mutation,
  Query,
  Reference,
  ReferenceResolver,
  Resolver,
} from "subgraft/typed";
import { Page, pageById } from "../platform/page";
import type { Runner } from "../runs/runner";
import { Run } from "../runs/types";
import type { importPrices } from "./import-prices";
import type { Tables } from "./tables";
import { Brand, ImportPricesArgs, Product, UpdateProductInput } from "./types";

export interface Context {
  db: Kysely<Tables>;
  runner: Runner<Tables, { importPrices: typeof importPrices }>;
}

@Resolver(() => Product)
export class ProductResolver {
  @Query(() => [Product])
  products(@Args(() => Page) args: Page, @Ctx() { db }: Context): Promise<Product[]> {
    return findPage(db, selectProducts(db), { page: pageById(args) }).rows();
  }

  @Query(() => Product, { nullable: true })
  product(@Arg("id", () => ID) id: string, @Ctx() { db }: Context): Promise<Product | undefined> {
    return selectProducts(db).where("id", "=", id).executeTakeFirst();
  }

  @Mutation(() => Product)
  async updateProduct(
    @Arg("id", () => ID) id: string,
    @Arg("input", () => UpdateProductInput) input: UpdateProductInput,
    @Ctx() { db }: Context,
  ): Promise<Product> {
    // The UPDATE names only what was sent, so two clients who change different fields both win.
    const changes: Updateable<Tables["products"]> = { updatedAt: new Date() };
    const product = await db
      .updateTable("products")
      .set(applyPatch(changes, input))
      .where("id", "=", id)
      .returningAll()
      .returning(brand)
      .executeTakeFirst();
    if (product) return product;
    throw new GraphQLError("No product has this id.", { extensions: { code: "NOT_FOUND" } });
  }

  @Mutation(() => Run, { description: "Sets all the prices, or none of them." })
  importPrices(
    @Args(() => ImportPricesArgs) { prices, mode }: ImportPricesArgs,
    @Ctx() { runner }: Context,
  ): Promise<Run> {
    return runner.start("importPrices", { prices }, mode);
  }

  @ReferenceResolver({ batch: true })
  byIds(@Reference("id") ids: string[], @Ctx() { db }: Context): Promise<Product[]> {
    return selectProducts(db).where("id", "in", ids).execute();
  }

  /** The two arrays are parallel: `skus[i]` belongs to `brandIds[i]`. */
  @ReferenceResolver({ batch: true })
  byLabels(
    @Reference("sku") skus: string[],
    @Reference("brand.id") brandIds: string[],
    @Ctx() { db }: Context,
  ): Promise<Product[]> {
    const labels = sql`select * from unnest(${skus}::text[], ${brandIds}::text[])`;
    return selectProducts(db)
      .where(sql<boolean>`(sku, brand_id) in (${labels})`)
      .execute();
  }
}

@Resolver(() => Brand)
export class BrandResolver {
  @ReferenceResolver({ batch: true })
  byIds(@Reference("id") ids: string[], @Ctx() { db }: Context): Promise<Brand[]> {
    return db.selectFrom("brands").selectAll().where("id", "in", ids).execute();
  }
}

function selectProducts(db: Kysely<Tables>) {
  return db.selectFrom("products").selectAll().select(brand);
}

function brand(eb: ExpressionBuilder<Tables, "products">) {
  const row = eb.selectFrom("brands").selectAll().whereRef("brands.id", "=", "products.brandId");
  return jsonObjectFrom(row).$notNull().as("brand");
}
