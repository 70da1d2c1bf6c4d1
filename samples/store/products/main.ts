import { run } from "../platform/run";
import subgraph, { db, serverOptions, worker } from "./index";

void run({ subgraph, serverOptions, db, close: () => worker.stop() });
