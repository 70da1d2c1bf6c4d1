import { createHash } from "node:crypto";
import {
  type DocumentNode,
  type FragmentDefinitionNode,
  GraphQLError,
  Kind,
  type OperationDefinitionNode,
  print,
  visit,
} from "graphql";
import { LRUCache } from "lru-cache";
import { type AccessDirective, accessDenied } from "../../../model/grants";
import { limitExceeded } from "../../../server/internal";
import type { GatewayConfig } from "../config";
import type { AccessRules } from "../schema/access-rules";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import type { StepContext } from "./fetch-steps";
import { type AccessCheck, normalize } from "./normalize";
import { Planner } from "./planner";
import type { FetchedField, FieldShape, ObjectShape } from "./response-shape";
import type { FetchStep } from "./steps";
import { timedOut, withTimeLimit } from "./time-limit";

export interface PlanRequest {
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
  /** Coerced. */
  readonly variables: Readonly<Record<string, unknown>>;
  /** The `@override` labels that are on. */
  readonly labels: readonly string[];
  /** Absent if the caller may see everything that the operation asks for. */
  readonly denied?: {
    readonly directives: readonly AccessDirective[];
    readonly isSignedIn: boolean;
  };
}

/** Root fields that are fetched together. A mutation has a part for each. */
export interface PlanPart {
  readonly shape: ObjectShape;
  /** In dependency order. */
  readonly steps: readonly FetchStep[];
}

export interface PreparedOperation {
  /** The access directives on what the response would hold. */
  readonly guards: readonly AccessDirective[];
  /** Plans lazily, on the first call. */
  readonly parts: () => readonly PlanPart[];
}

interface DocumentInfo {
  readonly hash: string;
  readonly length: number;
  readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>;
  /** The variables that `@skip` and `@include` read. */
  readonly conditions: readonly string[];
}

// Estimates of what a plan keeps alive, the client's document included.
const bytesPerSelection = 1500;
const bytesPerCharacter = 100;

/** Prepares each operation once for each outcome of its conditions, labels and guards. */
export class PlanCache {
  private planner: Planner | undefined;
  private readonly info = new WeakMap<DocumentNode, DocumentInfo>();
  private readonly cache = new LRUCache<string, PreparedOperation>({
    max: 1000,
    maxSize: 32 * 1024 * 1024,
  });

  constructor(
    private readonly schema: SupergraphSchema,
    private readonly rules: AccessRules,
    private readonly config: GatewayConfig,
  ) {
    this.planner = new Planner(schema);
  }

  get(request: PlanRequest): PreparedOperation {
    const { document, operation, variables, labels, denied } = request;
    if (!this.info.has(document)) this.info.set(document, readDocumentInfo(document));
    const info = this.info.get(document)!;
    let key = `${info.hash} ${operation.name?.value ?? ""}`;
    for (const name of info.conditions) {
      // Another operation of the document may use the name for a variable of any type.
      const value = variables[name];
      key += typeof value === "boolean" || value === null ? ` ${value}` : " -";
    }
    if (labels.length > 0 || denied) key += JSON.stringify([labels, denied]);
    const known = this.cache.get(key);
    if (known) return known;

    const guards = new Set<AccessDirective>();
    const checkAccess: AccessCheck = (subject, coordinates) => {
      const directives = coordinates.flatMap((coordinate) => this.rules.get(coordinate) ?? []);
      if (denied && directives.some((directive) => denied.directives.includes(directive))) {
        return accessDenied(subject, denied.isSignedIn);
      }
      for (const directive of directives) guards.add(directive);
      return undefined;
    };
    const client = { node: operation, fragments: info.fragments, variables };
    const { root, keys, size } = this.withPlanningTimeout(() =>
      normalize(this.schema, client, checkAccess),
    );
    const { limits } = this.config;
    if (size > limits.selections) throw limitExceeded("selections", limits);

    const context = { schema: this.schema, keys, client: operation };
    const prepared = { guards: [...guards], parts: this.planLazily(context, root, labels) };
    const bytes = size * bytesPerSelection + info.length * bytesPerCharacter;
    this.cache.set(key, prepared, { size: bytes });
    return prepared;
  }

  /** A method of its own, so that the function does not keep a request's variables alive. */
  private planLazily(
    context: StepContext,
    root: ObjectShape,
    labels: readonly string[],
  ): PreparedOperation["parts"] {
    const groups: (readonly FieldShape[])[] =
      context.client.operation === "mutation" ? root.fields.map((field) => [field]) : [root.fields];
    let parts: PlanPart[] | undefined;
    return () => {
      if (parts) return parts;
      const planner = (this.planner ??= new Planner(this.schema));
      const planAll = (): PlanPart[] =>
        groups.map((fields) => {
          const fetched = fields.filter((field) => field.kind === "fetched");
          return {
            shape: { ...root, fields },
            steps: this.plan(planner, context, fetched, labels),
          };
        });
      return (parts = this.withPlanningTimeout(planAll));
    };
  }

  /** A root field that cannot be planned is left unfetched, and the others are still planned. */
  private plan(
    planner: Planner,
    context: StepContext,
    fields: readonly FetchedField[],
    labels: readonly string[],
  ): FetchStep[] {
    if (fields.length === 0) return [];
    try {
      return planner.plan(context, fields, labels);
    } catch (error) {
      if (fields.length > 1)
        return fields.flatMap((one) => this.plan(planner, context, [one], labels));
      const { message } = error as Error;
      this.config.logger.error(`The gateway cannot plan the field ${fields[0]!.name}: ${message}`);
      return [];
    }
  }

  private withPlanningTimeout<Result>(work: () => Result): Result {
    const { planningTimeoutMs } = this.config;
    const result = withTimeLimit(planningTimeoutMs, work);
    if (result !== timedOut) return result;
    // It may have been interrupted while it filled one of its own caches.
    this.planner = undefined;
    throw new GraphQLError(
      `The query could not be planned within ${planningTimeoutMs} ms. Ask for less, or raise the gateway's planningTimeoutMs.`,
      { extensions: { http: { status: 400 }, code: "LIMIT_EXCEEDED", limit: "planningTimeoutMs" } },
    );
  }
}

function readDocumentInfo(document: DocumentNode): DocumentInfo {
  const text = document.loc?.source.body ?? print(document);
  const conditions = new Set<string>();
  visit(document, {
    Directive({ name, arguments: [condition] = [] }) {
      const isCondition = name.value === "skip" || name.value === "include";
      if (isCondition && condition?.value.kind === Kind.VARIABLE) {
        conditions.add(condition.value.name.value);
      }
    },
  });
  const fragments = document.definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
  return {
    hash: createHash("sha256").update(text).digest("base64"),
    length: text.length,
    fragments: new Map(fragments.map((node) => [node.name.value, node])),
    conditions: [...conditions],
  };
}
