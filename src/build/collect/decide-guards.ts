// The one place where a field's guards are compared with all that was declared for it: on its class,
// base classes and interfaces, on resolver classes and in descriptors. It reads those declarations
// themselves, so it does not matter which of them the steps that merge fields kept.
import { isDeepStrictEqual } from "node:util";
import { lineageOf, type Class } from "../../common/classes";
import type { Annotation, GuardClaim, Member, TypeDeclaration } from "../../model/declarations";
import { directiveSpecs } from "../../model/directives";
import type { Guards } from "../../model/handlers";
import type { Problems } from "../problems";
import type { Spelling } from "../spelling";
import { readClaims } from "../type-graphql/read-guards";
import type { Declarer } from "./declarer";

/**
 * Every access directive applies. `@Authorized` and middleware apply where type-graphql applies them,
 * and any other place that they seem to cover gets a warning.
 */
export function decideGuards(
  types: Iterable<TypeDeclaration>,
  declarer: Declarer,
  spelling: Spelling,
  problems: Problems,
): void {
  const restrictsAccess = (annotation: Annotation): boolean => {
    const name = spelling.nameOf(annotation);
    return name !== undefined && directiveSpecs[name].access === true;
  };
  const isGuard = ({ roles, middlewares, annotations }: GuardClaim): boolean =>
    roles !== undefined || middlewares.length > 0 || annotations.some(restrictsAccess);
  const withAccess = (own: Annotation[], from: readonly Pick<GuardClaim, "annotations">[]) => [
    ...new Set([...own, ...from.flatMap((it) => it.annotations.filter(restrictsAccess))]),
  ];
  const claimsByClass = new Map<Class, GuardClaim[]>();
  const claimsOf = (target: Class | undefined): GuardClaim[] => {
    if (!target) return [];
    if (!claimsByClass.has(target))
      claimsByClass.set(target, lineageOf(target).flatMap(readClaims).filter(isGuard));
    return claimsByClass.get(target)!;
  };

  for (const type of types) {
    if (type.kind !== "object") continue;
    const family = [...familyOf(type, declarer)];
    const ofClasses = family.flatMap((it) => claimsOf(it.class));
    type.annotations = withAccess(type.annotations, [
      ...family,
      ...ofClasses.filter((it) => it.onClass),
    ]);

    const claims = [
      ...ofClasses,
      ...family.flatMap((it) => it.described.filter(isGuard)),
      ...family.flatMap((it) => it.resolverFields.flatMap((field) => aim(field, claimsOf))),
    ];
    for (const field of type.members.values()) {
      const own = claims.filter((claim) => covers(claim, field));
      field.annotations = withAccess(
        field.annotations,
        own.filter((it) => !it.onClass),
      );
      warnOfUnapplied(field, own, problems);
    }
  }
}

/** The type, the types of its base classes, its interfaces, and theirs. */
function familyOf(type: TypeDeclaration, declarer: Declarer): Set<TypeDeclaration> {
  const family = new Set([type]);
  for (const { class: target, related } of family) {
    const bases = target ? lineageOf(target).flatMap((it) => declarer.findOutputs(it)) : [];
    for (const relative of [...bases, ...related]) family.add(relative);
  }
  return family;
}

/** What a resolver's class and its base classes say about the field that the resolver declares. */
function aim(
  { name, property, handler }: Member,
  claimsOf: (target: Class) => GuardClaim[],
): GuardClaim[] {
  if (handler?.kind !== "service") return [];
  return claimsOf(handler.class)
    .filter((claim) => claim.onClass || claim.property === property)
    .map((claim) => ({ ...claim, names: [name], property, resolverClass: handler.class }));
}

/** A claim covers the fields that it names, and the other names under which their value is served. */
function covers({ names, property, resolverClass }: GuardClaim, field: Member): boolean {
  if (names.includes(field.name)) return true;
  if (property === undefined) return names.length === 0;
  const { handler } = field;
  if (property !== field.property || handler?.kind === "function") return false;
  return !resolverClass || handler?.kind !== "service" || handler.class === resolverClass;
}

function warnOfUnapplied(field: Member, claims: readonly GuardClaim[], problems: Problems): void {
  const { coordinate, roles } = field;
  // The roles of a member are meant to replace those of a class.
  const hasOwnRoles = claims.some((it) => !it.onClass && it.roles && haveSameRoles(it, field));
  const unapplied = claims.find(
    (it) => it.roles && !haveSameRoles(it, field) && !(it.onClass && hasOwnRoles),
  );
  if (unapplied) {
    const outcome = roles ? "only its other @Authorized is checked" : "anyone may read it";
    const remedy = roles ? "Give both the same roles" : "Put @Authorized on the field itself";
    const message = `The @Authorized on ${unapplied.origin} does not apply to ${coordinate}, so ${outcome}. ${remedy}.`;
    return problems.warn("GUARD_NOT_APPLIED", field, message);
  }
  const skipped = claims.find((it) => it.middlewares.some((m) => !field.middlewares.includes(m)));
  if (skipped && !field.simple) {
    const message = `The middleware on ${skipped.origin} does not run for ${coordinate}. If it is a guard, put it on the field itself.`;
    problems.warn("GUARD_NOT_APPLIED", field, message);
  }
}

export function haveSameRoles(a: Guards, b: Guards): boolean {
  return isDeepStrictEqual(a.roles && new Set(a.roles), b.roles && new Set(b.roles));
}
