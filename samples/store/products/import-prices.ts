import { sql, type Transaction } from "kysely";
import { PermanentError } from "../runs/runner";
import type { Tables } from "./tables";
import type { PriceInput } from "./types";

export async function importPrices(
  trx: Transaction<Tables>,
  { prices }: { prices: PriceInput[] },
): Promise<{ updated: number }> {
  const ids = prices.map(({ productId }) => productId);
  // Locking in one order keeps two imports from deadlocking.
  const found = await trx
    .selectFrom("products")
    .select("id")
    .where("id", "=", sql<string>`any(${ids})`)
    .orderBy("id")
    .forUpdate()
    .execute();
  const known = new Set(found.map(({ id }) => id));
  const unknown = ids.filter((id) => !known.has(id));
  if (unknown.length > 0) {
    const named = unknown.slice(0, 10).map((id) => JSON.stringify(id));
    const rest = unknown.length > named.length ? ` and ${unknown.length - named.length} more` : "";
    throw new PermanentError(`Unknown products: ${named.join(", ")}${rest}. No price was changed.`);
  }

  const cents = prices.map(({ priceCents }) => priceCents);
  const rows = sql<{ id: string; cents: number }>`unnest(${ids}::text[], ${cents}::int[])`;
  await trx
    .updateTable("products")
    .from(rows.as<"price">(sql`price (id, cents)`))
    .set((eb) => ({ priceCents: eb.ref("price.cents"), updatedAt: new Date() }))
    .whereRef("products.id", "=", "price.id")
    .execute();
  return { updated: prices.length };
}
