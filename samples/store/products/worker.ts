import { runUntilSignal } from "../platform/run";
import { db, runner, worker } from "./database";

void runUntilSignal({ db }, async () => {
  await runner.queue.open();
  worker.start();
  return { status: "Waiting for runs", stop: () => worker.stop() };
});
