import { sql, type ExpressionBuilder, type Kysely } from "kysely";
import { jsonObjectFrom } from "kysely/helpers/postgres";
import type { PageOf } from "subgraft/typed";
import type { Tables } from "./tables";
import type { ReviewConnection } from "./types";

type Page = Pick<PageOf<typeof ReviewConnection>, "limit" | "after">;

/** A Date has only milliseconds, so a cursor that held one could skip or repeat rows. */
const createdMicros = sql<string>`(extract(epoch from created_at) * 1000000)::bigint`;

/** A page for each of many products or authors, newest first, in one statement. */
export function newestReviews(
  db: Kysely<Tables>,
  owner: "productId" | "authorId",
  ids: string[],
  { limit, after }: Page,
) {
  let page = db
    .selectFrom("reviews")
    .selectAll()
    .select([author, createdMicros.as("createdMicros")])
    .where(owner, "=", sql<string>`owner.id`)
    .orderBy("createdAt", "desc")
    .orderBy("id")
    .limit(limit);
  if (after) {
    // Times sort descending and ids ascending, so the ids swap sides in this comparison.
    page = page.where(
      sql<boolean>`(${createdMicros}, ${after.id}) < (${after.createdMicros}, reviews.id)`,
    );
  }
  return db
    .selectFrom(sql`unnest(${ids}::text[])`.as<"owner">(sql`owner (id)`))
    .crossJoinLateral(page.as("page"))
    .selectAll("page")
    .orderBy("page.createdAt", "desc")
    .orderBy("page.id")
    .execute();
}

function author(eb: ExpressionBuilder<Tables, "reviews">) {
  const row = eb.selectFrom("authors").selectAll().whereRef("authors.id", "=", "reviews.authorId");
  return jsonObjectFrom(row).$notNull().as("author");
}
