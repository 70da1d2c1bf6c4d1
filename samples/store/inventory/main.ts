import { run } from "../platform/run";
import subgraph, { db, events, serverOptions } from "./index";

void run({ subgraph, serverOptions, db, close: events.close });
