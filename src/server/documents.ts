import {
  type DocumentNode,
  type GraphQLError,
  type GraphQLSchema,
  parse,
  specifiedRules,
  validate,
  type ValidationRule,
} from "graphql";
import { LRUCache } from "lru-cache";
import { requestError, toGraphQLError, withCode } from "./errors/errors";
import { withCheapErrors } from "./errors/locations";
import type { Limits } from "./limits/limits";
import { overloaded, type SharedMemory, type Reservation } from "./limits/load";
import { type MeasuredOperation, measureSelections } from "./limits/selections";
import { assertTextWithinLimits } from "./limits/text";

/** A document that is within the limits and valid. */
export interface CheckedDocument extends SharedMemory {
  readonly document: DocumentNode;
  readonly operations: readonly MeasuredOperation[];
  readonly errors?: undefined;
}

export interface RejectedDocument {
  readonly errors: readonly GraphQLError[];
}

const maxDocuments = 1000;
const maxBytes = 32 * 1024 * 1024;
/** A token with its share of the nodes and locations, rounded up. */
const bytesPerToken = 400;

/** Parses and validates queries. Valid ones are cached, so each maps to one DocumentNode. */
export class DocumentCache {
  private readonly rules: readonly ValidationRule[];
  private readonly cache = new LRUCache<string, CheckedDocument>({
    max: maxDocuments,
    maxSize: maxBytes,
  });

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: Limits,
    moreRules: readonly ValidationRule[] = [],
  ) {
    this.rules = [...specifiedRules, ...moreRules];
  }

  has(query: string): boolean {
    return this.cache.has(query);
  }

  /** A document counts as load while in use: its requests keep it alive even if the cache does not. */
  check(query: string, reservation?: Reservation): CheckedDocument | RejectedDocument {
    const checked = this.cache.get(query) ?? this.checkNew(query);
    return checked.errors || !reservation || reservation.share(checked)
      ? checked
      : { errors: [overloaded()] };
  }

  private checkNew(query: string): CheckedDocument | RejectedDocument {
    let checked: CheckedDocument;
    try {
      assertTextWithinLimits(query, this.limits);
      const document = parse(query);
      const operations = measureSelections(document, this.limits);
      checked = { document, operations, bytes: estimateBytes(document, query), holders: 0 };
    } catch (thrown) {
      const error = toGraphQLError(thrown);
      return { errors: [error.extensions.code ? error : withCode(error, "GRAPHQL_PARSE_FAILED")] };
    }
    const { document } = checked;
    const errors = withCheapErrors(document, () => validate(this.schema, document, this.rules));
    if (errors.length > 0) {
      return { errors: errors.map((error) => withCode(error, "GRAPHQL_VALIDATION_FAILED")) };
    }
    this.cache.set(query, checked, { size: checked.bytes });
    return checked;
  }
}

/** Selects the operation by name, as graphql-js does. */
export function findOperation(
  { operations }: CheckedDocument,
  name: string | null | undefined,
): MeasuredOperation | undefined {
  if (name == null) return operations.length === 1 ? operations[0] : undefined;
  return operations.find(({ node }) => node.name?.value === name);
}

/** The error that graphql-js gives when `findOperation` finds nothing. */
export function operationNotFound(name: string | null | undefined): GraphQLError {
  const message =
    name == null
      ? "Must provide operation name if query contains multiple operations."
      : `Unknown operation named "${name}".`;
  return requestError(400, "OPERATION_RESOLUTION_FAILURE", message);
}

function estimateBytes(document: DocumentNode, query: string): number {
  let bytes = 2 * query.length;
  for (let token = document.loc?.startToken ?? null; token; token = token.next) {
    bytes += bytesPerToken;
  }
  return bytes;
}
