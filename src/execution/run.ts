import {
  locatedError,
  responsePathAsArray,
  type GraphQLError,
  type GraphQLResolveInfo,
} from "graphql";
import type { Budget } from "./budget";
import type { Operation } from "./operation";
import type { Field, Shape } from "./plan";
import type { Variables } from "./variables";

export type Path = GraphQLResolveInfo["path"];

/** A failure on its way up to a place that can be null. An error is built only if it is kept. */
class Failure {
  constructor(
    readonly thrown: unknown,
    readonly field: Field,
    readonly path: Path,
  ) {}
}

/** The state of one request. */
export class Run {
  errors: GraphQLError[] | undefined = undefined;
  private nulled: Set<Path | undefined> | undefined = undefined;

  constructor(
    readonly operation: Operation,
    readonly rootValue: unknown,
    readonly context: unknown,
    readonly variables: Variables,
    readonly budget: Budget,
  ) {}

  /** Passes on the rejection of a resolver's promise. */
  readonly onRejected = (error: unknown): never => {
    this.budget.settle();
    throw error;
  };

  info(field: Field, path: Path): GraphQLResolveInfo {
    const { schema, fragments, definition } = this.operation;
    return {
      fieldName: field.name,
      fieldNodes: field.nodes,
      returnType: field.definition.type,
      parentType: field.parentType,
      path,
      schema,
      fragments,
      rootValue: this.rootValue,
      operation: definition,
      variableValues: this.variables,
    } as GraphQLResolveInfo;
  }

  /** Makes a place null, or throws on to the parent if it cannot be, or if execution must stop. */
  fail(field: Field, shape: Shape, thrown: unknown, path: Path): null {
    if (this.budget.stopped) throw thrown;
    const failure = thrown instanceof Failure ? thrown : new Failure(thrown, field, path);
    // eslint-disable-next-line @typescript-eslint/only-throw-error -- a stack trace is too costly
    if (shape.required) throw failure;
    this.report(failure, path);
    return null;
  }

  /** Keeps an error, unless it comes late from below a place that is null already. */
  report(failure: unknown, path: Path | undefined): void {
    const nulled = (this.nulled ??= new Set());
    if (nulled.has(undefined)) return;
    for (let place = path; place; place = place.prev) if (nulled.has(place)) return;
    nulled.add(path);
    if (!this.budget.admitError()) return;
    (this.errors ??= []).push(
      failure instanceof Failure
        ? locatedError(failure.thrown, failure.field.nodes, responsePathAsArray(failure.path))
        : (failure as GraphQLError),
    );
  }
}

export function pathTo(field: Field, parent: Path | undefined): Path {
  return { prev: parent, key: field.key, typename: field.parentType.name };
}
