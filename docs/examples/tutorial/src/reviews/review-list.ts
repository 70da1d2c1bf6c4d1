import { findPage } from "subgraft/drizzle";
import { describeConnection, PageArgs, Query, Resolver, type PageOf } from "subgraft/typed";
import { db } from "../db.js";
import { Review, reviewTable } from "./review.js";

const Reviews = describeConnection(Review, {
  cursor: { id: "int" },
  orders: { NEWEST: { id: "desc" }, BEST: { rating: "desc" } },
  filter: { rating: ["gte", "lte"] },
  totalCount: true,
});

@Resolver()
export class ReviewList {
  @Query(() => Reviews)
  reviews(@PageArgs() page: PageOf<typeof Reviews>) {
    return findPage(db, reviewTable, { page });
  }
}
