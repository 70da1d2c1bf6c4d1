// Hive Gateway's default engine, with graphql-jit.
import { useGraphQlJit } from "@envelop/graphql-jit";
import { serveOnHive } from "./hive-gateway.mjs";

export const start = ({ supergraph }) =>
  serveOnHive({ supergraph, plugins: () => [useGraphQlJit()] });
