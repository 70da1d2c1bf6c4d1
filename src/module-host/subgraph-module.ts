import { createRequire } from "node:module";
import type { BuiltSubgraph, Subgraph } from "../model/subgraph";
import type * as Server from "../server";
import { SchemaError } from "../common/command-errors";
import { isObject, kindOf } from "../common/instances";
import type { Mocks } from "../testing/mocks/mock-subgraph";
import type { GatewayCredentials } from "./messages";

type Exports = Record<string, unknown>;

const remedy = "End it with: export default buildSubgraph({ name, resolvers });";

/** The module has loaded, but it is some other program. */
export class NoSubgraphError extends SchemaError {}

/** Picks the subgraph and its `serverOptions` out of what a module exports. */
export async function subgraphOf(
  namespace: unknown,
): Promise<{ subgraph: Subgraph & Partial<BuiltSubgraph>; serverOptions: unknown }> {
  let exports = Object(namespace) as Exports;
  // `import` wraps CommonJS: all of its exports, the default too, are found under `default`.
  if (isObject(exports.default) && "default" in exports.default) exports = exports.default;
  const isWhole = isSubgraph(exports) || typeof exports.then === "function";
  const exported = isWhole ? exports : exports.default;
  const subgraph: unknown = await exported;
  if (!isSubgraph(subgraph)) throw new NoSubgraphError(explainMissingSubgraph(subgraph, exports));
  return { subgraph, serverOptions: exports.serverOptions ?? {} };
}

/** Picks the overrides out of a module that `mock` names. */
export async function mocksOf(namespace: unknown): Promise<Mocks> {
  let mocks = namespace;
  // `import` wraps CommonJS, so the default export may be two deep.
  while (isObject(mocks) && "default" in mocks) mocks = await mocks.default;
  if (isObject(mocks)) return mocks as Mocks;
  throw new SchemaError(
    'It exports no mocks. Add, for example: export default { User: { name: "Ann" } };',
  );
}

export function asServerOptions(exported: unknown): Server.ServerOptions {
  if (isObject(exported)) return exported;
  throw new SchemaError("Its export serverOptions must be an object of serveSubgraph's options.");
}

/** Serves on a free port of the loopback address, whatever the options say for production. */
export async function serveModule(
  file: string,
  subgraph: Subgraph,
  serverOptions: unknown,
  credentials: GatewayCredentials,
): Promise<Server.SubgraphServer> {
  const options = asServerOptions(serverOptions);
  const local = { port: 0, host: "127.0.0.1", stopOnSignals: false };
  // The gateway's options are fixed at startup, but an edit may change the module's secret. So the
  // server also accepts the gateway's secret. The module's own is still validated.
  const own = options.gatewaySecret;
  const guard = own !== undefined && {
    ...credentials,
    gatewaySecret: [own, credentials.gatewaySecret].flat(),
  };
  // The CLI prints the warnings itself, without repeating them after each edit.
  const served = { ...subgraph, warnings: [] };
  return serverFor(file).serveSubgraph(served, { ...options, ...local, ...guard });
}

/** The project's own copy of subgraft comes first: it shares the module's copy of graphql. */
function serverFor(file: string): typeof Server {
  const load = createRequire(__filename);
  let path = "../server";
  try {
    path = createRequire(file).resolve("subgraft/server");
  } catch {
    // The module got its subgraph from another package.
  }
  return load(path) as typeof Server;
}

function explainMissingSubgraph(value: unknown, exports: Exports): string {
  if (value === undefined) {
    const named = Object.keys(exports).find((name) => isSubgraph(exports[name]));
    return `It has no default export. ${named ? `Add: export default ${named};` : remedy}`;
  }
  if (isObject(value) && "getTypeMap" in value) {
    return "Its default export is a plain schema. Call buildSubgraph in place of buildSchema, and export its whole result.";
  }
  return `Its default export is ${kindOf(value)}, not a subgraph or a promise of one. ${remedy}`;
}

function isSubgraph(value: unknown): value is Subgraph {
  return isObject(value) && typeof value.sdl === "string" && typeof value.locate === "function";
}
