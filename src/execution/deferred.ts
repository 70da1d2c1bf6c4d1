// A batch field needs no promise for each parent. The parent's object is finished with a null as the
// field's value, the batch replaces those nulls when it resolves, and the result waits for all batches.
import { responsePathAsArray } from "graphql";
import { complete, typeReadsInfo } from "./complete";
import { Pending, type ResponseObject } from "./pending";
import type { FieldPlan, Path, OutputShape } from "./plan";
import { pathTo, type DeferredFields, type Run } from "./run";

/** The parents that reached one field in the same microtask, each with its response object and its path. */
interface WaitingParents {
  readonly sources: unknown[];
  readonly objects: ResponseObject[];
  readonly paths: (Path | undefined)[];
}

export function defer(
  run: Run,
  field: FieldPlan,
  source: unknown,
  object: ResponseObject,
  path: Path | undefined,
): void {
  (run.deferred ??= new Deferred(run)).add(field, source, object, path);
}

class Deferred implements DeferredFields {
  private readonly collecting = new Map<FieldPlan, WaitingParents>();
  /** Paths that an error made null after their values had been built. Undefined means the root. */
  private readonly nulled = new Set<Path | undefined>();
  private unfinished = 0;
  private onFinished: (() => void) | undefined;

  constructor(private readonly run: Run) {}

  add(field: FieldPlan, source: unknown, object: ResponseObject, path: Path | undefined): void {
    let parents = this.collecting.get(field);
    if (!parents) {
      this.collecting.set(field, (parents = { sources: [], objects: [], paths: [] }));
      this.waitFor(this.load(field, parents));
    }
    parents.sources.push(source);
    parents.objects.push(object);
    parents.paths.push(path);
  }

  async finish(data: unknown): Promise<unknown> {
    if (this.unfinished > 0) await new Promise<void>((resolve) => (this.onFinished = resolve));
    if (this.nulled.has(undefined)) return null;
    for (const path of this.nulled) {
      let owner = data as ResponseObject | null | undefined;
      for (const key of responsePathAsArray(path!.prev)) owner = owner?.[key] as typeof owner;
      if (owner) owner[path!.key] = null;
    }
    return data;
  }

  private async load(field: FieldPlan, { sources, objects, paths }: WaitingParents): Promise<void> {
    const { run } = this;
    run.budget.unsettled++;
    await Promise.resolve();
    this.collecting.delete(field);
    let results: readonly unknown[] | undefined;
    let thrown: unknown;
    try {
      run.budget.check();
      const info = run.info(field, pathTo(field, paths[0]));
      results = await field.load!(sources, field.readArguments(run.variables), run.context, info);
    } catch (error) {
      thrown = error;
    }
    run.settle();
    const needsInfo = typeReadsInfo(field);
    for (let index = 0; index < objects.length && !run.budget.stopped; index++) {
      const path = pathTo(field, paths[index]);
      if (results) this.fill(field, objects[index]!, results[index], path, needsInfo);
      else this.fail(field, thrown, path);
    }
    run.discardIfStopped(results ?? sources);
  }

  private fill(
    field: FieldPlan,
    object: ResponseObject,
    result: unknown,
    path: Path,
    needsInfo: boolean,
  ): void {
    try {
      const info = needsInfo ? this.run.info(field, path) : undefined;
      const value = complete(this.run, field, field.shape, result, path, info);
      if (value instanceof Pending) this.fillLater(field, object, value, path);
      else object[field.key] = value;
    } catch (error) {
      this.fail(field, error, path);
    }
  }

  private fillLater(field: FieldPlan, object: ResponseObject, value: Pending, path: Path): void {
    this.waitFor(
      value.then(
        (settled) => (object[field.key] = settled),
        (error) => this.fail(field, error, path),
      ),
    );
  }

  private fail(field: FieldPlan, thrown: unknown, path: Path): void {
    try {
      this.run.fail(field, field.shape, thrown, path);
    } catch (failure) {
      const nullable = nearestNullablePath(field, path);
      this.run.report(failure, nullable);
      this.nulled.add(nullable);
    }
  }

  private waitFor(work: PromiseLike<unknown>): void {
    this.unfinished++;
    work.then(this.finishOne, (error) => {
      // Reporting an error has itself thrown.
      this.run.report(error, undefined);
      this.nulled.add(undefined);
      this.finishOne();
    });
  }

  private readonly finishOne = (): void => {
    if (--this.unfinished === 0) this.onFinished?.();
  };
}

function nearestNullablePath(field: FieldPlan, path: Path): Path | undefined {
  let ancestor = path.prev;
  for (let owner = field.parent; owner; owner = owner.parent) {
    for (const { required } of innermostFirst(owner.shape)) {
      if (!required) return ancestor;
      ancestor = ancestor!.prev;
    }
  }
  return undefined;
}

/** One shape for each step of the path that a field adds. */
function innermostFirst(shape: OutputShape): OutputShape[] {
  return shape.kind === "list" ? [...innermostFirst(shape.of), shape] : [shape];
}
