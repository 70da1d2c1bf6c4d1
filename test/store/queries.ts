export const acrossAll = `{
  products(first: 500) {
    id name brand { name } quantity inStock shippingCents
    reviews { rating createdAt author { username name } }
  }
}`;

const review = (rating, createdAt, username, name) => ({
  rating,
  createdAt,
  author: { username, name },
});

/** What `acrossAll` gives for the sample rows. */
export const sampleProducts = [
  {
    id: "1",
    name: "Table",
    brand: { name: "Alder Works" },
    quantity: 4,
    inStock: true,
    shippingCents: 0,
    reviews: [
      review(3, "2025-05-12T08:15:00.000Z", "ben", "Ben Lindqvist"),
      review(5, "2025-04-01T10:00:00.000Z", "ada", "Ada Okafor"),
    ],
  },
  {
    id: "2",
    name: "Chair",
    brand: { name: "Alder Works" },
    quantity: 0,
    inStock: false,
    shippingCents: 900,
    reviews: [review(4, "2025-06-30T19:45:00.000Z", "ada", "Ada Okafor")],
  },
  {
    id: "3",
    name: "Lamp",
    brand: { name: "Lumen" },
    quantity: 25,
    inStock: true,
    shippingCents: 300,
    reviews: [],
  },
];

export const addReview = `mutation ($input: AddReviewInput!) {
  addReview(input: $input) { id rating body author { name } product { name } }
}`;

export const updateProduct = `mutation ($id: ID!, $input: UpdateProductInput!) {
  updateProduct(id: $id, input: $input) { name description priceCents shippingCents brand { name } }
}`;

const runFields =
  "id name state attempts input output failureMessage isDead createdAt startedAt finishedAt";

export const importPrices = `mutation ($prices: [PriceInput!]!, $mode: RunMode!) {
  importPrices(prices: $prices, mode: $mode) { ${runFields} }
}`;

export const runById = `query ($id: ID!) { run(id: $id) { ${runFields} } }`;

export const queueStatus = "{ queue { depth running recentlyFailed dead } }";
