// Turns each element's annotations into the directives that it will carry. One that is not legal
// where it stands is left out here, and reported by a rule unless it landed somewhere else.
import {
  DEFAULT_DEPRECATION_REASON,
  Kind,
  coerceInputValue,
  parse,
  print,
  valueFromASTUntyped,
  type ConstDirectiveNode,
} from "graphql";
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
import { didYouMean } from "../common/suggestions";
import type { Spot } from "./elements";
import { messageOf } from "../common/command-errors";
import type { Problems } from "./problems";
import type { Spelling } from "./spelling";

export interface Placement {
  readonly landed: ReadonlySet<Annotation>;
  readonly refused: ReadonlyMap<Annotation, { readonly spot: Spot; readonly use: DirectiveUse }>;
}

export function placeDirectives(
  spots: readonly Spot[],
  spelling: Spelling,
  problems: Problems,
): Placement {
  const landed = new Set<Annotation>();
  const refused = new Map<Annotation, { spot: Spot; use: DirectiveUse }>();
  for (const spot of spots) {
    const { element, place } = spot;
    element.directives = [];
    element.customDirectives = [];
    for (const annotation of element.annotations) {
      const use =
        "text" in annotation ? readText(annotation, spot, spelling, problems) : annotation;
      if (!use) continue;
      if (!place || !directiveSpecs[use.name].places.includes(place)) {
        if (!refused.has(annotation)) refused.set(annotation, { spot, use });
        continue;
      }
      landed.add(annotation);
      const settled = settleArguments(use, spot, problems);
      if (settled)
        addDirective(element.directives, { ...settled, printedAs: spelling.print(use.name) });
    }
    element.directives.sort(
      (a, b) => directiveNames.indexOf(a.name) - directiveNames.indexOf(b.name),
    );
    if (element.directives.some((use) => use.name === "omittable"))
      makeOmittable(element as Member);
  }
  return { landed, refused };
}

/** Saying the same thing twice is harmless, and two sets of access requirements must both be met. */
function addDirective(directives: DirectiveUse[], use: DirectiveUse): void {
  const namesakes = directives.filter((it) => it.name === use.name);
  if (namesakes.some((it) => JSON.stringify(it.args) === JSON.stringify(use.args))) return;
  const [earlier] = namesakes;
  if (!earlier || !directiveSpecs[use.name].access) return void directives.push(use);
  const [[name, alternatives]] = Object.entries(use.args) as [[string, Requirements]];
  const both = (earlier.args[name] as Requirements).flatMap((first) =>
    alternatives.map((second) => [...new Set([...first, ...second])]),
  );
  directives[directives.indexOf(earlier)] = { ...earlier, args: { [name]: both } };
}

function makeOmittable(member: Member): void {
  const rule = "May be left out, but may not be null.";
  member.levels = [true, ...member.levels!.slice(1)];
  member.description = member.description ? `${member.description}\n\n${rule}` : rule;
}

/** Gives the directive if it is one of the table's, and files it on the element if it is not. */
function readText(
  annotation: DirectiveText,
  { element, type, place }: Spot,
  spelling: Spelling,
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
  const known = spelling.read(name);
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
    `It reads as ${directives.map((it) => print(it)).join(" and ")} and what follows.`,
  );
}

function settleArguments(
  use: DirectiveUse,
  spot: Spot,
  problems: Problems,
): DirectiveUse | undefined {
  const { args: definitions = {}, decorator } = directiveSpecs[use.name];
  const given = Object.fromEntries(
    Object.entries(use.args).filter(([, value]) => value !== undefined),
  );
  if (typeof given.fields === "function") {
    try {
      given.fields = fieldSetText(
        given.fields as FieldSet<never>,
        use.name === "provides" ? spot.member?.target : spot.type,
      );
    } catch (error) {
      const message = `The selector of ${decorator} cannot be read: ${messageOf(error)}. Return properties only, as in (p) => [p.sku, p.variation.id].`;
      problems.report("FIELD_SET_SYNTAX", spot.element, message, use);
      return undefined;
    }
  }
  const faults = Object.keys(given)
    .filter((name) => !Object.hasOwn(definitions, name))
    .map((name) => `has no option "${name}".${didYouMean(name, Object.keys(definitions))}`);
  const args: Record<string, unknown> = {};
  for (const [name, { type }] of Object.entries(definitions)) {
    const isAlternatives = directiveSpecs[use.name].access === true;
    const value = coerceInputValue(given[name], type, () =>
      faults.push(
        `needs "${name}" to be of type ${String(type).replace(/federation__\w+/, "String")}.`,
      ),
    );
    // GraphQL would read ["a", "b"] as "a or b", which is rarely what was meant.
    if (isAlternatives && !(Array.isArray(given[name]) && given[name].every(Array.isArray))) {
      faults.push(
        `needs a list of lists: [["a", "b"]] asks for both, and [["a"], ["b"]] for either.`,
      );
    }
    if (given[name] !== undefined && value !== null) args[name] = value;
  }
  for (const fault of faults)
    problems.report("DIRECTIVE_INVALID", spot.element, `${decorator} ${fault}`, use);
  return faults.length === 0 ? { name: use.name, args, site: use.site } : undefined;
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
