// No GraphQL at all: each operation is written by hand, and chosen by its name.
import { once } from "node:events";
import { createServer } from "node:http";
import * as shop from "../shop/data.mjs";

const rowsOf = (references) => shop.productsWithIds(references.map(({ id }) => id));

const operations = {
  async Entities({ representations }) {
    const entityOf = (row) => {
      const { id, name, price, stock, available } = row;
      return { id, name, price, stock, available, label: shop.labelOf(row) };
    };
    return { _entities: (await rowsOf(representations)).map(entityOf) };
  },
  async Requires({ representations }) {
    const entityOf = ({ name }, i) => ({ name, shipping: shop.shippingOf(representations[i]) });
    return { _entities: (await rowsOf(representations)).map(entityOf) };
  },
  async Batched({ representations }) {
    const rows = await rowsOf(representations);
    const lists = await shop.recentReviewLists(rows.map(({ id }) => id));
    const reviewOf = ({ id, body, rating }) => ({ id, body, rating });
    return { _entities: rows.map(({ id }, i) => ({ id, recentReviews: lists[i].map(reviewOf) })) };
  },
  async Nested({ first }) {
    const rows = shop.firstProducts(first);
    const reviews = await Promise.all(rows.map(shop.reviewsOf));
    return { products: rows.map(({ id, name }, i) => ({ id, name, reviews: reviews[i] })) };
  },
  addReview: ({ input }) => ({ addReview: shop.saveReview(shop.checkedReview(input)) }),
  addMemberReview({ input }, context) {
    shop.assertMember(context);
    return { addMemberReview: shop.saveReview(shop.checkedReview(input)) };
  },
};

async function answer(text, headers) {
  try {
    const { operationName, variables } = JSON.parse(text);
    return { data: await operations[operationName](variables, shop.contextOf(headers)) };
  } catch (error) {
    return { errors: [{ message: error.message }] };
  }
}

export async function start() {
  const server = createServer((request, response) => {
    const chunks = [];
    request.on("data", (chunk) => chunks.push(chunk));
    request.on("end", async () => {
      const reply = await answer(Buffer.concat(chunks).toString(), request.headers);
      response.setHeader("content-type", "application/json");
      response.end(JSON.stringify(reply));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}/`;
}
