// The gateway's `access` function runs in a host, so each call and its outcome travel as JSON.
import { IncomingMessage } from "node:http";
import { Socket } from "node:net";
import { inspect } from "node:util";
import { SchemaError } from "../common/command-errors";
import { readGrants } from "../model/grants";

type Params = Readonly<Record<string, unknown>>;

export interface AccessSource {
  readonly req: IncomingMessage;
  readonly connectionParams?: Params;
}

export type AccessFunction = (source: AccessSource) => unknown;

export interface AccessRequest {
  readonly head: Pick<IncomingMessage, "method" | "url" | "httpVersion" | "headers" | "rawHeaders">;
  readonly remoteAddress?: string;
  readonly connectionParams?: Params;
}

export type AccessReply =
  | { readonly kind: "result"; readonly result: unknown }
  | { readonly kind: "GraphQLError"; readonly message: string; readonly extensions?: Params }
  | { readonly kind: "Error"; readonly message: string };

export function toAccessRequest({ req, connectionParams }: AccessSource): AccessRequest {
  const { method, url, httpVersion, headers, rawHeaders, socket } = req;
  const head = { method, url, httpVersion, headers, rawHeaders };
  return { head, remoteAddress: socket.remoteAddress, connectionParams };
}

/** Picks the function out of what a module exports. */
export function accessFunctionOf(namespace: unknown): AccessFunction {
  const exports = Object(namespace) as Params;
  // `import` wraps CommonJS: all of its exports, the default too, are found under `default`.
  const wrapped = Object(exports.default) as Params;
  const found = exports.access ?? wrapped.access ?? wrapped.default ?? exports.default ?? namespace;
  if (typeof found === "function") return found as AccessFunction;
  throw new SchemaError(
    "It exports no access function. Add: export function access({ req, connectionParams }) { ... }",
  );
}

/** Never rejects. */
export async function callAccess(
  access: AccessFunction,
  { head, remoteAddress, connectionParams }: AccessRequest,
): Promise<AccessReply> {
  const socket = Object.defineProperty(new Socket(), "remoteAddress", { value: remoteAddress });
  const req = Object.assign(new IncomingMessage(socket), head);
  req.push(null);
  try {
    return { kind: "result", result: grantsAsJson(await access({ req, connectionParams })) };
  } catch (error) {
    // Compared by name, because the project may use another copy of graphql.
    const { name, message, extensions } = Object(error) as Error & { extensions?: Params };
    if (name === "GraphQLError") return { kind: name, message, extensions };
    console.error(error);
    return { kind: "Error", message: error instanceof Error ? message : inspect(error) };
  }
}

/** Checked here, since JSON would drop some invalid values, and so change what they mean. */
function grantsAsJson(result: unknown): unknown {
  const { authenticated, scopes, policies } = readGrants(result);
  return { authenticated, scopes: [...scopes], policies: [...policies] };
}
