// Works out each entity's keys, and which reference resolver serves each of them.
import type { ReferenceResolverDeclaration, TypeDeclaration, TypeMap } from "../model/declarations";
import {
  allFields,
  fingerprintOf,
  isValidFieldSet,
  resolveText,
  fieldPathOf,
  type ResolvedFieldSet,
  type FieldSetSelection,
} from "./field-sets";
import { fieldSetText } from "./place-directives";

export interface ResolvedKey {
  readonly fieldSet: ResolvedFieldSet;
  readonly fingerprint: string;
  readonly resolvable: boolean;
  /** More than one is an error. */
  readonly resolvers: ResolverBinding[];
}

export interface ResolverBinding {
  readonly resolver: ReferenceResolverDeclaration;
  /** The type that declares it: the entity itself, or an interface that it implements. */
  readonly owner: TypeDeclaration;
  /** The keys that it names. If undefined, it serves every key that no other resolver does. */
  readonly named: readonly ResolvedKey[] | undefined;
  /** Its `key` option, in schema names. */
  readonly keyText?: string;
}

export interface ResolvedEntity {
  readonly type: TypeDeclaration;
  readonly keys: ResolvedKey[];
  /** The field sets of its `@requires` directives. */
  readonly required: ResolvedFieldSet[];
  readonly bindings: ResolverBinding[];
}

/** Every type with a key or a reference resolver. */
export function findEntities(
  types: TypeMap,
  fieldSets: readonly ResolvedFieldSet[],
): Map<TypeDeclaration, ResolvedEntity> {
  const entities = new Map<TypeDeclaration, ResolvedEntity>();
  for (const type of types.values()) {
    const isEntity =
      type.directives.some((use) => use.name === "key") || type.referenceResolvers.length > 0;
    if (isEntity) entities.set(type, { type, keys: [], required: [], bindings: [] });
  }
  for (const fieldSet of fieldSets) {
    const entity = entities.get(fieldSet.owner);
    if (entity && fieldSet.use.name === "requires") entity.required.push(fieldSet);
    if (entity && fieldSet.use.name === "key") addKey(entity, fieldSet);
  }
  const all = [...entities.values()];
  for (const entity of all) bindResolvers(entity, types, entities);
  for (const entity of all) bindInterfaceResolvers(entity, entities);
  return entities;
}

function addKey({ type, keys }: ResolvedEntity, fieldSet: ResolvedFieldSet): void {
  const fingerprint = fingerprintOf(fieldSet.selections) || fieldSet.text;
  if (keys.some((key) => key.fingerprint === fingerprint)) {
    // The key is both declared and inherited. The type's own comes first, and is kept.
    type.directives = type.directives.filter((use) => use !== fieldSet.use);
  } else {
    keys.push({
      fieldSet,
      fingerprint,
      resolvable: fieldSet.use.args.resolvable !== false,
      resolvers: [],
    });
  }
}

function bindResolvers(
  entity: ResolvedEntity,
  types: TypeMap,
  entities: ReadonlyMap<TypeDeclaration, ResolvedEntity>,
): void {
  const { type } = entity;
  const resolvable = entity.keys.filter((key) => key.resolvable);
  // A class that extends an entity interface inherits its static resolver, which may return any
  // implementation. `bindInterfaceResolvers` binds that one, so that its result's type is checked.
  const interfaceOrigins = new Set(
    type.related.flatMap(
      (it) => entities.get(it)?.type.referenceResolvers.map(({ origin }) => origin) ?? [],
    ),
  );
  for (const resolver of type.referenceResolvers) {
    if (!(resolver.inherited && interfaceOrigins.has(resolver.origin)))
      entity.bindings.push(bind(resolver, entity, types));
  }
  for (const inherited of [false, true]) {
    const bindings = entity.bindings.filter(
      ({ resolver }) => Boolean(resolver.inherited) === inherited,
    );
    const free = resolvable.filter((key) => key.resolvers.length === 0);
    for (const binding of bindings) {
      if (binding.named?.length === 1 && free.includes(binding.named[0]!))
        binding.named[0]!.resolvers.push(binding);
    }
    for (const key of free) {
      if (key.resolvers.length === 0) key.resolvers.push(...bindings.filter(({ named }) => !named));
    }
  }
}

function bindInterfaceResolvers(
  { type, keys }: ResolvedEntity,
  entities: ReadonlyMap<TypeDeclaration, ResolvedEntity>,
): void {
  if (type.kind !== "object") return;
  const interfaceKeys = type.related.flatMap(
    (implemented) => entities.get(implemented)?.keys ?? [],
  );
  for (const key of keys) {
    if (!key.resolvable || key.resolvers.length > 0) continue;
    const interfaceKey = interfaceKeys.find(
      (it) => it.fingerprint === key.fingerprint && it.resolvers.length > 0,
    );
    if (interfaceKey) key.resolvers.push(interfaceKey.resolvers[0]!);
  }
}

function bind(
  resolver: ReferenceResolverDeclaration,
  entity: ResolvedEntity,
  types: TypeMap,
): ResolverBinding {
  const owner = entity.type;
  if (resolver.key === undefined)
    return { resolver, owner, named: keysNamedByPaths(pathsOf(resolver), entity) };
  try {
    const keyText = fieldSetText(resolver.key, owner);
    const fingerprint = fingerprintOf(resolveText(keyText, owner, types).selections);
    return {
      resolver,
      owner,
      keyText,
      named: entity.keys.filter((key) => key.fingerprint === fingerprint),
    };
  } catch {
    return { resolver, owner, keyText: String(resolver.key), named: [] };
  }
}

function keysNamedByPaths(
  paths: readonly string[],
  { keys, required }: ResolvedEntity,
): ResolvedKey[] | undefined {
  const has = (key: ResolvedKey, path: string): boolean =>
    findPath(path, [key.fieldSet]) !== undefined;
  const keyPaths = paths.filter((path) => keys.some((key) => has(key, path)));
  const possible = keys.filter((key) =>
    keyPaths.every((path) => has(key, path) || findPath(path, required)),
  );
  const complete = possible.filter((key) => {
    const named = keyPaths.map((path) => findPath(path, [key.fieldSet]));
    const leaves = allFields(key.fieldSet.selections).filter(
      (field) => field.children.length === 0,
    );
    return (
      isValidFieldSet(key.fieldSet) &&
      leaves.every((leaf) =>
        fieldPathOf(leaf).some((step) =>
          named.some((it) => it?.member === step.member && it?.enclosing === step.enclosing),
        ),
      )
    );
  });
  if (complete.length > 0)
    return [
      complete.reduce((a, b) =>
        b.fingerprint.split(" ").length > a.fingerprint.split(" ").length ? b : a,
      ),
    ];
  return keyPaths.every((path) => findPath(path, required)) ? undefined : possible;
}

export function pathsOf({ userResolver }: ReferenceResolverDeclaration): string[] {
  if (userResolver.kind === "function") return [];
  return userResolver.parameters.flatMap((it) =>
    it.kind === "reference" && it.path !== undefined ? it.path : [],
  );
}

/** The two ways to spell the path to a selected field: in property names, and in schema names. */
export function pathNamesOf(field: FieldSetSelection): [properties: string, names: string] {
  const trail = fieldPathOf(field);
  return [
    trail.map(({ member, node }) => member?.property ?? node.name.value).join("."),
    trail.map(({ node }) => node.name.value).join("."),
  ];
}

export function findPath(
  path: string,
  fieldSets: readonly ResolvedFieldSet[],
): FieldSetSelection | undefined {
  const fields = fieldSets.flatMap((fieldSet) => allFields(fieldSet.selections));
  return (
    fields.find((it) => pathNamesOf(it)[0] === path) ??
    fields.find((it) => pathNamesOf(it)[1] === path)
  );
}
