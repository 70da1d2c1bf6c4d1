// Collects the parents that reach a field at one level of an execution. It relies only on what every
// executor does: it calls the field for each parent that it has, before it waits for any of them.
// DataLoader would cost a promise per parent, and cannot wait for parents that middleware still holds.
import { isDeepStrictEqual } from "node:util";
import type { FieldNode, GraphQLResolveInfo } from "graphql";
import { isObject, type Row } from "../common/instances";
import { cachingOfBatch } from "../caching/cache-hints";
import type { Load, Resolve } from "../model/user-resolvers";
import { toJson } from "./keys";
import { Wait } from "./wait";

/** The parents that have the same arguments. */
interface Call {
  readonly parents: unknown[];
  readonly args: Row;
  readonly context: unknown;
  readonly infos: GraphQLResolveInfo[];
  readonly results: Promise<readonly unknown[]>;
}

/** The calls that one execution has yet to make. */
class Queue extends Wait {
  readonly calls = new Map<string, Call[]>();
  /** Each alias mostly passes the very same values again, which are quick to compare. */
  readonly latest = new Map<FieldNode | undefined, readonly [Call, args: Row]>();
}

export class Collector {
  /** Each execution, and so each event of a subscription, has variables of its own. */
  private readonly queues = new WeakMap<object, Queue>();

  constructor(private readonly load: Load) {}

  readonly loadMany: Load = (parents, args, context, info) => {
    const call = this.callFor(args, context, info);
    const start = call.parents.length;
    for (const parent of parents) call.parents.push(parent);
    return call.results.then((results) => results.slice(start, start + parents.length));
  };

  readonly loadOne: Resolve = (parent, args, context, info) => {
    const call = this.callFor(args, context, info);
    const index = call.parents.push(parent) - 1;
    return call.results.then((results) => {
      const result = results[index];
      if (result instanceof Error) throw result;
      // Equal parents share a list, which one's middleware may change.
      return Array.isArray(result) ? [...(result as unknown[])] : (result ?? null);
    });
  };

  withMiddleware(wrap: (resolve: Resolve) => Resolve, resolve: Resolve): Resolve {
    return (root, args, context, info) =>
      this.queueOf(info).through((last) => wrap(last)(root, args, context, info), resolve);
  }

  private queueOf({ variableValues }: GraphQLResolveInfo): Queue {
    const execution = isObject(variableValues) ? variableValues : this;
    return this.queues.get(execution) ?? this.queues.set(execution, new Queue()).get(execution)!;
  }

  private callFor(args: Row, context: unknown, info: GraphQLResolveInfo): Call {
    const queue = this.queueOf(info);
    const [node] = info.fieldNodes;
    const latest = queue.latest.get(node);
    let call = latest?.[0];
    if (!call || call.context !== context || !isSame(args, latest![1], true)) {
      const hash = Object.keys(args).length === 0 ? "" : textOf(args, 8);
      const candidates = queue.calls.get(hash) ?? [];
      queue.calls.set(hash, candidates);
      call = candidates.find(
        (it) =>
          it.context === context && isSame(args, it.args, node === it.infos[0]!.fieldNodes[0]),
      );
      if (!call) candidates.push((call = this.open(queue, args, context)));
      queue.latest.set(node, [call, args]);
    }
    call.infos.push(info);
    return call;
  }

  private open(queue: Queue, args: Row, context: unknown): Call {
    const parents: unknown[] = [];
    const infos: GraphQLResolveInfo[] = [];
    const results = queue.forAll().then(() => {
      queue.calls.clear();
      queue.latest.clear();
      // Not a spread, because V8 is slow to add a property to what a spread made.
      const info = Object.assign({}, infos[0], cachingOfBatch(infos));
      // A resolver that looks ahead must see every place in the operation that it serves.
      if (infos.length > 1)
        Object.assign(info, { fieldNodes: [...new Set(infos.flatMap((it) => it.fieldNodes))] });
      return this.load(parents, args, context, info);
    });
    return { parents, args, context, infos, results };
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
  if (Array.isArray(a) !== Array.isArray(b) || keys.length !== Object.keys(b).length) return false;
  return keys.every((key) => Object.hasOwn(b, key) && isSame(a[key], b[key], isSameLiteral));
}

function isData(value: Row): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return Array.isArray(value) || prototype === null || prototype === Object.prototype;
}

/** A hash key: equal for the same arguments, and usually different otherwise. */
function textOf(value: Row, maxItems?: number): string {
  try {
    return toJson(value, maxItems);
  } catch {
    return "";
  }
}
