// Resolves what each field set selects. The rules validate the result.
import { Kind, type FieldNode, type SelectionNode, type SelectionSetNode } from "graphql";
import { messageOf } from "../common/command-errors";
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
import type { Application } from "./elements";

export interface FieldSetSelection<Node = SelectionNode> {
  readonly node: Node;
  /** The type that it is selected on. */
  readonly parent: TypeDeclaration;
  /** The fields from the top of the field set down to it, itself included, without fragments. */
  readonly path: SelectedField[];
  /** The field, if the selection is a field and the parent has it. */
  readonly member?: Member;
  /** The type that the children are selected on, if it is known. */
  readonly target?: TypeDeclaration;
  readonly children: FieldSetSelection[];
}

export type SelectedField = FieldSetSelection<FieldNode>;

/** What a text selects of a type. */
export interface Selected {
  readonly syntaxError?: string;
  readonly selections: readonly FieldSetSelection[];
  /** The fields at every depth. */
  readonly fields: readonly SelectedField[];
  /** Those of `fields` that have no children. */
  readonly leaves: readonly SelectedField[];
  /** It parsed and names only fields that exist, each down to a scalar or enum. */
  readonly isValid: boolean;
}

export interface ResolvedFieldSet extends Selected {
  readonly use: DirectiveUse;
  /** The type or field that carries the directive. */
  readonly element: Declaration;
  /** The type that the element is or belongs to. */
  readonly owner: TypeDeclaration;
  readonly text: string;
  /** For messages: `@Key("id")`. */
  readonly label: string;
}

export function resolveFieldSets(
  applications: readonly Application[],
  types: TypeMap,
): ResolvedFieldSet[] {
  return applications.flatMap(({ use, element, type, member }) => {
    const text = use.args.fields;
    if (typeof text !== "string" || !type) return [];
    const label = `${directiveSpecs[use.name].decorator}(${JSON.stringify(text)})`;
    const parent = use.name === "provides" ? member?.target : type;
    return { use, element, owner: type, text, label, ...resolveText(text, parent, types) };
  });
}

export function resolveText(
  text: string,
  parent: TypeDeclaration | undefined,
  types: TypeMap,
): Selected {
  try {
    const selections = resolveSelections(parseFieldSet(text), parent, [], types);
    const fields = allFields(selections);
    const leaves = fields.filter(({ children }) => children.length === 0);
    return { selections, fields, leaves, isValid: allSelections(selections).every(isComplete) };
  } catch (error) {
    return {
      selections: [],
      fields: [],
      leaves: [],
      isValid: false,
      syntaxError: messageOf(error),
    };
  }
}

function resolveSelections(
  set: SelectionSetNode | undefined,
  parent: TypeDeclaration | undefined,
  above: readonly SelectedField[],
  types: TypeMap,
): FieldSetSelection[] {
  if (!set || !parent || !isComposite(parent)) return [];
  return set.selections.map((node) => {
    const member = node.kind === Kind.FIELD ? parent.members.get(node.name.value) : undefined;
    const target =
      node.kind === Kind.INLINE_FRAGMENT
        ? types.get(node.typeCondition?.name.value ?? parent.name)
        : member?.target;
    const selection: FieldSetSelection = {
      node,
      parent,
      member,
      target,
      path: [...above],
      children: [],
    };
    if (isField(selection)) selection.path.push(selection);
    const inner = node.kind === Kind.FRAGMENT_SPREAD ? undefined : node.selectionSet;
    selection.children.push(...resolveSelections(inner, target, selection.path, types));
    return selection;
  });
}

function isComplete({ node, target, children }: FieldSetSelection): boolean {
  if (target) return isComposite(target) === children.length > 0;
  return node.kind === Kind.FIELD && node.name.value === "__typename";
}

export function isField(selection: FieldSetSelection): selection is SelectedField {
  return selection.node.kind === Kind.FIELD;
}

export function allSelections(selections: readonly FieldSetSelection[]): FieldSetSelection[] {
  return selections.flatMap((selection) => [selection, ...allSelections(selection.children)]);
}

export function allFields(selections: readonly FieldSetSelection[]): SelectedField[] {
  return allSelections(selections).filter(isField);
}

export function propertyPathOf({ path }: SelectedField): string[] {
  return path.map(({ member, node }) => member?.property ?? node.name.value);
}

/** The two ways to spell the path to a selected field: in property names, and in schema names. */
export function pathNamesOf(field: SelectedField): [properties: string, names: string] {
  return [propertyPathOf(field).join("."), field.path.map(({ node }) => node.name.value).join(".")];
}

export function findPath(path: string, fieldSets: readonly Selected[]): SelectedField | undefined {
  const fields = fieldSets.flatMap((it) => it.fields);
  return (
    fields.find((it) => pathNamesOf(it)[0] === path) ??
    fields.find((it) => pathNamesOf(it)[1] === path)
  );
}

/** The same text for field sets that select the same fields, however they are written. */
export function fingerprintOf({ leaves }: Selected): string {
  return [...new Set(leaves.map((leaf) => pathNamesOf(leaf)[1]))].sort().join(" ");
}
