// Collects the parents that reach a field at one level of an execution. It relies only on what every
// executor does: it calls the field for each parent that it has, before it waits for any of them.
// DataLoader would cost a promise per parent, and cannot wait for parents that middleware still holds.
import { isDeepStrictEqual } from "node:util";
import type { GraphQLResolveInfo } from "graphql";
import { isObject, type Row } from "../common/instances";
import { isPromiseLike } from "../common/promises";
import { cachingOfBatch } from "../caching/cache-hints";
import { maxBatchWaitMs } from "./barrier";
import type { Load, Resolve } from "../model/user-resolvers";

export class Batcher {
  /** Each execution, and so each event of a subscription, has variables of its own. */
  private readonly queues = new WeakMap<object, BatchQueue>();

  constructor(private readonly load: Load) {}

  readonly loadMany: Load = (parents, args, context, info) => {
    const call = this.queueOf(info).callFor(args, context, info);
    const start = call.parents.length;
    for (const parent of parents) call.parents.push(parent);
    return call.results.then((results) => results.slice(start, start + parents.length));
  };

  readonly loadOne: Resolve = (parent, args, context, info) => {
    const call = this.queueOf(info).callFor(args, context, info);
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
      const arrive = this.queueOf(info).expect();
      let result: unknown;
      try {
        const last: Resolve = (...request) => {
          arrive();
          return resolve(...request);
        };
        return (result = wrap(last)(root, args, context, info));
      } finally {
        // A parent that a guard denies is not waited for.
        if (isPromiseLike(result)) result.then(arrive, arrive);
        else arrive();
      }
    };
  }

  private queueOf({ variableValues }: GraphQLResolveInfo): BatchQueue {
    const execution = isObject(variableValues) ? variableValues : this;
    let queue = this.queues.get(execution);
    if (!queue) this.queues.set(execution, (queue = new BatchQueue(this.load)));
    return queue;
  }
}

/** The calls that one execution has yet to make. It is empty again once they have started. */
class BatchQueue {
  private calls = new Map<string, BatchCall[]>();
  private latest: BatchCall | undefined;
  private expected = 0;
  private mayWait = true;
  private isScheduled = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly load: Load) {}

  callFor(args: Row, context: unknown, info: GraphQLResolveInfo): BatchCall {
    this.schedule();
    if (!this.latest?.accepts(args, context, info)) {
      const text = Object.keys(args).length === 0 ? "" : textOf(args);
      const candidates = this.calls.get(text) ?? [];
      this.calls.set(text, candidates);
      this.latest = candidates.find((call) => call.accepts(args, context, info));
      if (!this.latest) candidates.push((this.latest = new BatchCall(args, context, info)));
    }
    this.latest.infos.push(info);
    return this.latest;
  }

  /** Announces a parent. Call the result when it has arrived, or when it never will. */
  expect(): () => void {
    let hasArrived = false;
    if (this.expected++ === 0) this.mayWait = true;
    return () => {
      if (hasArrived) return;
      hasArrived = true;
      this.expected--;
      if (this.latest) this.schedule();
    };
  }

  /** Runs `check` after the microtask queue is empty and before any I/O, as DataLoader does. */
  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    void Promise.resolve().then(() => process.nextTick(() => this.check()));
  }

  private check(): void {
    this.isScheduled = false;
    if (this.expected === 0 || !this.mayWait) return this.dispatch();
    this.timer =
      this.timer?.refresh() ??
      setTimeout(() => {
        this.mayWait = false;
        this.dispatch();
      }, maxBatchWaitMs);
  }

  private dispatch(): void {
    const { calls } = this;
    clearTimeout(this.timer);
    this.calls = new Map();
    this.latest = this.timer = undefined;
    for (const candidates of calls.values()) for (const call of candidates) call.start(this.load);
  }
}

class BatchCall {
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

  accepts(args: Row, context: unknown, { fieldNodes }: GraphQLResolveInfo): boolean {
    return (
      context === this.context && isSame(args, this.args, fieldNodes[0] === this.info.fieldNodes[0])
    );
  }
}

/**
 * An instance may have state that no comparison sees. Two count as the same only if they come from
 * one literal, which an executor parses again for each parent.
 */
function isSame(a: unknown, b: unknown, isSameLiteral: boolean): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b)) return false;
  if (a instanceof Date && b instanceof Date) return isDeepStrictEqual(a, b);
  if (!isData(a) || !isData(b))
    return isSameLiteral && isDeepStrictEqual(a, b) && textOf(a) === textOf(b);
  const keys = Object.keys(a);
  return (
    Array.isArray(a) === Array.isArray(b) &&
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && isSame(a[key], b[key], isSameLiteral))
  );
}

function isData(value: Row): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return Array.isArray(value) || prototype === null || prototype === Object.prototype;
}

/** A hash key: equal for the same arguments, and usually different otherwise. */
function textOf(value: Row): string {
  try {
    return JSON.stringify(value, (_key, part: unknown) =>
      typeof part === "bigint" ? String(part) : part,
    );
  } catch {
    return "";
  }
}
