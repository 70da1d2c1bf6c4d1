// The parts of a `PlannedStep`, in the form that is executed.
import type { ConditionalField } from "../schema/field-set";

/** A field at the top of a fetch, or of its `_entities`. */
export interface StepField {
  /** The types of the entities that it is fetched for. A root field has none. */
  readonly targetTypes: readonly string[];
  /** Outermost first. */
  readonly conditions: readonly string[];
  readonly outline: Outline;
  readonly requires: readonly Input[];
  readonly contexts: readonly ContextVariable[];
}

export interface EntityLookup {
  /** The representation's `__typename`. */
  readonly type: string;
  /** In order of preference. */
  readonly keys: readonly (readonly Input[])[];
  readonly fields: readonly StepField[];
  /** Meant for other implementations. An @interfaceObject would resolve them without their inputs. */
  readonly unwanted: readonly StepField[];
}

/** A field whose value is sent to a subgraph. */
export interface Input extends ConditionalField {
  readonly isNullable: boolean;
  readonly children: readonly Input[] | undefined;
  /** Present if its objects need a `__typename`: the one that this subgraph knows a type by. */
  readonly typenameOf: ((typename: string) => string) | undefined;
}

export interface ContextVariable {
  readonly name: string;
  /** As written in SDL. */
  readonly type: string;
  /** The places above the entity that may have the value, the nearest first. */
  readonly sources: readonly ContextAncestor[];
  readonly selection: readonly Input[];
}

export interface ContextAncestor {
  readonly levelsUp: number;
  /** The object types that provide it, unless every object there does. */
  readonly types: readonly string[] | undefined;
}

/** The fields that a subgraph's response may have, whatever the types of its objects. */
export type Outline = readonly OutlineField[];

export interface OutlineField {
  /** Its key in the answer, which may differ from the fetch key to avoid a conflict of types. */
  readonly answerKey: string;
  /** Its fetch key. */
  readonly key: string;
  readonly children: Outline | undefined;
}

export interface SubgraphQuery {
  readonly text: string;
  /** The client's variables that it uses. */
  readonly variables: readonly string[];
  /** The name of the variable that takes the representations. */
  readonly representations: string;
  readonly outline: Outline;
}
