// A batch field needs no promise for each parent. The parent's object is finished with a null in the
// field's place, the batch fills those places in when it comes, and the result waits for all batches.
import { responsePathAsArray } from "graphql";
import { isPromiseLike } from "../common/promises";
import { complete, typeReadsInfo } from "./complete";
import type { ResponseObject } from "./pending";
import type { Field, Shape } from "./plan";
import { pathTo, type Path, type Run } from "./run";

/** The parents that reached one field without a pause, each with its response object and its path. */
interface Parents {
  readonly sources: unknown[];
  readonly objects: ResponseObject[];
  readonly paths: (Path | undefined)[];
}

export function defer(
  run: Run,
  field: Field,
  source: unknown,
  object: ResponseObject,
  path: Path | undefined,
): void {
  const { sources, objects, paths } = (run.deferred ??= new Deferred(run)).parentsOf(field);
  sources.push(source);
  objects.push(object);
  paths.push(path);
}

export class Deferred {
  private readonly gathering = new Map<Field, Parents>();
  /** Places that a failure made null after they had been built. Undefined stands for all the data. */
  private readonly nulled = new Set<Path | undefined>();
  private unfinished = 0;
  private onFinished: (() => void) | undefined;

  constructor(private readonly run: Run) {}

  parentsOf(field: Field): Parents {
    let parents = this.gathering.get(field);
    if (!parents) {
      this.gathering.set(field, (parents = { sources: [], objects: [], paths: [] }));
      this.waitFor(this.load(field, parents));
    }
    return parents;
  }

  /** Gives the data once every place in it has its value. */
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

  private async load(field: Field, { sources, objects, paths }: Parents): Promise<void> {
    const { run } = this;
    run.budget.unsettled++;
    await Promise.resolve();
    this.gathering.delete(field);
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
  }

  private fill(
    field: Field,
    object: ResponseObject,
    result: unknown,
    path: Path,
    needsInfo: boolean,
  ): void {
    try {
      const info = needsInfo ? this.run.info(field, path) : undefined;
      const value = complete(this.run, field, field.shape, result, path, info);
      if (isPromiseLike(value)) this.fillLater(field, object, value, path);
      else object[field.key] = value;
    } catch (error) {
      this.fail(field, error, path);
    }
  }

  private fillLater(
    field: Field,
    object: ResponseObject,
    value: PromiseLike<unknown>,
    path: Path,
  ): void {
    this.waitFor(
      value.then(
        (settled) => (object[field.key] = settled),
        (error) => this.fail(field, error, path),
      ),
    );
  }

  private fail(field: Field, thrown: unknown, path: Path): void {
    try {
      this.run.fail(field, field.shape, thrown, path);
    } catch (failure) {
      const place = nullablePlaceAbove(field, path);
      this.run.report(failure, place);
      this.nulled.add(place);
    }
  }

  private waitFor(work: PromiseLike<unknown>): void {
    this.unfinished++;
    work.then(this.finishOne, (error) => {
      // Even reporting a failure has failed.
      this.run.report(error, undefined);
      this.nulled.add(undefined);
      this.finishOne();
    });
  }

  private readonly finishOne = (): void => {
    if (--this.unfinished === 0) this.onFinished?.();
  };
}

function nullablePlaceAbove(field: Field, path: Path): Path | undefined {
  let place = path.prev;
  for (let owner = field.parent; owner; owner = owner.parent) {
    for (const { required } of innermostFirst(owner.shape)) {
      if (!required) return place;
      place = place!.prev;
    }
  }
  return undefined;
}

/** One shape for each step of the path that a field adds. */
function innermostFirst(shape: Shape): Shape[] {
  return shape.kind === "list" ? [...innermostFirst(shape.of), shape] : [shape];
}
