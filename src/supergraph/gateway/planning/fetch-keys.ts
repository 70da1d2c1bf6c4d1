import { type ArgumentNode, type DirectiveNode, print } from "graphql";
import type { PlannerDocument } from "../schema/planner-document";

/** The arguments and directives that belong to a fetch key. */
export interface FieldCall {
  readonly arguments?: readonly ArgumentNode[];
  readonly directives?: readonly DirectiveNode[];
  readonly fragmentDirectives?: readonly DirectiveNode[];
  /** The field returns an interface with no implementations, which the planner sees as a leaf. */
  readonly isEmptyInterface?: boolean;
}

/**
 * Assigns fetch keys: the response keys used in subgraph queries. A field keeps the client's key if
 * that is free. Throughout an operation, one fetch key means one field with one set of arguments,
 * so a client's alias or argument can never change an entity key or a required value.
 */
export class FetchKeys {
  private readonly calls = new Map<string, FieldCall>();
  private readonly bySignature = new Map<string, string>();

  constructor(private readonly planner: PlannerDocument) {}

  /**
   * `variant` distinguishes the different selections that sibling types make under one response
   * key.
   */
  keyFor(
    responseKey: string,
    name: string,
    call: FieldCall,
    { variant, isLeaf }: { variant: number; isLeaf: boolean },
  ): string {
    const parts = [call.arguments, call.directives, call.fragmentDirectives];
    const text = JSON.stringify(parts.map((nodes = []) => nodes.map(print)));
    const signature = [responseKey, name, variant, isLeaf, call.isEmptyInterface, text].join(" ");
    const known = this.bySignature.get(signature);
    if (known !== undefined) return known;

    // Only leaves are shared with keys and required fields: an error in a shared object would null
    // both.
    const isPlain = parts.every((nodes) => !nodes?.length) && !call.isEmptyInterface;
    const canShare = isLeaf && isPlain && responseKey === name;
    const isFree = (key: string): boolean =>
      !this.calls.has(key) && ((canShare && key === name) || !this.planner.reservedKeys.has(key));
    // Keys with two underscores in a row are the planner's, and `__proto__` is JavaScript's.
    const base = responseKey.replace(/_+/g, "_");
    let key = base;
    for (let count = 2; !isFree(key); count++) key = `${base.replace(/_$/, "")}_${count}`;
    this.calls.set(key, call);
    this.bySignature.set(signature, key);
    return key;
  }

  callOf(key: string): FieldCall | undefined {
    return this.calls.get(key) ?? this.planner.fieldsByAlias.get(key);
  }
}

/** The key that a field had before it was aliased. */
export function fetchKeyOf(answerKey: string): string {
  return answerKey.replace(/(__alias_\d+)+$/, "");
}
