import {
  type DocumentNode,
  type GraphQLError,
  type GraphQLSchema,
  type OperationDefinitionNode,
  parse,
  specifiedRules,
  validate,
  type ValidationRule,
} from "graphql";
import { LRUCache } from "lru-cache";
import { withoutLocations } from "../execution";
import { requestError, toGraphQLError, withCode } from "./errors/errors";
import type { Limits } from "./limits/limits";
import { overloaded, type SharedMemory, type Reservation } from "./limits/load";
import { type MeasuredOperation, measureSelections } from "./limits/selections";
import { assertTextWithinLimits } from "./limits/text";
import { checkVariables, type Inputs } from "./limits/variables";

export interface GraphQLRequest {
  /** Empty if the request has none. A hash or a plugin may stand in for it. */
  readonly query: string;
  readonly operationName?: string | null;
  readonly variables?: Inputs;
  readonly extensions?: Record<string, unknown> | null;
}

type Errors = readonly GraphQLError[];

export type CheckedRequest =
  | { document: DocumentNode; operation: OperationDefinitionNode; errors?: undefined }
  | { document?: undefined; operation?: OperationDefinitionNode; errors: Errors };

/** A document that is within the limits and valid. */
interface CheckedDocument extends SharedMemory {
  readonly query: string;
  readonly document: DocumentNode;
  readonly operations: readonly MeasuredOperation[];
}

const maxDocuments = 1000;
const maxBytes = 32 * 1024 * 1024;
/** A token with its share of the nodes and locations, rounded up. */
const bytesPerToken = 400;

/** Parses and validates queries. Valid ones are cached, so each maps to one DocumentNode. */
export class DocumentCache {
  private readonly cache = new LRUCache<string, CheckedDocument>({
    max: maxDocuments,
    maxSize: maxBytes,
  });
  /** Choosing a request's route may check it, and the route must not run the rules again. */
  private readonly rejections = new WeakMap<GraphQLRequest, Errors>();
  /** Comparing a text costs less than hashing it, and the same one often comes again. */
  private latest: CheckedDocument | undefined = undefined;

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: Limits,
    private readonly moreRules: readonly ValidationRule[],
  ) {}

  get(query: string): DocumentNode | undefined {
    return this.cache.peek(query)?.document;
  }

  /** Parses and validates a request, selects its operation, and checks it against the limits. */
  check(request: GraphQLRequest, reservation?: Reservation): CheckedRequest {
    const { query, operationName: name } = request;
    if (this.latest?.query !== query) this.latest = this.cache.get(query);
    const checked = this.latest ?? this.rejections.get(request) ?? this.checkNew(query);
    if (!("document" in checked)) {
      this.rejections.set(request, checked);
      return { errors: checked };
    }
    // A document counts as load while in use: its requests keep it alive even if the cache does not.
    if (reservation && !reservation.share(checked)) return { errors: [overloaded()] };
    const { document, operations } = checked;
    const found = name ? operations.find(({ node }) => node.name?.value === name) : operations[0];
    if (!found || (!name && operations.length > 1)) return { errors: [operationNotFound(name)] };
    const error = checkVariables(found, request.variables, this.limits);
    return error ? { errors: [error], operation: found.node } : { document, operation: found.node };
  }

  private checkNew(query: string): CheckedDocument | Errors {
    let checked: CheckedDocument;
    try {
      assertTextWithinLimits(query, this.limits);
      const document = parse(query);
      const operations = measureSelections(document, this.limits);
      checked = { query, document, operations, bytes: estimateBytes(document, query), holders: 0 };
    } catch (thrown) {
      const error = toGraphQLError(thrown);
      return [error.extensions.code ? error : withCode(error, "GRAPHQL_PARSE_FAILED")];
    }
    const { document } = checked;
    const { schema, moreRules } = this;
    const options = { maxErrors: hasManyLines(document) ? 1 : 100 };
    const errors = [
      ...validate(schema, withoutLocations(document), specifiedRules, options),
      ...(moreRules.length > 0 ? validate(schema, document, moreRules, options) : []),
    ];
    if (errors.length > 0) return errors.map((it) => withCode(it, "GRAPHQL_VALIDATION_FAILED"));
    this.cache.set(query, checked, { size: checked.bytes });
    return checked;
  }
}

/** graphql-js counts the lines again for each error, so such a document gets only the first. */
export function hasManyLines({ loc }: DocumentNode): boolean {
  // A plugin's document may have no tokens.
  return (loc?.endToken?.line ?? 0) > 5000;
}

/** As graphql-js words it. */
export function operationNotFound(name: string | null | undefined): GraphQLError {
  const message = name
    ? `Unknown operation named "${name}".`
    : "Must provide operation name if query contains multiple operations.";
  return requestError(400, "OPERATION_RESOLUTION_FAILURE", message);
}

function estimateBytes(document: DocumentNode, query: string): number {
  let bytes = 2 * query.length;
  for (let token = document.loc?.startToken ?? null; token; token = token.next) {
    bytes += bytesPerToken;
  }
  return bytes;
}
