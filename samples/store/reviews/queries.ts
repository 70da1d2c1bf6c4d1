import { type ExpressionBuilder, type Kysely } from "kysely";
import { jsonObjectFrom } from "kysely/helpers/postgres";
import { createdMicros, type Tables } from "./tables";

/** All that a review can have. Each request loads only the columns that it needs. */
export function selectReviews(db: Kysely<Tables>) {
  return db
    .selectFrom("reviews")
    .select(["id", "productId", "authorId", "rating", "body", "createdAt"])
    .select([author, createdMicros.as("createdMicros")]);
}

function author(eb: ExpressionBuilder<Tables, "reviews">) {
  const row = eb.selectFrom("authors").selectAll().whereRef("authors.id", "=", "reviews.authorId");
  return jsonObjectFrom(row).$notNull().as("author");
}
