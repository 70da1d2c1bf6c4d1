// Turns each element's annotations into its directives. A directive in an illegal location is left
// out here; a rule reports it, unless it was also applied somewhere legal.
import {
  DEFAULT_DEPRECATION_REASON,
  Kind,
  coerceInputValue,
  parse,
  print,
  valueFromASTUntyped,
  type ConstDirectiveNode,
} from "graphql";
import { messageOf } from "../common/command-errors";
import { didYouMean } from "../common/suggestions";
import {
  memberByProperty,
  type Annotation,
  type DirectiveText,
  type DirectiveUse,
  type Member,
  type TypeDeclaration,
} from "../model/declarations";
import type { Requirements } from "../model/directive-options";
import { directiveNames, directiveSpecs } from "../model/directives";
import { runSelector, type FieldSet, type PropertyTree } from "../model/field-sets";
import type { DirectiveNames } from "./directive-names";
import type { SchemaElement, Application } from "./elements";
import type { Problems } from "./problems";

export interface Placement {
  readonly placed: ReadonlySet<Annotation>;
  readonly misplaced: ReadonlyMap<Annotation, Application>;
}

export function placeDirectives(
  elements: readonly SchemaElement[],
  sdlNames: DirectiveNames,
  problems: Problems,
): Placement {
  const placed = new Set<Annotation>();
  const misplaced = new Map<Annotation, Application>();
  for (const schemaElement of elements) {
    const { element, place } = schemaElement;
    element.directives = [];
    element.customDirectives = [];
    for (const annotation of element.annotations) {
      const use =
        "text" in annotation ? readText(annotation, schemaElement, sdlNames, problems) : annotation;
      if (!use) continue;
      if (!place || !directiveSpecs[use.name].places.includes(place)) {
        if (!misplaced.has(annotation)) misplaced.set(annotation, { use, ...schemaElement });
        continue;
      }
      placed.add(annotation);
      const coerced = coerceArguments(use, schemaElement, problems);
      if (coerced)
        addDirective(element.directives, { ...coerced, printedAs: sdlNames.print(use.name) });
    }
    element.directives.sort(
      (a, b) => directiveNames.indexOf(a.name) - directiveNames.indexOf(b.name),
    );
    if (element.directives.some((use) => use.name === "omittable"))
      makeOmittable(element as Member);
  }
  return { placed, misplaced };
}

/**
 * Drops an exact duplicate. Two sets of access requirements are combined, since both must be met.
 */
function addDirective(directives: DirectiveUse[], use: DirectiveUse): void {
  const sameName = directives.filter((it) => it.name === use.name);
  if (sameName.some((it) => JSON.stringify(it.args) === JSON.stringify(use.args))) return;
  const [earlier] = sameName;
  if (!earlier || !directiveSpecs[use.name].access) return void directives.push(use);
  const [[name, alternatives]] = Object.entries(use.args) as [[string, Requirements]];
  const both = (earlier.args[name] as Requirements).flatMap((first) =>
    alternatives.map((second) => [...new Set([...first, ...second])]),
  );
  directives[directives.indexOf(earlier)] = { ...earlier, args: { [name]: both } };
}

function makeOmittable(member: Member): void {
  const rule = "May be left out, but may not be null.";
  member.nullableByDepth = [true, ...member.nullableByDepth!.slice(1)];
  member.description = member.description ? `${member.description}\n\n${rule}` : rule;
}

/** Returns a built-in directive. Any other is stored on the element. */
function readText(
  annotation: DirectiveText,
  { element, type, place }: SchemaElement,
  sdlNames: DirectiveNames,
  problems: Problems,
): DirectiveUse | undefined {
  let node: ConstDirectiveNode;
  try {
    node = parseDirective(annotation.text);
  } catch (error) {
    const message = `${JSON.stringify(annotation.text)} is not one directive, such as '@name(argument: 1)'. ${messageOf(error)}`;
    problems.report("DIRECTIVE_INVALID", element, message, annotation);
    return undefined;
  }
  const name = node.name.value;
  const args = Object.fromEntries(
    node.arguments?.map((arg) => [arg.name.value, valueFromASTUntyped(arg.value)]) ?? [],
  );
  const known = sdlNames.read(name);
  if (known) return { name: known, args, site: annotation.site };
  if (name === "oneOf" && place === "input") type!.oneOf = true;
  else if (name === "deprecated" && element !== type && type)
    deprecate(element as Member, node, args.reason);
  else element.customDirectives.push(node);
  return undefined;
}

/** The node is kept, so that the SDL has the directive as it was written. */
function deprecate(member: Member, node: ConstDirectiveNode, reason: unknown): void {
  if (member.deprecationReason !== undefined) return;
  member.deprecationReason = String(reason ?? DEFAULT_DEPRECATION_REASON);
  member.customDirectives.push(node);
}

function parseDirective(text: string): ConstDirectiveNode {
  const written = text.trim().replace(/^@?/, "@");
  // type-graphql lets a string run over several lines, by reading line breaks as spaces.
  const source = written.includes('"""') ? written : written.replaceAll("\n", " ");
  const [definition, ...others] = parse(`scalar S ${source}`, { noLocation: true }).definitions;
  const directives =
    definition?.kind === Kind.SCALAR_TYPE_DEFINITION ? (definition.directives ?? []) : [];
  if (directives.length === 1 && others.length === 0) return directives[0]!;
  throw new Error(
    `It parses as ${directives.map((it) => print(it)).join(" and ")}${others.length > 0 ? ", followed by other definitions" : ""}.`,
  );
}

function coerceArguments(
  use: DirectiveUse,
  { element, type: owner, member }: SchemaElement,
  problems: Problems,
): DirectiveUse | undefined {
  const { args: definitions = {}, decorator, access } = directiveSpecs[use.name];
  const given = Object.fromEntries(
    Object.entries(use.args).filter(([, value]) => value !== undefined),
  );
  if (typeof given.fields === "function") {
    try {
      const parent = use.name === "provides" ? member?.target : owner;
      given.fields = fieldSetText(given.fields as FieldSet<never>, parent);
    } catch (error) {
      const message = `The selector of ${decorator} cannot be read: ${messageOf(error)}. Return properties only, as in (p) => [p.sku, p.variation.id].`;
      problems.report("FIELD_SET_SYNTAX", element, message, use);
      return undefined;
    }
  }
  const errors = Object.keys(given)
    .filter((name) => !Object.hasOwn(definitions, name))
    .map((name) => `has no option "${name}".${didYouMean(name, Object.keys(definitions))}`);
  const args: Record<string, unknown> = {};
  for (const [name, { type }] of Object.entries(definitions)) {
    const expected = `needs "${name}" to be of type ${String(type).replace(/federation__\w+/, "String")}.`;
    const value = coerceInputValue(given[name], type, () => errors.push(expected));
    // GraphQL would read ["a", "b"] as "a or b", which is rarely what was meant.
    if (access && !(Array.isArray(given[name]) && given[name].every(Array.isArray)))
      errors.push(
        'needs a list of lists: [["a", "b"]] asks for both, and [["a"], ["b"]] for either.',
      );
    if (given[name] !== undefined && value !== null) args[name] = value;
  }
  for (const error of errors)
    problems.report("DIRECTIVE_INVALID", element, `${decorator} ${error}`, use);
  return errors.length === 0 ? { name: use.name, args, site: use.site } : undefined;
}

/** A field set in schema names. A property that is no field keeps its name, for a rule to report. */
export function fieldSetText(fields: FieldSet<never>, type: TypeDeclaration | undefined): string {
  return typeof fields === "string" ? fields : printTree(runSelector(fields), type);
}

function printTree(tree: PropertyTree, type: TypeDeclaration | undefined): string {
  return [...tree]
    .map(([property, children]) => {
      const member = type && memberByProperty(type, property);
      const name = member?.name ?? property;
      return children.size > 0 ? `${name} { ${printTree(children, member?.target)} }` : name;
    })
    .join(" ");
}
