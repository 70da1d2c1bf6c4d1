// Hive Gateway with Hive Router's query planner, and the executor that goes with it.
import { unifiedGraphHandler } from "@graphql-hive/router-runtime";
import { serveOnHive } from "./hive-gateway.mjs";

export const start = ({ supergraph }) => serveOnHive({ supergraph, unifiedGraphHandler });
