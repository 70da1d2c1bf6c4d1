import type { FormattedExecutionResult, GraphQLFormattedError } from "graphql";
import type { Budget } from "../../../server/internal";
import type { PlannedStep } from "../planning/planned-step";
import type { Outline, StepField, SubgraphQuery } from "../planning/steps";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import type { SubgraphRequest } from "../transport/subgraph-call";
import { chunksOf, type EntityRequest, groupEntities, type StepTarget } from "./entity-requests";
import { Failure, placeErrors } from "./failure";
import { InputReader } from "./inputs";
import { Data, Merger } from "./merge";

export interface RunContext {
  readonly schema: SupergraphSchema;
  readonly budget: Budget;
  readonly operationName: string | undefined;
  /** As the client sent them: only a subgraph knows its scalars and defaults. */
  readonly variables: Readonly<Record<string, unknown>>;
  /** Rejects only when the budget stops the execution. */
  readonly send: (request: SubgraphRequest) => Promise<FormattedExecutionResult>;
}

/** Room for the JSON around a query and its variables. */
const envelopeBytes = 1024;
/** Each context value takes a request of its own, and a list may have thousands. */
const maxConcurrentRequests = 8;

/** Makes the fetches of a plan, and merges their responses into one tree. */
export class PlanRun {
  readonly data = new Data();
  /** The subgraphs' errors whose path has no null. */
  readonly unplaced: GraphQLFormattedError[] = [];
  private readonly reader: InputReader;

  constructor(private readonly context: RunContext) {
    this.reader = new InputReader(context.schema);
  }

  async run(steps: readonly PlannedStep[]): Promise<void> {
    const running = new Map<PlannedStep, Promise<void> | undefined>();
    for (const step of steps) {
      const before = step.after.map((other) => running.get(other));
      running.set(
        step,
        before.length === 0 ? this.fetch(step) : Promise.all(before).then(() => this.fetch(step)),
      );
    }
    await Promise.all(running.values());
  }

  /** Merges the response to a fetch of root fields. */
  acceptRoot(result: FormattedExecutionResult, outline: Outline, objects = [this.data]): void {
    const { data, merger } = this.read(result);
    for (const object of objects) merger.into(object, data, outline);
  }

  private fetch(step: PlannedStep): Promise<void> | undefined {
    const targets = this.targetsOf(step);
    if (targets.length === 0) return undefined;
    return step.isEntityFetch ? this.fetchEntities(step, targets) : this.fetchRoot(step, targets);
  }

  private async fetchRoot(step: PlannedStep, targets: readonly StepTarget[]): Promise<void> {
    const { query } = step;
    const variables = JSON.stringify(variablesOf(query, this.context.variables));
    const result = await this.send(step, query, variables);
    const objects = targets.map(({ object }) => object);
    this.acceptRoot(result, query.outline, objects);
  }

  private async fetchEntities(step: PlannedStep, targets: readonly StepTarget[]): Promise<void> {
    const merger = new Merger(this.context.schema, this.context.budget);
    const requests = groupEntities(step, targets, this.reader, (object, fields, failure) =>
      fail(merger, object, fields, failure),
    );
    const queue = requests.values();
    const work = async (): Promise<void> => {
      for (const request of queue) await this.fetchGroup(step, request);
    };
    await Promise.all(requests.slice(0, maxConcurrentRequests).map(work));
  }

  private async fetchGroup(step: PlannedStep, request: EntityRequest): Promise<void> {
    const { query, contextValues, entities } = request;
    const others = JSON.stringify({
      ...variablesOf(query, this.context.variables),
      ...contextValues,
    });
    const rest = others === "{}" ? "}" : `,${others.slice(1)}`;
    const otherBytes = envelopeBytes + Buffer.byteLength(rest) + 2 * Buffer.byteLength(query.text);

    for (const chunk of chunksOf(entities.values(), otherBytes)) {
      const list = chunk.map(({ representation }) => representation).join();
      const variables = `{"${query.representations}":[${list}]${rest}`;
      const { data, merger, cause } = this.read(
        await this.send(step, query, variables, chunk.length),
      );
      const answers = data instanceof Failure ? data.at("_entities") : data._entities;
      for (const [index, { objects, fields }] of chunk.entries()) {
        const answer =
          (answers instanceof Failure ? answers.at(index) : (answers as unknown[])[index]) ??
          cause ??
          new Failure([], step.subgraph);
        for (const object of objects) {
          if (answer instanceof Failure) fail(merger, object, fields, answer);
          else merger.into(object, answer, query.outline);
        }
      }
    }
  }

  private send(
    { subgraph, operation }: PlannedStep,
    { text: query }: SubgraphQuery,
    variables: string,
    entityCount?: number,
  ): Promise<FormattedExecutionResult> {
    const { budget, operationName } = this.context;
    budget.check();
    return this.context.send({ subgraph, operation, operationName, query, variables, entityCount });
  }

  private read({ data, errors }: FormattedExecutionResult): {
    data: Data | Failure;
    merger: Merger;
    /** The failure for a null without an error, if the subgraph omitted some of its errors. */
    cause?: Failure;
  } {
    const { schema, budget } = this.context;
    if (!errors) return { data: (data ?? {}) as Data, merger: new Merger(schema, budget) };
    const placed = placeErrors(data, errors);
    for (const error of placed.unplaced) this.unplaced.push(error);
    const cause = placed.unplaced.some(reportsOmittedErrors) ? new Failure([]) : undefined;
    return { data: placed.data as Data, merger: new Merger(schema, budget, cause), cause };
  }

  private targetsOf({ paths, fields }: PlannedStep): StepTarget[] {
    const hasContexts = fields.some(({ contexts }) => contexts.length > 0);
    const targets: StepTarget[] = [];
    function walk(value: unknown, path: readonly string[], depth: number, above: Data[]): void {
      if (Array.isArray(value)) {
        for (const item of value) walk(item, path, depth, above);
      } else if (value instanceof Data) {
        const ancestors = hasContexts ? [...above, value] : above;
        if (depth === path.length) targets.push({ object: value, ancestors });
        else walk(value[path[depth]!], path, depth + 1, ancestors);
      }
    }
    for (const path of paths) walk(this.data, path, 0, []);
    return targets;
  }
}

export function variablesOf(
  query: SubgraphQuery,
  given: Readonly<Record<string, unknown>>,
): Record<string, unknown> {
  const names = query.variables.filter((name) => Object.hasOwn(given, name));
  return Object.fromEntries(names.map((name) => [name, given[name]]));
}

function fail(merger: Merger, object: Data, fields: readonly StepField[], failure: Failure): void {
  for (const { outline } of fields) merger.into(object, failure, outline);
}

/** The last error of a subgraph that had more than its `limits.resultErrors`. */
function reportsOmittedErrors({ extensions }: GraphQLFormattedError): boolean {
  return extensions?.limit === "resultErrors";
}
