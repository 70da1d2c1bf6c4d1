import { run } from "../platform/run";
import subgraph, { db, serverOptions } from "./index";

void run({ subgraph, serverOptions, db });
