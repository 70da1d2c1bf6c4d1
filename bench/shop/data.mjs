// The data and the business rules that every server shares, so that only the frameworks differ.
const rows = Array.from({ length: 10_000 }, (_, index) => ({
  id: String(index),
  name: `Product ${index}`,
  price: (index % 400) + 0.5,
  stock: index % 50,
  available: index % 3 !== 0,
}));
const rowsById = new Map(rows.map((row) => [row.id, row]));
const reviewsById = new Map(
  rows
    .slice(0, 100)
    .map(({ id }) => [
      id,
      [1, 2, 3].map((rating) => ({ id: `${id}-${rating}`, body: `Review of ${id}`, rating })),
    ]),
);
const recentReviewsById = new Map(
  [...reviewsById].map(([productId, reviews]) => [
    productId,
    reviews.map(({ id, body, rating }) => ({ id, productId, body, rating })),
  ]),
);

export const token = "Bearer member";
export const contextOf = (headers) => ({ member: headers.authorization === token });

export const productsWithIds = async (ids) => ids.map((id) => rowsById.get(id));
export const firstProducts = (count) => rows.slice(0, count);
export const reviewsOf = async (product) => reviewsById.get(product.id) ?? [];
export const labelOf = (product) => `${product.name} (${product.stock})`;
export const shippingOf = (product) => product.weight * 0.5;
export const saveReview = ({ body, rating }) => ({ id: "new", body, rating });

/** One flat list for all the products, as a database gives it. */
export async function recentReviewRows(productIds) {
  const found = [];
  for (const id of productIds) for (const row of recentReviewsById.get(id) ?? []) found.push(row);
  return found;
}

/** A list for each product, for the servers whose framework does not match rows to parents. */
export async function recentReviewLists(productIds) {
  const lists = new Map();
  for (const row of await recentReviewRows(productIds)) {
    const list = lists.get(row.productId);
    if (list) list.push(row);
    else lists.set(row.productId, [row]);
  }
  return productIds.map((id) => lists.get(id) ?? []);
}

/**
 * What a server does whose framework leaves `@requires` values to the reference resolver. The spread
 * comes last because `{ ...row, weight }` makes these servers three times slower on Node 20.
 */
export const withRequired = (row, { weight }) => (weight === undefined ? row : { weight, ...row });

/** The class-validator rules of the decorated servers, for the servers that have no classes. */
export function checkedReview(input) {
  const { body, rating } = input;
  if (body.length < 3 || body.length > 200 || rating < 1 || rating > 5) {
    throw new Error("The review is not valid.");
  }
  return input;
}

export function assertMember(context) {
  if (!context.member) throw new Error("Members only.");
}
