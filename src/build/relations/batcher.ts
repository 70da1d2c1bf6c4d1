// Gathers the parents that reach a field at one level of an execution. It relies only on what every
// executor does: it calls the field for each parent that it has, before it waits for any of them.
import { isDeepStrictEqual } from "node:util";
import type { GraphQLResolveInfo } from "graphql";
import { isObject, type Row } from "../../common/instances";
import { isPromiseLike } from "../../common/promises";
import { cachingOfBatch } from "../../entities/cache-hints";
import { PATIENCE_MS } from "../../entities/gate";
import type { Load, Resolve } from "../../model/user-resolvers";

export class Batcher {
  /** Each execution, and so each event of a subscription, has variables of its own. */
  private readonly levels = new WeakMap<object, Level>();

  constructor(private readonly load: Load) {}

  readonly loadMany: Load = (parents, args, context, info) => {
    const call = this.levelOf(info).callFor(args, context, info);
    const start = call.parents.length;
    for (const parent of parents) call.parents.push(parent);
    return call.results.then((results) => results.slice(start, start + parents.length));
  };

  readonly loadOne: Resolve = (parent, args, context, info) => {
    const call = this.levelOf(info).callFor(args, context, info);
    const index = call.parents.push(parent) - 1;
    return call.results.then((results) => {
      const result = results[index];
      if (result instanceof Error) throw result;
      // Equal parents share a list, which one's middleware may change.
      return Array.isArray(result) ? [...(result as unknown[])] : result;
    });
  };

  /** Parents leave asynchronous guards and middleware at different moments, so the batch waits. */
  withMiddleware(wrap: (resolve: Resolve) => Resolve, resolve: Resolve): Resolve {
    return (root, args, context, info) => {
      const arrive = this.levelOf(info).expect();
      let result: unknown;
      try {
        const last: Resolve = (...request) => {
          arrive();
          return resolve(...request);
        };
        return (result = wrap(last)(root, args, context, info));
      } finally {
        // A parent that a guard turns away is not waited for.
        if (isPromiseLike(result)) result.then(arrive, arrive);
        else arrive();
      }
    };
  }

  private levelOf({ variableValues }: GraphQLResolveInfo): Level {
    const execution = isObject(variableValues) ? variableValues : this;
    let level = this.levels.get(execution);
    if (!level) this.levels.set(execution, (level = new Level(this.load)));
    return level;
  }
}

/** The calls that one execution has yet to make. It is empty again once they have started. */
class Level {
  private calls = new Map<string, Call[]>();
  private latest: Call | undefined;
  private expected = 0;
  private isPatient = true;
  private isScheduled = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly load: Load) {}

  callFor(args: Row, context: unknown, info: GraphQLResolveInfo): Call {
    this.schedule();
    if (!this.latest?.takes(args, context, info)) {
      const text = Object.keys(args).length === 0 ? "" : textOf(args);
      const alike = this.calls.get(text) ?? [];
      this.calls.set(text, alike);
      this.latest = alike.find((call) => call.takes(args, context, info));
      if (!this.latest) alike.push((this.latest = new Call(args, context, info)));
    }
    this.latest.infos.push(info);
    return this.latest;
  }

  /** Says that a parent is on its way. The result says that it has come, or never will. */
  expect(): () => void {
    let hasArrived = false;
    if (this.expected++ === 0) this.isPatient = true;
    return () => {
      if (hasArrived) return;
      hasArrived = true;
      this.expected--;
      if (this.latest) this.schedule();
    };
  }

  /** After every promise that can settle now has done so, and before any I/O. */
  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    void Promise.resolve().then(() => process.nextTick(() => this.check()));
  }

  private check(): void {
    this.isScheduled = false;
    if (this.expected === 0 || !this.isPatient) return this.dispatch();
    this.timer =
      this.timer?.refresh() ??
      setTimeout(() => {
        this.isPatient = false;
        this.dispatch();
      }, PATIENCE_MS);
  }

  private dispatch(): void {
    const { calls } = this;
    clearTimeout(this.timer);
    this.calls = new Map();
    this.latest = this.timer = undefined;
    for (const alike of calls.values()) for (const call of alike) call.start(this.load);
  }
}

class Call {
  readonly parents: unknown[] = [];
  readonly infos: GraphQLResolveInfo[] = [];
  readonly results: Promise<readonly unknown[]>;
  private resolve!: (results: ReturnType<Load>) => void;
  private reject!: (error: unknown) => void;

  constructor(
    private readonly args: Row,
    private readonly context: unknown,
    private readonly info: GraphQLResolveInfo,
  ) {
    this.results = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  start(load: Load): void {
    const { parents, args, context, info, infos } = this;
    // A resolver that looks ahead must see every place in the operation that it serves.
    const fieldNodes =
      infos.length === 1 ? info.fieldNodes : [...new Set(infos.flatMap((it) => it.fieldNodes))];
    // Not a spread, because V8 is slow to add a property to what a spread made.
    const shared = Object.assign({}, info, cachingOfBatch(infos), { fieldNodes });
    try {
      this.resolve(load(parents, args, context, shared));
    } catch (error) {
      this.reject(error);
    }
  }

  takes(args: Row, context: unknown, { fieldNodes }: GraphQLResolveInfo): boolean {
    return (
      context === this.context && isSame(args, this.args, fieldNodes[0] === this.info.fieldNodes[0])
    );
  }
}

/**
 * An instance may have state that no comparison sees. Two count as the same only if they come from
 * one literal, which an executor parses anew for each parent.
 */
function isSame(a: unknown, b: unknown, isOneLiteral: boolean): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b)) return false;
  if (a instanceof Date && b instanceof Date) return isDeepStrictEqual(a, b);
  if (!isData(a) || !isData(b))
    return isOneLiteral && isDeepStrictEqual(a, b) && textOf(a) === textOf(b);
  const keys = Object.keys(a);
  return (
    Array.isArray(a) === Array.isArray(b) &&
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && isSame(a[key], b[key], isOneLiteral))
  );
}

function isData(value: Row): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return Array.isArray(value) || prototype === null || prototype === Object.prototype;
}

/** Equal for the same arguments, and mostly not for others. */
function textOf(value: Row): string {
  try {
    return JSON.stringify(value, (_key, part: unknown) =>
      typeof part === "bigint" ? String(part) : part,
    );
  } catch {
    return "";
  }
}
