import { type ArgumentNode, type DirectiveNode, print } from "graphql";
import type { PlannerDocument } from "../schema/planner-document";

/** What a response key of a subgraph's query stands for, besides the field's name. */
export interface FieldCall {
  readonly arguments?: readonly ArgumentNode[];
  readonly directives?: readonly DirectiveNode[];
  readonly fragmentDirectives?: readonly DirectiveNode[];
  /** The planner takes the field for a leaf. */
  readonly isEmptyInterface?: boolean;
}

/**
 * Gives an operation's fields their response keys for the subgraphs: the client's own where that is
 * free. One key means one field with one set of arguments throughout, so a client's alias or
 * argument never reaches a key or a required value.
 */
export class FetchKeys {
  private readonly calls = new Map<string, FieldCall>();
  private readonly bySignature = new Map<string, string>();

  constructor(private readonly planner: PlannerDocument) {}

  /** `variant` tells apart what the types of one abstract field ask under one response key. */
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

    // An object is never shared with the planner's own use: an error in one would null both.
    const isPlain = parts.every((nodes) => !nodes?.length) && !call.isEmptyInterface;
    const mayShare = isLeaf && isPlain && responseKey === name;
    const isFree = (key: string): boolean =>
      !this.calls.has(key) && ((mayShare && key === name) || !this.planner.reservedKeys.has(key));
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
