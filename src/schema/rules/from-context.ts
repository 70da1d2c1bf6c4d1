import { Kind } from "graphql";
import { didYouMean } from "../../common/suggestions";
import { useOf, type Member } from "../../model/declarations";
import type { Draft } from "../draft";
import { allSelections, type FieldSetSelection } from "../field-sets";
import { contextSelections, type ContextSelection } from "./contexts";
import { applicationsOf, type Rule } from "./rule";

export const fromContext: Rule = (draft, problems) => {
  for (const selection of contextSelections(draft)) {
    const { argument, use } = selection;
    const label = `@FromContext(${JSON.stringify(use.args.field)})`;
    for (const error of [...locationErrors(selection, draft), ...selectionErrors(selection, draft)])
      problems.report("FROM_CONTEXT_INVALID", argument, `${label} ${error}`, use);
  }
};

function* locationErrors(
  { type, field, argument }: ContextSelection,
  draft: Draft,
): Iterable<string> {
  if (type.kind !== "object" || type.related.some((it) => it.members.has(field.name))) {
    yield "can only go on a field of an object type that no interface has. Move it to such a field.";
  } else if (!draft.entities.get(type)?.keys.some((key) => key.resolvable)) {
    yield `is on a field of ${type.name}, which the router could not fetch. Give the type a resolvable @Key.`;
  }
  if (argument.value !== undefined) yield "is on an argument with a default. Remove the default.";
}

function* selectionErrors(
  { name, providers, argument }: ContextSelection,
  draft: Draft,
): Iterable<string> {
  if (name === undefined)
    return yield 'must start with the name of a context, as in "$user { currency }".';
  if (providers.length === 0) {
    const names = applicationsOf(draft, "context").map(({ use }) => use.args.name as string);
    return yield `reads a context that no type sets.${didYouMean(name, names) || ` Add @FederationContext("${name}") to an ancestor type.`}`;
  }
  const unmatched = new Set(
    providers[0]!.selections.flatMap(({ node }) =>
      node.kind === Kind.INLINE_FRAGMENT ? (node.typeCondition?.name.value ?? "") : [],
    ),
  );
  for (const { type, selections, fields, syntaxError, isValid } of providers) {
    if (syntaxError) return yield `does not parse. ${syntaxError}`;
    const unknown = fields.find(({ member, node }) => !member && node.name.value !== "__typename");
    if (unknown) {
      const typed = unknown.node.name.value;
      return yield `names the field "${typed}", which ${unknown.parent.name} does not have.${didYouMean(typed, unknown.parent.members.keys())}`;
    }
    const isDecorated = allSelections(selections).some(
      ({ node }) => node.directives?.length || (node.kind === Kind.FIELD && node.alias),
    );
    const isOneField = selections.length === 1 && selections[0]!.node.kind === Kind.FIELD;
    const conditions = new Set(selections.filter(isOnObjectType).map(({ target }) => target));
    const isFragments = conditions.size === selections.length;
    if (!isValid || isDecorated || !(isOneField || isFragments)) {
      return yield "must select one scalar or enum, or one in each of several fragments on different object types, with no alias or directive.";
    }
    if (isOneField) {
      yield* typeErrors(selections, argument, "");
      continue;
    }
    const applying = selections.filter(({ target }) => draft.possibleTypes(type).includes(target!));
    if (applying.length === 0)
      yield `has no fragment for ${type.name}, which sets the context. Add one.`;
    for (const { target, children } of applying) {
      unmatched.delete(target!.name);
      yield* typeErrors(children, argument, "");
    }
  }
  for (const typeName of unmatched)
    yield `has a fragment on ${typeName}, which never sets the context. Remove it.`;
}

function isOnObjectType({ node, target }: FieldSetSelection): boolean {
  return node.kind === Kind.INLINE_FRAGMENT && !!node.typeCondition && target?.kind === "object";
}

/** The value may be missing at any step, so every level of the argument has to be nullable. */
function* typeErrors(
  fields: readonly FieldSetSelection[],
  argument: Member,
  lists: string,
): Iterable<string> {
  for (const { member, target, children, parent, node } of fields) {
    if (node.kind !== Kind.FIELD) return yield "may have fragments only at its top level.";
    if (useOf(parent, "interfaceObject"))
      return yield `selects from ${parent.name}, which is an @InterfaceObject. Select from another type.`;
    const deeper = lists + "[".repeat((member?.nullableByDepth?.length ?? 1) - 1);
    if (children.length > 0) {
      yield* typeErrors(children, argument, deeper);
    } else if (
      (target?.name ?? "String") !== argument.target?.name ||
      argument.nullableByDepth!.length !== deeper.length + 1 ||
      !argument.nullableByDepth!.every(Boolean)
    ) {
      yield `needs the argument to be of type ${deeper}${target?.name ?? "String"}${"]".repeat(deeper.length)}, nullable at every level. Change its type.`;
    }
  }
}
