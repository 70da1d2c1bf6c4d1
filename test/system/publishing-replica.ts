// The store's reviews replica. At each SIGUSR2 it publishes 1,100 events of 2 kB at once.
import "../../samples/store/reviews/main";
import { events } from "../../samples/store/reviews";

let count = 0;
process.on("SIGUSR2", () => {
  const review = { body: "x".repeat(2_000), product: { id: "1" }, createdAt: "2024-01-01" };
  for (const end = count + 1_100; count < end; count++) {
    events.publish("reviewAdded", { ...review, id: String(count) });
  }
});
