// Reads resolver classes, and reference resolvers wherever they are, into declarations.
import { lineageOf, type Class } from "../../common/classes";
import { getOrAdd } from "../../common/maps";
import {
  declareMember,
  type Member,
  type ReferenceResolverDeclaration,
} from "../../model/declarations";
import { decorationsOf } from "../../model/decorations";
import type { MethodResolver, SubscriptionSource } from "../../model/user-resolvers";
import { currentStore } from "./library";
import { readClassGuards, readGuards } from "./read-guards";
import { readParameters, readType, readFieldParts, type Definition } from "./read-members";
import { staticMethodOf } from "./static-methods";
import { entriesOf, positionOf } from "./store-index";

/** A field as one method of a resolver class declares it. */
export interface ResolverField extends Member {
  /** The class that has the decorator: the resolver class, or one of its bases. */
  readonly declaredIn: Class;
  /** Orders the methods by when they were defined. */
  readonly position: number;
  /** It passes `batch` to `@FieldResolver`. */
  readonly asksForBatch?: boolean;
}

/** What a resolver class adds to one type. */
export interface Contribution {
  readonly resolverClass: Class;
  /** A root type's name, a type reference, or undefined if `@Resolver` names no type. */
  readonly target: unknown;
  /** Orders the resolver classes by when they were defined. */
  readonly position: number;
  readonly fields: ResolverField[];
  readonly referenceResolvers: ReferenceResolverDeclaration[];
}

const rootLists = {
  Query: "queries",
  Mutation: "mutations",
  Subscription: "subscriptions",
} as const;

export function isResolverClass(target: Class): boolean {
  const lists = ["resolverClasses", ...Object.values(rootLists)] as const;
  return lineageOf(target).some((owner) => lists.some((list) => entriesOf(owner, list).length > 0));
}

/** Whether the class itself has a field resolver or a batch resolver. */
export function resolvesFields(target: Class): boolean {
  return (
    entriesOf(target, "fieldResolvers").length + decorationsOf(target).batchResolvers.length > 0
  );
}

/** The class and those of its bases that are resolver classes, base first. */
function resolverLineageOf(target: Class): Class[] {
  return lineageOf(target)
    .filter((owner) => owner === target || entriesOf(owner, "resolverClasses").length > 0)
    .reverse();
}

export function readResolverClass(target: Class, inferDefaults: boolean): Contribution[] {
  const contributions = new Map<unknown, Contribution>();
  const to = (type: unknown): Contribution =>
    getOrAdd(contributions, type, () => ({
      resolverClass: target,
      target: type,
      position: positionOf(entriesOf(target, "resolverClasses")[0]),
      fields: [],
      referenceResolvers: [],
    }));
  const read = (owner: Class, entry: MethodEntry, parts: Partial<ResolverField>): ResolverField => {
    const method = entry.methodName;
    const parameters = readParameters(owner, method);
    return {
      declaredIn: owner,
      position: positionOf(entry),
      ...declareMember(entry.schemaName, readFieldParts(owner, method, entry, inferDefaults)),
      userResolver: { kind: "service", class: target, method, parameters },
      ...parts,
    };
  };

  const ownType = resolvedTypeOf(target);
  if (ownType !== undefined) to(ownType);
  for (const owner of resolverLineageOf(target)) {
    for (const [root, list] of Object.entries(rootLists)) {
      for (const entry of entriesOf(owner, list)) {
        const subscription = list === "subscriptions" ? (entry as SubscriptionSource) : undefined;
        const type = readType(entry.getReturnType, entry.returnTypeOptions);
        to(root).fields.push(read(owner, entry, { ...type, subscription }));
      }
    }
    for (const entry of entriesOf(owner, "fieldResolvers")) {
      if (entry.kind !== "external") continue;
      const type = entry.getType && entry.typeOptions && readType(entry.getType, entry.typeOptions);
      const asksForBatch = Boolean((entry.typeOptions as { batch?: unknown } | undefined)?.batch);
      to(resolvedTypeOf(owner) ?? ownType).fields.push(
        read(owner, entry, { ...type, asksForBatch }),
      );
    }
    for (const decoration of decorationsOf(owner).batchResolvers) {
      const { property, name = property, type, nullable, match, site, position } = decoration;
      if (decoration.isStatic) continue;
      const entry = { ...decoration, methodName: property, schemaName: name };
      const field = read(owner, entry, { type, nullable, site, position });
      const userResolver = field.userResolver as MethodResolver;
      const roots = userResolver.parameters
        .toSorted((a, b) => a.index - b.index)
        .flatMap((it) => (it.kind === "roots" ? [it.property] : []));
      const { maxBatchSize, compareBy } = decoration;
      field.userResolver = { ...userResolver, batch: { roots, match, maxBatchSize, compareBy } };
      to(resolvedTypeOf(owner) ?? ownType).fields.push(field);
    }
  }
  for (const resolver of readReferenceResolvers(target, "resolver class"))
    to(ownType).referenceResolvers.push(resolver);
  return [...contributions.values()];
}

/** A resolver class that has been defined, and that a build was not given. */
export interface UnlistedResolver {
  readonly class: Class;
  /** The type that its `@Resolver` names. */
  readonly target: unknown;
  readonly fields: readonly Pick<Member, "name" | "property">[];
}

/** `isRelevant` runs first, so that the type thunks of other classes are not called. */
export function readUnlistedResolvers(
  listed: readonly Class[],
  isRelevant: (target: Class) => boolean,
): UnlistedResolver[] {
  const used = new Set(listed.flatMap(lineageOf));
  return (currentStore()?.resolverClasses ?? []).flatMap(({ target }) => {
    if (used.has(target) || !isRelevant(target)) return [];
    const fields = resolverLineageOf(target).flatMap((owner) => [
      ...entriesOf(owner, "fieldResolvers").map((it) => ({
        name: it.schemaName,
        property: it.methodName,
      })),
      ...decorationsOf(owner).batchResolvers.map(({ property, name = property }) => ({
        name,
        property,
      })),
    ]);
    return { class: target, target: resolvedTypeOf(target), fields };
  });
}

interface MethodEntry extends Definition {
  readonly methodName: string;
  readonly schemaName: string;
}

function resolvedTypeOf(target: Class): unknown {
  for (const owner of lineageOf(target)) {
    try {
      const type: unknown = entriesOf(owner, "resolverClasses")[0]?.getObjectType();
      if (type !== undefined) return type;
    } catch {
      // A bare @Resolver() has a thunk that throws.
    }
  }
  return undefined;
}

/** Reads the static methods of an entity class, or all the methods of a resolver class. */
export function readReferenceResolvers(
  target: Class,
  role: "entity" | "resolver class",
): ReferenceResolverDeclaration[] {
  const lineage = lineageOf(target);
  const resolvers: ReferenceResolverDeclaration[] = [];
  const overridden = new Set<string>();
  for (const [depth, owner] of lineage.entries()) {
    for (const { property, isStatic, ...options } of decorationsOf(owner).referenceResolvers) {
      const id = `${isStatic} ${property}`;
      if (overridden.has(id) || (role === "entity" && !isStatic)) continue;
      overridden.add(id);
      const own = isStatic ? staticMethodOf(owner, property) : undefined;
      const guards = readGuards(owner, property, isStatic);
      // A guard on a subclass covers the resolvers that it inherits.
      const subclasses = lineage.slice(0, depth).map(readClassGuards);
      resolvers.push({
        origin: `${owner.name}.${property}`,
        ...options,
        inherited: depth > 0,
        roles: [guards, ...subclasses].find((it) => it.roles)?.roles,
        middlewares: [...subclasses, guards].flatMap((it) => it.middlewares),
        userResolver: {
          kind: isStatic ? "static" : "service",
          class: target,
          method: property,
          parameters: readParameters(owner, property, own?.params),
        },
      });
    }
  }
  return resolvers;
}
