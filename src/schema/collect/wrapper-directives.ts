// A connection or a result wraps another type, and is as guarded and as cacheable as that type is.
import {
  nodeTypeOf,
  type TypeDeclaration,
  type Member,
  type Declaration,
  type Annotation,
} from "../../model/declarations";
import type { DirectiveNames } from "../directive-names";

export function addWrapperDirectives(
  types: readonly TypeDeclaration[],
  names: DirectiveNames,
): void {
  for (const type of types)
    for (const field of type.members.values()) if (field.connection) addToConnection(field, names);
  for (const type of types.filter(({ kind }) => kind === "object"))
    for (const field of type.members.values()) addToResult(field, names);
}

/** Cursors and `pageInfo` reveal data about the nodes, and can be cached as long as they can. */
function addToConnection(field: Member, names: DirectiveNames): void {
  const { target } = field;
  const node = nodeTypeOf(target);
  const edge = target?.members.get("edges")?.target;
  if (!target || !node || !edge) return;
  names.addAccess(target, [node]);
  for (const type of [target, edge]) type.annotations.push(...visibilityOf(node, names));

  const hintOf = (it: Declaration): Annotation | undefined => names.usesOn(it, "cacheControl")[0];
  if (!hintOf(field) && !hintOf(node)) return;
  if (!hintOf(target) && hintOf(node)) target.annotations.push(hintOf(node)!);
  const inner = ["edges", "nodes", "pageInfo"].map((it) => target.members.get(it));
  for (const member of [...inner, edge.members.get("node")])
    if (member && !hintOf(member))
      member.annotations.push({ name: "cacheControl", args: { inheritMaxAge: true } });
}

/** The guards go on the field. Otherwise a mutation would run before they are checked. */
function addToResult(field: Member, names: DirectiveNames): void {
  const { target } = field;
  const success = target?.errorClasses && target.related[0];
  if (!success) return;
  names.addAccess(field, [success]);
  if (names.usesOn(target, "cacheControl").length === 0)
    target.annotations.push(...names.usesOn(success, "cacheControl"));
}

/** What decides whether an element is in the API schema, and in a contract. */
export function visibilityOf(element: Declaration, names: DirectiveNames): Annotation[] {
  return names.usesOn(element, "tag", "inaccessible").map((it) => ({ ...it, isImplied: true }));
}
