// The shop with no GraphQL at all.
import * as shop from "../shop/data.mjs";
import { serveByHand } from "./by-hand.mjs";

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

export const start = () => serveByHand(operations, shop.contextOf);
