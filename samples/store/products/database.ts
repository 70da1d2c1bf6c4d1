import { createDatabase, isEmbedded } from "../platform/database";
import { Runner } from "../runs/runner";
import { Worker } from "../runs/worker";
import { importPrices } from "./import-prices";
import { migrations, type Tables } from "./tables";

export const db = createDatabase<Tables>("products", migrations, () => {
  // No other process can open an embedded database, so this one does the work.
  if (isEmbedded()) worker.start();
});

export const runner = new Runner(db, "products_queue", { importPrices });
export const worker: Worker = new Worker(runner);
