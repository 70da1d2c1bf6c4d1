import { Kind, type SelectionSetNode } from "graphql";
import { parseFieldSet } from "../../../model/field-sets";
import type { ImportedType } from "../model";
import { isComputed, isExternal, stubBody } from "./members";
import type { ModuleScope } from "./scope";
import { call, lines, options, quoted } from "./syntax";
import { typeScriptType } from "./types";

/** Field names, each with its sub-selection. */
type Selected = Map<string, Selected>;

/** A static method for each key by which the gateway may ask for the entity. */
export function referenceResolversCode(type: ImportedType, scope: ModuleScope): string[] {
  // Federation 1 allowed a key on an interface, but never resolved by it.
  if (type.kind === "interface" && scope.subgraph.options.federation === "1") return [];
  const keys = resolvableKeys(type);
  if (keys.every(({ selected }) => isWholeEntity(selected, type))) return [];

  const methods = new Set<string>();
  return keys.map(({ fields, selected }) => {
    let method = `by${[...selected.keys()].map((name) => name[0]!.toUpperCase() + name.slice(1)).join("And")}`;
    while (methods.has(method)) method += "_";
    methods.add(method);
    const key = keys.length > 1 ? quoted(fields) : undefined;
    const parameter = `@${scope.use("Reference")}() _key: ${keyType(selected, type, scope)}`;
    const what = `The reference resolver ${scope.identifier(type.name)}.${method}`;
    return lines(
      call(`@${scope.use("ReferenceResolver")}`, options({ key })),
      `static async ${method}(${parameter}): Promise<${scope.identifier(type.name)} | null> ${stubBody(what, scope)}`,
    );
  });
}

/** As in the build, equivalent keys count once, and the first one wins. */
function resolvableKeys({ known }: ImportedType): { fields: string; selected: Selected }[] {
  const seen = new Set<string>();
  return known.flatMap(({ name, args }) => {
    if (name !== "key") return [];
    const fields = String(args.fields);
    const selected = select(parseFieldSet(fields), new Map());
    const isNew = !seen.has(fingerprint(selected));
    seen.add(fingerprint(selected));
    return isNew && args.resolvable !== false ? { fields, selected } : [];
  });
}

function select({ selections }: SelectionSetNode, into: Selected): Selected {
  for (const selection of selections) {
    if (selection.kind === Kind.INLINE_FRAGMENT) select(selection.selectionSet, into);
    if (selection.kind !== Kind.FIELD) continue;
    const name = selection.name.value;
    if (!into.has(name)) into.set(name, new Map());
    if (selection.selectionSet) select(selection.selectionSet, into.get(name)!);
  }
  return into;
}

function fingerprint(selected: Selected): string {
  return [...selected]
    .map(([name, children]) => `${name}(${fingerprint(children)})`)
    .sort()
    .join();
}

/**
 * If the key covers every stored field, the build creates the entity from the reference, with no
 * resolver.
 */
function isWholeEntity(selected: Selected, type: ImportedType): boolean {
  return (
    type.kind === "object" &&
    type.fields.every(
      (field) =>
        isComputed(field, type) || isExternal(field, type) || selected.get(field.name)?.size === 0,
    )
  );
}

function keyType(selected: Selected, type: ImportedType, scope: ModuleScope): string {
  const members = type.fields
    .filter(({ name }) => selected.has(name))
    .map((field) => {
      const children = selected.get(field.name)!;
      const target = scope.subgraph.types.get(field.type.name);
      const item = target && children.size > 0 ? keyType(children, target, scope) : undefined;
      return `${scope.property(field.name)}: ${typeScriptType(field.type, scope, item)}`;
    });
  return members.length > 0 ? `{ ${members.join("; ")} }` : "object";
}
