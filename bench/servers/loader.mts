// Batching for the peers whose reference resolvers take one entity at a time.
import DataLoader from "dataloader";
import { contextOf, productsWithIds, withRequired } from "../shop/data.mjs";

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
