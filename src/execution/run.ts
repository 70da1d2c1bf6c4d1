import { responsePathAsArray, type GraphQLError, type GraphQLResolveInfo } from "graphql";
import type { Budget } from "./budget";
import { fieldError } from "./locations";
import type { Observer } from "./observer";
import type { ExecutableOperation } from "./operation";
import { Pending, type ResponseObject } from "./pending";
import type { FieldPlan, Path, SelectionPlan, OutputShape } from "./plan";
import { RejectionHandler } from "../common/rejections";
import type { Variables } from "./variables";

/** The batch fields of a run, whose values are filled in later. */
export interface DeferredFields {
  add(field: FieldPlan, source: unknown, object: ResponseObject, path: Path | undefined): void;
  /** Resolves to the data once every batch has filled in its values. */
  finish(data: unknown): Promise<unknown>;
}

/** While more promises of resolvers than this are unsettled, no further object is started. */
const maxUnsettled = 25_000;

/** An error that is bubbling up to a nullable parent. A GraphQLError is built only if it is reported. */
class BubblingError {
  constructor(
    readonly thrown: unknown,
    readonly field: FieldPlan,
    readonly path: Path,
  ) {}
}

/** The state of one request. */
export class Run {
  errors: GraphQLError[] | undefined = undefined;
  deferred: DeferredFields | undefined = undefined;
  /** Set once an error or a mutation's next field waits for values, so that their timing shows. */
  isTimed = false;
  private nulled: Set<Path | undefined> | undefined = undefined;
  private postponed: (() => void)[] | undefined = undefined;
  private isResuming = false;
  private rejections: RejectionHandler | undefined = undefined;

  constructor(
    readonly operation: ExecutableOperation,
    readonly rootValue: unknown,
    readonly context: unknown,
    readonly variables: Variables,
    readonly budget: Budget,
    readonly observer?: Observer,
  ) {}

  /** Runs a selection, or postpones it while too many promises are pending. */
  start(selection: SelectionPlan, source: unknown, path: Path | undefined): unknown {
    this.observer?.enter(selection, source, path);
    return this.budget.unsettled > maxUnsettled
      ? this.postpone(selection, source, path)
      : this.execute(selection, source, path);
  }

  /** Call it with a resolver's value that may have been left unfinished. */
  discardIfStopped(value: unknown): void {
    if (this.budget.stopped) this.handleRejections(value);
  }

  /** Records that a resolver's promise has settled. */
  settle(): void {
    const { budget } = this;
    budget.unsettled--;
    // Many at a time, so that data loaders still get large batches.
    if (this.postponed && budget.unsettled <= maxUnsettled / 2) this.resume(this.postponed);
    if (budget.unsettled === 0) budget.onSettled?.();
  }

  info(field: FieldPlan, path: Path): GraphQLResolveInfo {
    const { schema, fragments, definition } = this.operation;
    const info = {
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
    this.observer?.extend(info, field);
    return info;
  }

  /** Reports the error and returns null. Rethrows if the value is non-null or execution must stop. */
  fail(field: FieldPlan, shape: OutputShape, thrown: unknown, path: Path): null {
    if (this.budget.stopped) throw thrown;
    const failure =
      thrown instanceof BubblingError ? thrown : new BubblingError(thrown, field, path);
    if (shape.required) throw failure;
    this.report(failure, path);
    return null;
  }

  /** Adds an error to the result, unless an earlier error has made its path or an ancestor null. */
  report(failure: unknown, path: Path | undefined): void {
    const nulled = (this.nulled ??= new Set());
    if (nulled.has(undefined)) return;
    for (let ancestor = path; ancestor; ancestor = ancestor.prev) if (nulled.has(ancestor)) return;
    nulled.add(path);
    if (!this.budget.admitError()) return;
    (this.errors ??= []).push(
      failure instanceof BubblingError
        ? fieldError(failure.thrown, failure.field.nodes, responsePathAsArray(failure.path))
        : (failure as GraphQLError),
    );
  }

  private handleRejections(value: unknown): void {
    (this.rejections ??= new RejectionHandler()).handleWithin(value);
  }

  private execute(selection: SelectionPlan, source: unknown, path: Path | undefined): unknown {
    try {
      return selection.execute(this, source, path);
    } finally {
      this.discardIfStopped(source);
    }
  }

  private postpone(selection: SelectionPlan, source: unknown, path: Path | undefined): Pending {
    this.handleRejections(source);
    this.budget.waiting++;
    this.budget.check();
    const pending = new Pending(this, 0, true);
    (this.postponed ??= []).push(() => {
      this.budget.waiting--;
      pending.proceed(() => this.execute(selection, source, path));
    });
    return pending;
  }

  private resume(postponed: (() => void)[]): void {
    // A thenable may settle at once, within an object that is being resumed.
    if (this.isResuming) return;
    this.isResuming = true;
    let started = 0;
    while (started < postponed.length && this.budget.unsettled <= maxUnsettled)
      postponed[started++]!();
    postponed.splice(0, started);
    if (postponed.length === 0) this.postponed = undefined;
    this.isResuming = false;
  }
}

export function pathTo(field: FieldPlan, parent: Path | undefined): Path {
  return { prev: parent, key: field.key, typename: field.parentType.name };
}
