// Compares each field's guards with every guard declared for it: on its class, base classes and
// interfaces, on resolver classes and in descriptors. It reads the original declarations, so a
// guard that was dropped while merging fields is still found.
import { lineageOf, type Class } from "../../common/classes";
import { memoized, getOrAdd } from "../../common/maps";
import { haveSameRoles } from "../../model/compare-guards";
import {
  skipsMiddleware,
  type DeclaredGuard,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import { decorationsOf } from "../../model/decorations";
import type { RowGuardDeclaration } from "../../model/row-guards";
import type { DirectiveNames } from "../directive-names";
import type { Problems } from "../problems";
import { readDeclaredGuards } from "../type-graphql/reader";
import type { TypeRegistry } from "./type-registry";

/**
 * Every access directive applies. `@Authorized` and middleware apply where type-graphql applies them,
 * and any other place that they seem to cover gets a warning.
 */
export function decideGuards(
  types: Iterable<TypeDeclaration>,
  registry: TypeRegistry,
  sdlNames: DirectiveNames,
  problems: Problems,
): void {
  const isGuard = (it: DeclaredGuard): boolean =>
    it.roles !== undefined || it.middlewares.length > 0 || sdlNames.accessOn(it).length > 0;
  const declaredGuardsOf = memoized((target: Class) =>
    lineageOf(target).flatMap(readDeclaredGuards).filter(isGuard),
  );

  for (const type of types) {
    if (type.kind !== "object") continue;
    const ancestry = [...withAncestors(type, registry)];
    const ofClasses = ancestry.flatMap((it) => it.class ?? []).flatMap(declaredGuardsOf);
    sdlNames.addAccess(type, [...ancestry, ...ofClasses.filter((it) => it.onClass)]);
    type.rowGuards = rowGuardsOf(ancestry);

    const guardsOf = indexByField([
      ...ofClasses,
      ...ancestry.flatMap((it) => it.described.filter(isGuard)),
      ...ancestry.flatMap((it) =>
        it.resolverFields.flatMap((field) => guardsOfResolverField(field, declaredGuardsOf)),
      ),
    ]);
    for (const field of type.members.values()) {
      const own = guardsOf(field);
      const onMembers = own.filter((it) => !it.onClass);
      sdlNames.addAccess(field, onMembers);
      warnOfUnapplied(field, own, problems);
    }
  }
}

function rowGuardsOf(ancestry: readonly TypeDeclaration[]): RowGuardDeclaration[] {
  const classes = new Set(ancestry.flatMap((it) => (it.class ? lineageOf(it.class) : [])));
  const all = [...classes].flatMap((target): RowGuardDeclaration[] => {
    const { rowGuards, reads } = decorationsOf(target);
    return rowGuards.map((it) => ({ ...it, reads: reads.get(undefined) }));
  });
  all.push(...ancestry.flatMap((it) => it.rowGuards));
  // A base type may have inherited one already.
  const isSame = (a: RowGuardDeclaration, b: RowGuardDeclaration): boolean =>
    a.decide === b.decide && a.origin === b.origin && a.hide === b.hide;
  return all.filter((guard, at) => all.findIndex((it) => isSame(it, guard)) === at);
}

/** The type, the types of its base classes, its interfaces, and theirs. */
function withAncestors(type: TypeDeclaration, registry: TypeRegistry): Set<TypeDeclaration> {
  const ancestry = new Set([type]);
  for (const { class: target, related } of ancestry) {
    const bases = target ? lineageOf(target).flatMap((it) => registry.findOutputs(it)) : [];
    for (const ancestor of [...bases, ...related]) ancestry.add(ancestor);
  }
  return ancestry;
}

/** The guards that a resolver class and its base classes declare for one of its fields. */
function guardsOfResolverField(
  { name, property, userResolver }: Member,
  declaredGuardsOf: (target: Class) => DeclaredGuard[],
): DeclaredGuard[] {
  if (userResolver?.kind !== "service") return [];
  return declaredGuardsOf(userResolver.class)
    .filter((guard) => guard.onClass || guard.property === property)
    .map((guard) => ({ ...guard, names: [name], property, resolverClass: userResolver.class }));
}

/** Finds the guards that cover a field, in their order. A root type may have thousands of both. */
function indexByField(guards: readonly DeclaredGuard[]): (field: Member) => DeclaredGuard[] {
  const positions = new Map<unknown, number[]>();
  for (const [position, { names, property, resolverClass }] of guards.entries()) {
    const isOnlyByName = property === undefined && names.length > 0;
    for (const key of isOnlyByName ? names : [...names, resolverClass ?? property])
      getOrAdd(positions, key, () => []).push(position);
  }
  const candidatesOf = ({ name, property, userResolver }: Member): readonly DeclaredGuard[] => {
    if (userResolver?.kind !== "service" && userResolver?.kind !== "function") return guards;
    const keys = [name, property, undefined, userResolver.kind === "service" && userResolver.class];
    const found = new Set(keys.flatMap((key) => positions.get(key) ?? []));
    return [...found].sort((a, b) => a - b).map((position) => guards[position]!);
  };
  return (field) => candidatesOf(field).filter((guard) => covers(guard, field));
}

/** A guard covers the fields that it names, and other fields that serve the same property. */
function covers({ names, property, resolverClass }: DeclaredGuard, field: Member): boolean {
  if (names.includes(field.name)) return true;
  if (property === undefined) return names.length === 0;
  const { userResolver } = field;
  if (property !== field.property || userResolver?.kind === "function") return false;
  return !resolverClass || userResolver?.kind !== "service" || userResolver.class === resolverClass;
}

function warnOfUnapplied(
  field: Member,
  guards: readonly DeclaredGuard[],
  problems: Problems,
): void {
  const { coordinate, simple } = field;
  const applied = guards.filter((it) => !it.onClass && it.roles && haveSameRoles(it, field));
  const unapplied = guards.find(
    (it) => it.roles && !haveSameRoles(it, field) && !applied.some((own) => replaces(own, it)),
  );
  if (unapplied)
    return problems.warn("GUARD_NOT_APPLIED", field, explain(unapplied, field, applied[0]));

  const running = skipsMiddleware(field) ? [] : field.middlewares;
  const skipped = guards.find((it) => it.middlewares.some((m) => !running.includes(m)));
  if (!skipped) return;
  const remedy = simple ? "give the field { simple: false }" : "put it on the field itself";
  const message = `The middleware on ${skipped.origin} does not run for ${coordinate}. If it is a guard, ${remedy}.`;
  problems.warn("GUARD_NOT_APPLIED", field, message);
}

/**
 * A member's roles intentionally replace those of its class, and of the member that it overrides.
 */
function replaces({ owner, property }: DeclaredGuard, other: DeclaredGuard): boolean {
  if (other.onClass) return true;
  const bases = owner ? lineageOf(owner).slice(1) : [];
  return property === other.property && bases.some((base) => base === other.owner);
}

function explain(unapplied: DeclaredGuard, field: Member, applied?: DeclaredGuard): string {
  const { origin, owner, onClass, names } = unapplied;
  const outcome = field.roles
    ? `only ${applied ? `the @Authorized on ${applied.origin}` : "its other @Authorized"} is checked`
    : "anyone may read it";
  if (owner && !onClass && names.length === 0)
    return `${origin} has @Authorized but no @Field, so for ${field.coordinate} ${outcome}. Repeat @Field beside it.`;
  const remedy = field.roles
    ? "Remove one, or give both the same roles"
    : "Put @Authorized on the field itself";
  const subject =
    origin === field.coordinate ? "is replaced" : `does not apply to ${field.coordinate}`;
  return `The @Authorized on ${origin} ${subject}, so ${outcome}. ${remedy}.`;
}
