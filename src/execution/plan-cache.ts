import { LRUCache } from "lru-cache";
import type { CompilerLimits } from "./limits";
import type { ExecutableOperation } from "./operation";
import type { SelectionPlan } from "./plan";
import { SelectionPlanner } from "./planner";
import type { Variables } from "./variables";

/** A plan keeps its document alive, and a syntax tree is far larger than its text. */
const bytesPerCharacter = 64;

type PlanKey = number | string;

interface Entry {
  root: SelectionPlan | undefined;
  bytes: number;
  open: boolean;
  spend(bytes: number): void;
}

/** The plans in use, bounded in count and in size. A plan grows as data reaches more of it. */
export class PlanCache {
  private readonly entries: LRUCache<PlanKey, Entry>;
  private readonly oversized = new WeakSet<ExecutableOperation>();
  private total = 0;

  constructor(private readonly limits: CompilerLimits) {
    this.entries = new LRUCache({
      max: limits.maxPlans,
      dispose: (entry) => {
        entry.open = false;
        this.total -= entry.bytes;
      },
    });
  }

  get count(): number {
    return this.entries.size;
  }

  get bytes(): number {
    return this.total;
  }

  /** Undefined if the operation is too large, or a condition's value is not a boolean. */
  rootOf(operation: ExecutableOperation, inputs: Variables): SelectionPlan | undefined {
    let key: PlanKey = operation.id;
    for (const condition of operation.conditions) {
      const value = valueOf(condition, inputs);
      if (typeof value !== "boolean") return undefined;
      key = `${key}${value ? "+" : "-"}`;
    }
    return this.entries.get(key)?.root ?? this.plan(key, operation, inputs);
  }

  private plan(
    key: PlanKey,
    operation: ExecutableOperation,
    inputs: Variables,
  ): SelectionPlan | undefined {
    if (this.oversized.has(operation)) return undefined;
    const entry = this.admit(key, operation);
    entry.spend(operation.length * bytesPerCharacter);
    if (!entry.open) return undefined;

    const conditions = Object.fromEntries(
      operation.conditions.map((condition) => [condition.name, valueOf(condition, inputs)]),
    );
    const planner = new SelectionPlanner(
      operation,
      conditions,
      this.limits.objectsBeforeCode,
      entry,
    );
    entry.root = planner.root();
    return entry.root;
  }

  private admit(key: PlanKey, operation: ExecutableOperation): Entry {
    const entry: Entry = {
      root: undefined,
      bytes: 0,
      open: true,
      spend: (bytes) => {
        if (!entry.open) return;
        entry.bytes += bytes;
        this.total += bytes;
        if (entry.bytes > this.limits.maxPlanSize) {
          this.oversized.add(operation);
          this.entries.delete(key);
        }
        while (this.total > this.limits.maxTotalSize) this.entries.pop();
      },
    };
    this.entries.set(key, entry);
    return entry;
  }
}

function valueOf(
  { name, defaultValue }: ExecutableOperation["conditions"][number],
  inputs: Variables,
) {
  return Object.hasOwn(inputs, name) ? inputs[name] : defaultValue;
}
