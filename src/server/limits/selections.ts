import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  type ValueNode,
} from "graphql";
import { limitExceeded, type Limits } from "./limits";

export interface MeasuredOperation {
  readonly node: OperationDefinitionNode;
  /** The `representations` argument of each `_entities` field that it would run. */
  readonly representations: readonly ValueNode[];
}

/** A place in the response, with how many selections have been seen to share it. */
class ResponsePosition {
  readonly children = new Map<string, ResponsePosition>();
  fields = 0;
  spreads = 0;
  counted = false;
}

/**
 * Walks a document with its fragments expanded, and throws at the first limit exceeded, so the
 * limits bound the walk too. It runs before validation, to bound that cost, and so must tolerate
 * unknown, repeated and cyclic fragments.
 */
export function measureSelections(document: DocumentNode, limits: Limits): MeasuredOperation[] {
  return new SelectionWalk(document, limits).run();
}

class SelectionWalk {
  private readonly fragments = new Map<string, FragmentDefinitionNode>();
  private readonly reached = new Set<FragmentDefinitionNode>();
  private readonly open = new Set<FragmentDefinitionNode>();
  private readonly counts = { aliases: 0, selections: 0, merges: 0 };
  private representations: ValueNode[] = [];

  constructor(
    private readonly document: DocumentNode,
    private readonly limits: Limits,
  ) {
    for (const node of document.definitions) {
      if (node.kind === Kind.FRAGMENT_DEFINITION) this.fragments.set(node.name.value, node);
    }
  }

  run(): MeasuredOperation[] {
    const operations: MeasuredOperation[] = [];
    for (const node of this.document.definitions) {
      if (node.kind !== Kind.OPERATION_DEFINITION) continue;
      this.walk(node.selectionSet, new ResponsePosition(), 1, 0);
      operations.push({ node, representations: this.representations });
      this.representations = [];
    }
    // Validation works through unused fragments too, before it rejects them.
    for (const node of this.document.definitions) {
      if (node.kind === Kind.FRAGMENT_DEFINITION && !this.reached.has(node)) {
        this.spread(node, new ResponsePosition(), 1, 0);
      }
    }
    return operations;
  }

  /** `inlined` is how many inline fragments enclose the set since the last field. */
  private walk(
    set: SelectionSetNode,
    position: ResponsePosition,
    depth: number,
    nesting: number,
    inlined = 0,
  ) {
    if (depth > this.limits.depth || nesting > this.limits.depth) {
      throw limitExceeded("depth", this.limits);
    }
    for (const node of set.selections) {
      this.count("selections", 1);
      if (node.kind === Kind.FIELD) {
        const child = this.enter(node, position, inlined);
        if (node.selectionSet) this.walk(node.selectionSet, child, depth + 1, nesting);
      } else if (node.kind === Kind.INLINE_FRAGMENT) {
        this.walk(node.selectionSet, position, depth, nesting + 1, inlined + 1);
      } else {
        this.count("merges", position.spreads++);
        const fragment = this.fragments.get(node.name.value);
        if (fragment) this.spread(fragment, position, depth, nesting + 1);
      }
    }
  }

  private spread(
    fragment: FragmentDefinitionNode,
    position: ResponsePosition,
    depth: number,
    nesting: number,
  ) {
    if (this.open.has(fragment)) return;
    this.reached.add(fragment);
    this.open.add(fragment);
    this.walk(fragment.selectionSet, position, depth, nesting);
    this.open.delete(fragment);
  }

  private enter(field: FieldNode, parent: ResponsePosition, inlined: number): ResponsePosition {
    const key = (field.alias ?? field.name).value;
    let position = parent.children.get(key);
    if (!position) parent.children.set(key, (position = new ResponsePosition()));
    if (field.alias) this.count("aliases", 1);
    // Validation compares a pair again for each inline fragment around it, and prints its arguments.
    const weight = Math.max(1, inlined) * (1 + argumentTokens(field));
    this.count("merges", position.fields++ * weight);
    if (field.name.value === "_entities" && !position.counted) {
      position.counted = true;
      const argument = field.arguments?.find(({ name }) => name.value === "representations");
      if (argument) this.representations.push(argument.value);
    }
    return position;
  }

  private count(limit: keyof SelectionWalk["counts"], amount: number): void {
    this.counts[limit] += amount;
    if (this.counts[limit] > this.limits[limit]) throw limitExceeded(limit, this.limits);
  }
}

function argumentTokens({ arguments: list = [] }: FieldNode): number {
  const last = list.at(-1)?.loc?.endToken;
  let count = 0;
  for (let token = list[0]?.loc?.startToken; token && token !== last; token = token.next!) count++;
  return count;
}
