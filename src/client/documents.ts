import type { DocumentNode } from "graphql";
// The package's index would bring all of graphql-js into a browser's bundle.
import { print } from "graphql/language/printer";
import type { ScalarPlan } from "./scalars";

/** A document that `subgraft client` wrote, any other parsed document, or an operation's text. */
export type ClientDocument =
  string | { readonly kind: "Document"; readonly definitions: readonly unknown[] };

/** The type of a document's variables and data as a function. `__apiType` is the common spelling. */
type Signature<Document> = Document extends { readonly subgraft: { decoded?: infer Decoded } }
  ? NonNullable<Decoded>
  : "__apiType" extends keyof Document
    ? NonNullable<Document["__apiType"]>
    : (variables: Record<string, unknown>) => Record<string, unknown>;

/** The data that the client gives for a document. */
export type DataOf<Document> =
  Signature<Document> extends (variables: never) => infer Data ? Data : never;

/** The variables that the client takes for a document. */
export type VariablesOf<Document> =
  Signature<Document> extends (variables: infer Variables) => unknown ? Variables : never;

export type OperationType = "query" | "mutation" | "subscription";

/** What `subgraft client` adds to a document, as its property `subgraft`. */
export interface Generated {
  readonly text: string;
  /** The SHA-256 of `text`, which is its id in the manifest. */
  readonly hash: string;
  readonly scalars?: ScalarPlan;
}

export interface Operation extends Partial<Generated> {
  readonly text: string;
  readonly name?: string;
  /** Unknown for a text that is no operation, which the server will refuse. */
  readonly type?: OperationType;
}

const methods = { query: "query", mutation: "mutate", subscription: "subscribe" };
const known = new WeakMap<object, Operation>();

export function readOperation(document: ClientDocument, expected: OperationType): Operation {
  const operation = typeof document === "string" ? fromText(document) : fromNodes(document);
  const { type = expected, name = "The operation" } = operation;
  if (type !== expected) {
    throw new TypeError(
      `${name} is a ${type}: call ${methods[type]}(), not ${methods[expected]}().`,
    );
  }
  return operation;
}

/** Strings, comments, names and brackets. A parser would be too large for a browser's bundle. */
const tokens = /"""(?:\\"""|[^])*?"""|"(?:\\.|[^"\\])*"|#.*|\w+|[{}()]/g;

/** The type of the first operation, which may follow fragments. */
function fromText(text: string): Operation {
  let depth = 0;
  let inFragment = false;
  for (const [token] of text.matchAll(tokens)) {
    if (!inFragment && /^[\w{]/.test(token)) {
      if (token === "{") return { text, type: "query" };
      if (Object.hasOwn(methods, token)) return { text, type: token as OperationType };
      if (token !== "fragment") break;
      inFragment = true;
    } else if (token === "{" || token === "(") depth++;
    else if ((token === "}" || token === ")") && --depth === 0) inFragment = token === ")";
  }
  return { text };
}

function fromNodes(document: Exclude<ClientDocument, string>): Operation {
  const cached = known.get(document);
  if (cached) return cached;
  if (!Array.isArray(document?.definitions)) {
    throw new TypeError("The first argument must be a GraphQL document, or an operation's text.");
  }
  const nodes = document as DocumentNode & { subgraft?: Generated };
  const operations = nodes.definitions.filter((node) => node.kind === "OperationDefinition");
  const [only] = operations;
  if (!only || operations.length > 1) {
    throw new TypeError(`A document must hold one operation, but this has ${operations.length}.`);
  }
  const operation = {
    name: only.name?.value,
    type: only.operation,
    ...(nodes.subgraft ?? { text: print(nodes) }),
  };
  known.set(document, operation);
  return operation;
}
