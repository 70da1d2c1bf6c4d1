// Batching for the peers whose resolvers take one entity at a time.
import DataLoader from "dataloader";
import { contextOf, productsWithIds, recentReviewLists, withRequired } from "../shop/data.mjs";

async function loadBatch(references) {
  const rows = await productsWithIds(references.map(({ id }) => id));
  return rows.map((row, index) => withRequired(row, references[index]));
}

/** The loader keeps no cache, since a gateway sends each entity once. */
export function contextWithLoader(headers) {
  const context = contextOf(headers);
  context.products = new DataLoader(loadBatch, { cache: false });
  return context;
}

export const loadProduct = (reference, context) => context.products.load(reference);

/** The loader is made on first use, so that the other workloads do not pay for it. */
export function loadRecentReviews(product, _args, context) {
  context.recentReviews ??= new DataLoader(recentReviewLists, { cache: false });
  return context.recentReviews.load(product.id);
}
