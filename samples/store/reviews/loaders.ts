import DataLoader from "dataloader";
import { sql, type Kysely, type Selectable } from "kysely";
import type { Tables } from "./tables";
import type { Review } from "./types";

export const newestCount = 20;

/** Each loader gathers the calls of one moment into one statement. */
export function createLoaders(db: Kysely<Tables>) {
  // A subscription keeps its context for all its events, so a cache would go stale.
  const options = { cache: false };

  const newestBy = (owner: "productId" | "authorId") =>
    new DataLoader(async (ids: readonly string[]): Promise<Review[][]> => {
      const newestFirst = sql`created_at desc, reviews.id`;
      const ranked = selectReviews(db)
        .select((eb) =>
          eb.fn
            .agg<string>("row_number")
            .over((over) => over.partitionBy(owner).orderBy(newestFirst))
            .as("rank"),
        )
        .where(owner, "=", (eb) => eb.fn.any(eb.val([...ids])));
      const rows = await db
        .selectFrom(ranked.as("ranked"))
        .selectAll()
        .where(sql<boolean>`rank <= ${newestCount}`)
        .orderBy("rank")
        .execute();
      const lists = new Map(ids.map((id) => [id, [] as Review[]]));
      for (const row of rows) lists.get(row[owner])?.push(toReview(row));
      return ids.map((id) => lists.get(id) ?? []);
    }, options);

  return { ofProduct: newestBy("productId"), ofAuthor: newestBy("authorId") };
}

export function toReview(row: Selectable<Tables["reviews"]> & { username: string }): Review {
  const { productId, authorId, username, id, rating, body, createdAt } = row;
  const author = { id: authorId, username };
  return { id, rating, body, createdAt, author, product: { id: productId } };
}

function selectReviews(db: Kysely<Tables>) {
  return db
    .selectFrom("reviews")
    .innerJoin("authors", "authors.id", "reviews.authorId")
    .selectAll("reviews")
    .select("authors.username");
}
