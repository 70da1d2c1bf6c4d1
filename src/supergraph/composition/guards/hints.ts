import { asDecorator, distinctGuards } from "../../../model/compare-guards";
import type { Guard } from "../../../model/guards";
import { toProblem } from "../explain";
import type { CompositionHint } from "../problems";
import { findGuardGaps, type GuardGap } from "./gaps";
import type { GuardedElement, GuardedSubgraph } from "./read-subgraphs";
import { findRestrictions, isKeyField } from "./restrictions";

const code = "INCONSISTENT_GUARD";

export function isGuardHint(hint: Pick<CompositionHint, "code">): boolean {
  return hint.code === code;
}

/** A hint for each type or field that one subgraph guards and another serves with less. */
export function guardHints(subgraphs: readonly GuardedSubgraph[]): CompositionHint[] {
  const restrictions = findRestrictions(subgraphs);
  return subgraphs
    .flatMap((subgraph) => findGuardGaps(subgraph, restrictions))
    .filter(
      ({ subgraph, element }) =>
        !subgraph.text.input.guards?.accepted?.includes(element.coordinate),
    )
    .map(toHint);
}

function toHint(gap: GuardGap): CompositionHint {
  const here = unique([gap.element, ...providersOf(gap)]);
  const there = new Map([...gap.missing].map(({ element, subgraph }) => [element, subgraph]));
  const places = [
    ...here.map(({ offset }) => gap.subgraph.text.placeAt(offset)),
    ...[...there].map(([{ offset }, { text }]) => text.placeAt(offset)),
  ];
  const subgraphs = unique(places.map(({ subgraph }) => subgraph));
  const remedy = [remedyFor(gap), ...alternativesTo(gap)].join(" ");
  return {
    level: "warn",
    ...toProblem({ code, message: describeGap(gap), subgraphs, places, remedy }),
  };
}

function describeGap(gap: GuardGap): string {
  const { subgraph, element, kind, missing, fields } = gap;
  const guarded = [...missing].map(({ subgraph: { text }, element: { coordinate }, guard }) => {
    const written = text.isCode || guard.kind === "row" ? asDecorator(guard) : asDirective(guard);
    return `Subgraph "${text.name}" guards ${coordinate} with ${written}.`;
  });
  const providers = providersOf(gap);
  const through = providers.length > 0 ? `, through the @provides of ${list(providers)}` : "";
  const served =
    kind === "input"
      ? `computes ${element.coordinate} from it, and serves that`
      : `serves ${list([...fields.keys()])}`;
  return `${unique(guarded).join(" ")} Subgraph "${subgraph.text.name}" ${served} without that check${through}.`;
}

function remedyFor(gap: GuardGap): string {
  const { subgraph, element, kind, missing, fields } = gap;
  const { name, isCode } = subgraph.text;
  const guards = distinctGuards([...missing].map(({ guard }) => guard));
  if (!isCode && guards.some((guard) => guard.kind === "row"))
    return `Stop serving it from ${name}, or check each row there too and compose ${name} from its module: SDL cannot show a @RowGuard.`;
  if (!isCode && guards.some(({ roles }) => roles?.length)) {
    return `Stop serving it from ${name}, or guard it with the same access directive in both subgraphs: SDL cannot show a check of roles.`;
  }
  const written = unique(guards.map(isCode ? asDecorator : asDirective)).join(" and ");
  const goesOnType =
    kind === "type" &&
    subgraph.types.get(element.coordinate)?.kind !== "interfaceObject" &&
    !(isCode && guards.some((guard) => guard.kind === "authorized"));
  if (goesOnType) return `In ${name}, add ${written} to ${element.coordinate}.`;

  // An external field cannot carry a directive, and a guarded key field breaks joins.
  const targets = [...fields].map(([field, provider]) => {
    if (provider) return provider.coordinate;
    const { parent, coordinate } = field;
    return isKeyField(parent, field.name) ? `each way to ${parent.coordinate}` : coordinate;
  });
  const add = `add ${written} to ${unique(targets).join(", ")}`;
  const provided = [...fields].filter(([, provider]) => provider).map(([field]) => field);
  return provided.length > 0
    ? `In ${name}, take ${list(provided)} out of the @provides, or ${add}.`
    : `In ${name}, ${add}.`;
}

function alternativesTo({ subgraph, element, missing }: GuardGap): string[] {
  const sentences = [...missing]
    .filter(({ subgraph: { text } }) => !text.input.guards)
    .map(
      ({ subgraph: { text } }) =>
        `If ${text.name} leaves its directives to the gateway, give it access: "gateway".`,
    );
  if (subgraph.text.input.guards) {
    sentences.push(
      `If it is meant to be open, build ${subgraph.text.name} with acceptWarnings: { ${code}: ["${element.coordinate}"] }.`,
    );
  }
  return unique(sentences);
}

/** `@Authorized()` without roles asks what `@authenticated` does. */
function asDirective({ kind, requirements }: Guard): string {
  if (!requirements) return "@authenticated";
  return `@${kind}(${kind === "policy" ? "policies" : "scopes"}: ${JSON.stringify(requirements)})`;
}

function providersOf({ fields }: GuardGap): GuardedElement[] {
  return unique([...fields.values()].filter((provider) => provider !== undefined));
}

function list(elements: readonly GuardedElement[]): string {
  return elements.map(({ coordinate }) => coordinate).join(", ");
}

function unique<Item>(items: readonly Item[]): Item[] {
  return [...new Set(items)];
}
