import { EventEmitter, on } from "node:events";
import {
  buildSubgraph,
  describeMutation,
  describeObject,
  describeQuery,
  describeSubscription,
  ID,
} from "subgraft/typed";
import type { ContextSource } from "subgraft/server";

interface Context {
  user: string | undefined;
}

const rows = [{ id: "1", body: "Sturdy", author: { id: "ann" } }];
const bus = new EventEmitter();

const User = describeObject("User")
  .key("id", { resolvable: false })
  .field("id", { type: () => ID });

const Review = describeObject("Review")
  .key("id")
  .field("id", { type: () => ID })
  .field("body", { type: () => String })
  .field("author", { type: () => User })
  .resolveReference(({ id }) => rows.find((row) => row.id === id));

export default buildSubgraph({
  name: "reviews",
  types: [
    describeQuery<Context>().field("myReviews", {
      type: () => [Review],
      resolve: (_root, _args, { user }) => rows.filter(({ author }) => author.id === user),
    }),
    describeMutation<Context>().field("addReview", {
      type: () => Review,
      args: { body: { type: () => String } },
      resolve(_root, { body }, { user = "guest" }) {
        const row = { id: String(rows.length + 1), body: String(body), author: { id: user } };
        rows.push(row);
        bus.emit("review", row);
        return row;
      },
    }),
    describeSubscription().field("reviewAdded", {
      type: () => Review,
      subscribe: () => on(bus, "review"),
      resolve: (event) => (event as unknown[])[0],
    }),
  ],
});

export const serverOptions = {
  context: ({ req }: ContextSource): Context => ({ user: req.headers.authorization }),
};
