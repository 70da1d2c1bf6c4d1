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
  const { coordinate, simple, handler } = field;
  const inForce = claims.filter((it) => !it.onClass && it.roles && haveSameRoles(it, field));
  const unapplied = claims.find(
    (it) => it.roles && !haveSameRoles(it, field) && !inForce.some((own) => replaces(own, it)),
  );
  if (unapplied)
    return problems.warn("GUARD_NOT_APPLIED", field, explain(unapplied, field, inForce[0]));

  const running = simple && !handler ? [] : field.middlewares;
  const skipped = claims.find((it) => it.middlewares.some((m) => !running.includes(m)));
  if (!skipped) return;
  const remedy = simple ? "give the field { simple: false }" : "put it on the field itself";
  const message = `The middleware on ${skipped.origin} does not run for ${coordinate}. If it is a guard, ${remedy}.`;
  problems.warn("GUARD_NOT_APPLIED", field, message);
}

/** The roles of a member are meant to replace those of a class, and of the member that it overrides. */
function replaces({ owner, property }: GuardClaim, other: GuardClaim): boolean {
  if (other.onClass) return true;
  const bases = owner ? lineageOf(owner).slice(1) : [];
  return property === other.property && bases.some((base) => base === other.owner);
}

function explain(unapplied: GuardClaim, field: Member, inForce: GuardClaim | undefined): string {
  const { origin, owner, onClass, names } = unapplied;
  const outcome = field.roles
    ? `only ${inForce ? `the @Authorized on ${inForce.origin}` : "its other @Authorized"} is checked`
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

export function haveSameRoles(a: Guards, b: Guards): boolean {
  return isDeepStrictEqual(a.roles && new Set(a.roles), b.roles && new Set(b.roles));
}
