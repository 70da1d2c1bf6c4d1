// Works out what each resolver, guard and middleware reads of a row. Code that has not said so with
// `@Reads` needs everything.
import { isObjectType, isAbstractType, type GraphQLSchema } from "graphql";
import { lineageOf, type Class } from "../../common/classes";
import { memoized } from "../../common/maps";
import {
  hasResolver,
  isComposite,
  memberByProperty,
  nodeTypeOf,
  useOf,
  skipsMiddleware,
} from "../../model/declarations";
import type { Member, TypeDeclaration } from "../../model/declarations";
import { decorationsOf } from "../../model/decorations";
import { rowPropertiesOf } from "../../model/relations";
import {
  parametersOf,
  type ResolverChain,
  type UserResolver,
  type MethodResolver,
} from "../../model/user-resolvers";
import { Needs, setSchemaNeeds, type FieldNeeds } from "../../resolvers/selection";
import { sharedMiddlewares } from "../../resolvers/settings";
import type { Draft } from "../draft";
import type { FieldSetSelection } from "../field-sets";
import { matchedProperties } from "../matched-properties";

/** Paths of properties. Undefined means anything. */
type Paths = readonly string[] | undefined;

/** Call it before `transformSchema` and its result after, so that a changed resolver is noticed. */
export function prepareLookAhead(
  draft: Draft,
  built: GraphQLSchema,
): (served: GraphQLSchema) => void {
  const before = draft.config.transformSchema && resolversOf(built);
  return (served) => {
    const after = before && resolversOf(served);
    const isKept = (coordinate: string): boolean =>
      before?.get(coordinate) === after?.get(coordinate);
    const readers = new Readers(draft);
    const ofType = memoized((name: string) => {
      const type = draft.types.get(name);
      return type && isKept(name) ? readers.ofType(type) : Needs.all();
    });
    const ofField = memoized((coordinate: string): FieldNeeds => {
      const [typeName, name] = coordinate.split(".") as [string, string];
      const type = draft.types.get(typeName);
      const field = type?.members.get(name);
      const known = field && readers.ofField(type!, field);
      const rest =
        (known ?? name === "_entities") && isKept(coordinate) ? new Needs() : Needs.all();
      return {
        ...known,
        ofParent: new Needs().add(known?.ofParent, rest),
        ofResult: new Needs().add(known?.ofResult, rest),
      };
    });
    setSchemaNeeds(served, {
      ofType,
      ofField: (type, field) => ofField(`${type}.${field}`),
      ofReference: memoized((name: string) => readers.ofReference(draft.types.get(name)!)),
      relationsOf: (name) => {
        const type = draft.types.get(name);
        return [...(type?.members.values() ?? [])].flatMap((it) => relationOf(type!, it) ?? []);
      },
    });
  };
}

/** The function that resolves each field, or that tells the type of a value, by coordinate. */
function resolversOf(schema: GraphQLSchema): Map<string, unknown> {
  const resolvers = new Map<string, unknown>();
  for (const type of Object.values(schema.getTypeMap())) {
    if (isAbstractType(type)) resolvers.set(type.name, type.resolveType ?? undefined);
    if (!isObjectType(type)) continue;
    resolvers.set(type.name, type.isTypeOf ?? undefined);
    for (const { name, resolve } of Object.values(type.getFields()))
      resolvers.set(`${type.name}.${name}`, resolve);
  }
  return resolvers;
}

class Readers {
  constructor(private readonly draft: Draft) {}

  ofType(type: TypeDeclaration): Needs {
    const keys = this.draft.entities.get(type)?.keys ?? [];
    const needs = new Needs().add(...keys.map((it) => this.ofKey(type, it.selections)));
    for (const { decide, reads } of type.rowGuards)
      needs.add(expand(type, readsOfFunction(decide) ?? reads));
    if (type.resolveType) needs.add(expand(type, type.reads ?? readsOfFunction(type.class)));
    return needs;
  }

  ofField(type: TypeDeclaration, field: Member): FieldNeeds {
    const { userResolver, foreignKey, connection, property } = field;
    const { config } = this.draft;
    const relation = relationOf(type, field);
    const isStored = !userResolver && !isComputed(type, property);
    // On a computed field, @Reads is about the computation, and its author may not think of the guard.
    const declared = isStored ? (field.reads ?? readsOfMember(type.class, property)) : undefined;
    const own = [...(field.roles ? [config.authChecker] : []), ...field.middlewares].map(
      (it) => readsOfFunction(it) ?? declared,
    );
    const global = skipsMiddleware(field)
      ? []
      : sharedMiddlewares(config, hasResolver(type, field));
    const value = userResolver
      ? this.readsOfResolver(type, field, userResolver)
      : foreignKey
        ? rowPropertiesOf(foreignKey.properties)
        : relation === undefined
          ? [property]
          : [];
    const parts = [value, declared ?? [], ...own, ...global.map(readsOfFunction)];
    const hasRequired = useOf(field, "requires") !== undefined;

    const target = connection ? nodeTypeOf(field.target) : field.target;
    const matched = userResolver?.batch && matchedProperties(userResolver.batch, type, this.draft);
    const sorted =
      connection &&
      [connection.cursor, ...Object.values(connection.orders ?? {})].flatMap(Object.keys);
    const results = [
      matched?.map(([, ofRow]) => ofRow) ?? [],
      sorted ?? [],
      ...[...field.middlewares, ...global].map(readsOfFunction),
    ];
    return {
      ofParent: new Needs().add(...parts.map((it) => expand(type, it, hasRequired))),
      ofResult: new Needs().add(...results.map((it) => expand(target, it))),
      relation,
      isConnection: connection !== undefined,
    };
  }

  ofReference(type: TypeDeclaration): Needs {
    const types = [type, ...this.draft.possibleTypes(type)].flatMap((it) => [it, ...it.related]);
    const guards: ResolverChain[] = types.flatMap((it) => it.referenceResolvers);
    const middlewares = [
      ...sharedMiddlewares(this.draft.config, true),
      ...guards.flatMap((it) => it.middlewares),
    ];
    return new Needs().add(...middlewares.map((it) => expand(type, readsOfFunction(it))));
  }

  private ofKey(type: TypeDeclaration, selections: readonly FieldSetSelection[]): Needs {
    const needs = new Needs();
    for (const { member, children } of selections) {
      const own = member && type.members.get(member.name);
      if (!own) continue;
      // A key is read without its guards, and middleware that changes it may read more.
      const { ofParent, relation } = this.ofField(type, { ...own, roles: undefined });
      needs.add(ofParent);
      if (relation !== undefined) needs.relation(relation).add(this.ofKey(own.target!, children));
    }
    return needs;
  }

  private readsOfResolver(type: TypeDeclaration, field: Member, resolver: UserResolver): Paths {
    const { batch } = resolver;
    const matched = (batch && matchedProperties(batch, type, this.draft)) ?? [];
    const parameters = parametersOf(resolver);
    const roots =
      batch?.roots ?? parameters.flatMap((it) => (it.kind === "root" ? [it.property] : []));
    const named = [...roots.filter((it) => it !== undefined), ...matched.map(([it]) => it)];
    const getsRow =
      roots.includes(undefined) ||
      resolver.kind === "source" ||
      (resolver.kind === "function" && !batch) ||
      parameters.some((it) => it.kind === "custom" || ("validateFn" in it && it.validateFn)) ||
      (field.args.length > 0 && this.draft.config.validateFn !== undefined);
    const declared =
      resolver.kind === "function"
        ? resolver.reads
        : (readsOfMethod(type, resolver) ?? field.reads);
    return getsRow && !declared ? undefined : [...named, ...(declared ?? [])];
  }
}

/** Follows getters to what they read. A field with `@requires` is sent its external values. */
function expand(
  type: TypeDeclaration | undefined,
  paths: Paths,
  hasRequired = false,
  seen: readonly string[] = [],
): Needs {
  if (!paths) return Needs.all();
  const needs = new Needs();
  for (const path of paths) {
    const [property, ...rest] = path.split(".") as [string, ...string[]];
    const member = type && memberByProperty(type, property);
    if (seen.includes(property) || (hasRequired && member && useOf(member, "external"))) continue;
    if (type && isComputed(type, property)) {
      const reads = readsOfMember(type.class, property) ?? member?.reads;
      needs.add(expand(type, reads, hasRequired, [...seen, property]));
    } else if (member?.target ? isComposite(member.target) : rest.length > 0) {
      needs
        .relation(property)
        .add(expand(member?.target, rest.length > 0 ? [rest.join(".")] : undefined));
    } else needs.properties.add(property);
  }
  return needs;
}

function isComputed({ class: target }: TypeDeclaration, property: string): boolean {
  return !!target && property in (target.prototype as object) && !(property in Object.prototype);
}

function relationOf(
  type: TypeDeclaration,
  { target, userResolver, foreignKey, property }: Member,
): string | undefined {
  const isStored = !userResolver && !foreignKey && !isComputed(type, property);
  return isStored && target && isComposite(target) ? property : undefined;
}

function readsOfMethod(type: TypeDeclaration, resolver: MethodResolver): Paths {
  const owner = resolver.kind === "source" ? type.class : undefined;
  return readsOfMember(owner ?? resolver.class, resolver.method);
}

function readsOfFunction(code: unknown): Paths {
  return typeof code === "function" ? decorationsOf(code).reads.get(undefined) : undefined;
}

/** A subclass that overrides a method does not inherit what it reads. */
function readsOfMember(target: Class | undefined, property: string): Paths {
  const owner = (target ? lineageOf(target) : []).find(
    (it) =>
      decorationsOf(it).reads.has(property) || Object.hasOwn(it.prototype as object, property),
  );
  return owner && decorationsOf(owner).reads.get(property);
}
