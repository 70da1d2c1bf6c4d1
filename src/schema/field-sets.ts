// Resolves what each field set selects. The rules validate the result.
import {
  Kind,
  type FieldNode,
  type InlineFragmentNode,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import {
  isComposite,
  type DirectiveUse,
  type Declaration,
  type Member,
  type TypeDeclaration,
  type TypeMap,
} from "../model/declarations";
import { directiveSpecs } from "../model/directives";
import { parseFieldSet } from "../model/field-sets";
import type { SchemaElement } from "./elements";
import { messageOf } from "../common/command-errors";

export interface FieldSetSelection<Node = SelectionNode> {
  readonly node: Node;
  /** The type that it is selected on. */
  readonly parent: TypeDeclaration;
  /** The enclosing selection. */
  readonly enclosing?: FieldSetSelection;
  /** The field, if the selection is a field and the parent has it. */
  readonly member?: Member;
  /** The type that the children are selected on, if it is known. */
  readonly target?: TypeDeclaration;
  readonly children: FieldSetSelection[];
}

export interface ResolvedFieldSet {
  readonly use: DirectiveUse;
  /** The type or field that carries the directive. */
  readonly element: Declaration;
  /** The type that the element is or belongs to. */
  readonly owner: TypeDeclaration;
  readonly text: string;
  /** For messages: `@Key("id")`. */
  readonly label: string;
  readonly syntaxError?: string;
  readonly selections: readonly FieldSetSelection[];
}

export function resolveFieldSets(
  elements: readonly SchemaElement[],
  types: TypeMap,
): ResolvedFieldSet[] {
  return elements.flatMap(({ element, type, member }) =>
    element.directives.flatMap((use) => {
      const text = use.args.fields;
      if (typeof text !== "string" || !type) return [];
      const label = `${directiveSpecs[use.name].decorator}(${JSON.stringify(text)})`;
      const parent = use.name === "provides" ? member?.target : type;
      return { use, element, owner: type, text, label, ...resolveText(text, parent, types) };
    }),
  );
}

export function resolveText(
  text: string,
  parent: TypeDeclaration | undefined,
  types: TypeMap,
): Pick<ResolvedFieldSet, "selections" | "syntaxError"> {
  try {
    return { selections: resolveSelections(parseFieldSet(text), parent, undefined, types) };
  } catch (error) {
    return { selections: [], syntaxError: messageOf(error) };
  }
}

function resolveSelections(
  set: SelectionSetNode | undefined,
  parent: TypeDeclaration | undefined,
  enclosing: FieldSetSelection | undefined,
  types: TypeMap,
): FieldSetSelection[] {
  if (!set || !parent || !isComposite(parent)) return [];
  return set.selections.map((node) => {
    const member = node.kind === Kind.FIELD ? parent.members.get(node.name.value) : undefined;
    const condition =
      node.kind === Kind.INLINE_FRAGMENT
        ? types.get(node.typeCondition?.name.value ?? parent.name)
        : undefined;
    const selection: FieldSetSelection = {
      node,
      parent,
      enclosing,
      member,
      target: member?.target ?? condition,
      children: [],
    };
    const inner = node.kind === Kind.FRAGMENT_SPREAD ? undefined : node.selectionSet;
    selection.children.push(...resolveSelections(inner, selection.target, selection, types));
    return selection;
  });
}

export function allSelections(selections: readonly FieldSetSelection[]): FieldSetSelection[] {
  return selections.flatMap((selection) => [selection, ...allSelections(selection.children)]);
}

export function allFields(
  selections: readonly FieldSetSelection[],
): FieldSetSelection<FieldNode>[] {
  return allSelections(selections).filter(
    (it): it is FieldSetSelection<FieldNode> => it.node.kind === Kind.FIELD,
  );
}

export function allFragments(
  selections: readonly FieldSetSelection[],
): FieldSetSelection<InlineFragmentNode>[] {
  return allSelections(selections).filter(
    (it): it is FieldSetSelection<InlineFragmentNode> => it.node.kind === Kind.INLINE_FRAGMENT,
  );
}

/** The fields on the path from the top of the field set to a selection, skipping fragments. */
export function fieldPathOf(selection: FieldSetSelection): FieldSetSelection<FieldNode>[] {
  const enclosing = selection.enclosing ? fieldPathOf(selection.enclosing) : [];
  return selection.node.kind === Kind.FIELD
    ? [...enclosing, selection as FieldSetSelection<FieldNode>]
    : enclosing;
}

/** The same text for field sets that select the same fields, however they are written. */
export function fingerprintOf(selections: readonly FieldSetSelection[]): string {
  const leaves = allFields(selections).filter((field) => field.children.length === 0);
  const paths = leaves.map((leaf) =>
    fieldPathOf(leaf)
      .map(({ node }) => node.name.value)
      .join("."),
  );
  return [...new Set(paths)].sort().join(" ");
}

/** Whether it parsed and names only fields that exist, each down to a scalar or enum. */
export function isValidFieldSet({
  selections,
  syntaxError,
}: Pick<ResolvedFieldSet, "selections" | "syntaxError">): boolean {
  return (
    syntaxError === undefined &&
    allSelections(selections).every(({ node, target, children }) =>
      target
        ? isComposite(target) === children.length > 0
        : node.kind === Kind.FIELD && node.name.value === "__typename",
    )
  );
}
