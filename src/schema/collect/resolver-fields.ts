// What resolver classes add to a type. As in type-graphql, where two methods declare one field, the
// order in which their classes were defined decides, and not the order of `resolvers`.
import { lineageOf, type Class } from "../../common/classes";
import { getOrAdd } from "../../common/maps";
import { haveSameRoles } from "../../model/compare-guards";
import {
  copyMember,
  skipsMiddleware,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import type { Problems } from "../problems";
import type { Contribution, ResolverField } from "../type-graphql/reader";
import { definedParts } from "./merge";

export function addContributions(
  type: TypeDeclaration,
  contributions: readonly Contribution[],
  problems: Problems,
): void {
  type.referenceResolvers.push(...contributions.flatMap((it) => it.referenceResolvers));
  type.resolverFields.push(...contributions.flatMap((it) => it.fields));
  const isRoot = typeof contributions[0]?.target === "string";
  for (const [first, ...others] of declarationsByName(contributions)) {
    let current = first!;
    const coordinate = `${type.name}.${current.name}`;
    if (isRoot) type.members.set(current.name, copyMember(current));
    else addFieldResolver(type, current, problems);
    for (const next of others) {
      const overrides = isSubclass(next.declaredIn, current.declaredIn);
      if (isRoot) {
        if (!overrides) reportRootTwice(coordinate, next, current, problems);
        type.members.set(next.name, copyMember((current = next)));
      } else if (overrides) {
        addFieldResolver(type, (current = next), problems);
      } else {
        warnTwice(coordinate, current, next, problems);
        // The method that is used gets the guards of both.
        const { userResolver, args, roles = next.roles } = current;
        addFieldResolver(type, { ...next, userResolver, args, roles, extensions: {} }, problems);
      }
    }
  }
}

/** The methods that declare each field, in the order in which they were defined. */
function declarationsByName(contributions: readonly Contribution[]): ResolverField[][] {
  const byName = new Map<string, Map<number, [ResolverField, Contribution]>>();
  for (const contribution of contributions) {
    for (const field of contribution.fields) {
      const byPosition = getOrAdd(byName, field.name, () => new Map());
      const existing = byPosition.get(field.position)?.[1];
      if (!existing || takesPrecedence(contribution, existing))
        byPosition.set(field.position, [field, contribution]);
    }
  }
  return [...byName.values()].map((byPosition) =>
    [...byPosition.values()].map(([field]) => field).sort((a, b) => a.position - b.position),
  );
}

/**
 * If two classes inherit the same method, the subclass serves it, or else the one defined first.
 */
function takesPrecedence(candidate: Contribution, existing: Contribution): boolean {
  if (isSubclass(candidate.resolverClass, existing.resolverClass)) return true;
  return (
    !isSubclass(existing.resolverClass, candidate.resolverClass) &&
    candidate.position < existing.position
  );
}

function isSubclass(target: Class, base: Class): boolean {
  return target !== base && lineageOf(target).includes(base);
}

function reportRootTwice(
  coordinate: string,
  used: Member,
  unused: Member,
  problems: Problems,
): void {
  if (haveSameRoles(used, unused)) {
    const losesMiddleware = unused.middlewares.some((it) => !used.middlewares.includes(it));
    const loss = losesMiddleware ? ", without the other's middleware" : "";
    return warnTwice(coordinate, used, unused, problems, loss);
  }
  const message = `${both(unused, used)} both declare ${coordinate}, with different @Authorized, so their order would decide who may use it. Remove or rename one.`;
  problems.report("GUARD_CONFLICT", { ...used, coordinate }, message);
}

function warnTwice(
  coordinate: string,
  used: Member,
  unused: Member,
  problems: Problems,
  loss = "",
): void {
  const message = `${both(used, unused)} both declare ${coordinate}, and only ${used.origin === unused.origin ? "one" : used.origin} is used${loss}. Remove or rename one.`;
  problems.warn("FIELD_DECLARED_TWICE", { ...unused, coordinate }, message);
}

function both(first: Member, second: Member): string {
  return first.origin === second.origin
    ? `Two methods called ${first.origin}, probably from a class factory that was called twice,`
    : `${first.origin} and ${second.origin}`;
}

function addFieldResolver(type: TypeDeclaration, resolver: Member, problems: Problems): void {
  const named = type.members.get(resolver.name);
  const property = named?.property ?? resolver.property;
  // Another resolver's field is not an alias of the property, even if its method has the same name.
  const otherNames = [...type.members.values()].filter(
    (it) => it !== named && it.property === property && !("declaredIn" in it),
  );
  const isRenamed = !named && !resolver.type && otherNames.length > 0;
  if (named) {
    if (named.inherited) named.foreignKey = undefined;
    if (named.inherited && resolver.type) redefine(named, resolver);
    if (hasOwnMethod(named)) warnTwice(`${type.name}.${named.name}`, named, resolver, problems);
    attach(named, resolver, resolver.args);
  } else if (!isRenamed) {
    type.members.set(resolver.name, copyMember(resolver));
  }
  for (const field of otherNames) attach(field, resolver, isRenamed ? resolver.args : []);
}

/** A resolver that specifies a type redeclares an inherited field. The field keeps its guards. */
function redefine(field: Member, resolver: Member): void {
  const { type, nullable, description, deprecationReason, origin, site } = resolver;
  field.inheritedType = { type: field.type, nullable: field.nullable };
  Object.assign(field, { type, nullable, description, deprecationReason, origin, site });
  Object.assign(field, { inherited: false, userResolver: undefined, args: [], extensions: {} });
}

/** The class's own method or getter takes precedence over a resolver class. */
function hasOwnMethod({ userResolver, inherited }: Member): boolean {
  return userResolver?.kind === "source" && !inherited;
}

function attach(field: Member, resolver: Member, args: readonly Member[]): void {
  field.annotations.push(...resolver.annotations.filter((it) => !field.annotations.includes(it)));
  field.roles = resolver.roles ?? field.roles;
  if (hasOwnMethod(field)) return;
  const kept = field.args.filter((arg) => !args.some((it) => it.name === arg.name));
  field.args = [...kept, ...args.map(copyMember)];
  const running = skipsMiddleware(field) ? [] : field.middlewares;
  field.middlewares = [...new Set([...running, ...resolver.middlewares])];
  field.userResolver = resolver.userResolver;
  field.extensions = { ...field.extensions, ...definedParts(resolver.extensions ?? {}) };
  field.site ??= resolver.site;
}
