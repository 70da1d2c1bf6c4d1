// What a descriptor has recorded about a type. Builds only read it.
import type { Member, TypeDeclaration } from "./declarations";

/** The parts of a member that a descriptor gave. What it left out stays as the class has it. */
export interface MemberDescription extends Partial<Omit<Member, "args">> {
  readonly name: string;
  readonly args?: readonly MemberDescription[];
}

export interface Description {
  /** The class, enum, union or scalar that is described; absent for a type known by name alone. */
  readonly source?: unknown;
  /** Its name is empty if the name comes from `source`. */
  readonly type: TypeDeclaration;
  readonly members: MemberDescription[];
}

export declare const described: unique symbol;

/** How a descriptor carries the TypeScript type that it describes. */
export interface Described<Value> {
  readonly [described]?: Value;
}

const descriptionsByDescriptor = new WeakMap<object, Description>();

export function attachDescription(descriptor: object, description: Description): void {
  descriptionsByDescriptor.set(descriptor, description);
}

export function descriptionOf(value: unknown): Description | undefined {
  return descriptionsByDescriptor.get(value as object);
}
