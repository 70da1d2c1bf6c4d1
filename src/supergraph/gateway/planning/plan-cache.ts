import { createHash } from "node:crypto";
import { type DocumentNode, GraphQLError, Kind, print, visit } from "graphql";
import { LRUCache } from "lru-cache";
import { getOrAdd } from "../../../common/maps";
import { type AccessDirective, accessDenied } from "../../../model/grants";
import { limitExceeded } from "../../../server/internal";
import type { GatewayConfig } from "../config";
import type { AccessRules } from "../schema/access-rules";
import { copyWithoutLocations } from "../schema/nodes";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { compactPlan } from "./compact-plan";
import {
  type ClientOperation,
  normalize,
  type NormalizedOperation,
  type RefuseAccess,
} from "./normalize";
import type { PlannedStep } from "./planned-step";
import { GatewayPlanner, type PlanningContext } from "./planner";
import { findFetched, type ObjectShape } from "./response-shape";
import { OutOfTime, TimeLimit } from "./time-limit";

export interface PlanRequest extends ClientOperation {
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
  readonly steps: readonly PlannedStep[];
}

export interface PreparedOperation {
  /** The access directives on what the response would hold. */
  readonly guards: readonly AccessDirective[];
  readonly parts: readonly PlanPart[];
}

/** An operation that is not planned until a caller passes its guards. */
interface GuardedOperation extends Pick<PreparedOperation, "guards"> {
  readonly parts: undefined;
}

interface DocumentInfo {
  readonly hash: string;
  /** The variables that `@skip` and `@include` read. */
  readonly conditions: readonly string[];
}

const entryBytes = 400;
/** Not for ever, since the cause may have been a machine that stalled. */
const timeoutsRememberedMs = 10 * 60_000;

/** Prepares each operation once for each outcome of its conditions, labels and guards. */
export class GatewayPlanCache {
  private readonly planner: GatewayPlanner;
  private readonly info = new WeakMap<DocumentNode, DocumentInfo>();
  private readonly cache: LRUCache<string, PreparedOperation | GuardedOperation>;
  private readonly timedOut = new LRUCache<string, true>({ max: 1000, ttl: timeoutsRememberedMs });

  constructor(
    private readonly schema: SupergraphSchema,
    private readonly rules: AccessRules,
    private readonly config: GatewayConfig,
  ) {
    this.planner = new GatewayPlanner(schema);
    this.cache = new LRUCache({ maxSize: config.planCacheBytes });
  }

  /** Leaves an operation unplanned if it has guards, and nobody has passed them yet. */
  get(request: PlanRequest): PreparedOperation | GuardedOperation {
    const key = this.keyOf(request);
    return this.cache.get(key) ?? this.prepare(key, request, false);
  }

  getPlanned(request: PlanRequest): PreparedOperation {
    const key = this.keyOf(request);
    const known = this.cache.get(key);
    return known?.parts ? known : (this.prepare(key, request, true) as PreparedOperation);
  }

  private keyOf({ document, operation, variables, labels, denied }: PlanRequest): string {
    const info = getOrAdd(this.info, document, readDocumentInfo);
    let key = `${info.hash} ${operation.name?.value ?? ""}`;
    for (const name of info.conditions) {
      // Another operation of the document may use the name for a variable of any type.
      const value = variables[name];
      key += typeof value === "boolean" || value === null ? ` ${value}` : " -";
    }
    if (labels.length > 0 || denied) key += JSON.stringify([labels, denied]);
    return key;
  }

  private prepare(
    key: string,
    request: PlanRequest,
    hasPassedGuards: boolean,
  ): PreparedOperation | GuardedOperation {
    const { planningTimeoutMs } = this.config;
    if (this.timedOut.has(key)) throw planningTimedOut(planningTimeoutMs);
    const limit = new TimeLimit(planningTimeoutMs);
    try {
      const { guards, ...normalized } = limit.run(() => this.normalize(request));
      const isWanted = hasPassedGuards || guards.length === 0;
      const { plan, bytes } = compactPlan(
        isWanted ? this.planParts(request, normalized, limit) : undefined,
      );
      const prepared = { guards, parts: plan };
      // A name that was cut from the query's text keeps all of that alive.
      const textBytes = key.length + (request.document.loc?.source.body.length ?? 0);
      this.cache.set(key, prepared, { size: entryBytes + textBytes + bytes });
      return prepared;
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      this.timedOut.set(key, true);
      throw planningTimedOut(planningTimeoutMs);
    }
  }

  private normalize(request: PlanRequest): NormalizedOperation & Pick<PreparedOperation, "guards"> {
    const { denied } = request;
    const guards = new Set<AccessDirective>();
    const checkAccess: RefuseAccess = (subject, coordinates) => {
      const directives = coordinates.flatMap((coordinate) => this.rules.get(coordinate) ?? []);
      if (denied && directives.some((directive) => denied.directives.includes(directive))) {
        const { message, extensions } = accessDenied(subject, denied.isSignedIn);
        return { message, extensions };
      }
      for (const directive of directives) guards.add(directive);
      return undefined;
    };
    const normalized = normalize(this.schema, request, checkAccess);
    const { limits } = this.config;
    if (normalized.size > limits.selections) throw limitExceeded("selections", limits);
    return { ...normalized, guards: [...guards] };
  }

  private planParts(
    { operation, labels }: PlanRequest,
    { root, keys, fields }: NormalizedOperation,
    limit: TimeLimit,
  ): PlanPart[] {
    const reasons = new Set<string>();
    const context: PlanningContext = {
      schema: this.schema,
      keys,
      labels,
      limit,
      client: copyWithoutLocations({ ...operation, selectionSet: undefined }),
      onLeftOut: (reason) => reasons.add(reason),
    };
    const groups =
      operation.operation === "mutation" ? root.fields.map((field) => [field]) : [root.fields];
    const parts = groups.map((group) => {
      const fetched = fields.filter(({ key }) => findFetched(group, key));
      return { shape: { ...root, fields: group }, steps: this.planner.plan(context, fetched) };
    });
    for (const reason of reasons) this.config.logger.error(reason);
    return parts;
  }
}

function planningTimedOut(timeoutMs: number): GraphQLError {
  return new GraphQLError(
    `The query could not be planned within ${timeoutMs} ms. Ask for less, or raise the gateway's planningTimeoutMs.`,
    { extensions: { http: { status: 400 }, code: "LIMIT_EXCEEDED", limit: "planningTimeoutMs" } },
  );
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
  return { hash: createHash("sha256").update(text).digest("base64"), conditions: [...conditions] };
}
