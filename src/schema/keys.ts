// Works out each entity's keys, and which reference resolver serves each of them.
import {
  useOf,
  type ReferenceResolverDeclaration,
  type TypeDeclaration,
  type TypeMap,
} from "../model/declarations";
import { parametersOf } from "../model/user-resolvers";
import {
  fingerprintOf,
  resolveText,
  findPath,
  pathNamesOf,
  type ResolvedFieldSet,
} from "./field-sets";
import { fieldSetText } from "./place-directives";

export interface ResolvedKey extends ResolvedFieldSet {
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
export type EntityMap = ReadonlyMap<TypeDeclaration, ResolvedEntity>;

export function findEntities(types: TypeMap, fieldSets: readonly ResolvedFieldSet[]): EntityMap {
  const entities = new Map<TypeDeclaration, ResolvedEntity>();
  for (const type of types.values()) {
    if (useOf(type, "key") || type.referenceResolvers.length > 0)
      entities.set(type, { type, keys: [], required: [], bindings: [] });
  }
  for (const fieldSet of fieldSets) {
    const entity = entities.get(fieldSet.owner);
    if (entity && fieldSet.use.name === "requires") entity.required.push(fieldSet);
    if (entity && fieldSet.use.name === "key") addKey(entity, fieldSet);
  }

  for (const entity of entities.values()) bindResolvers(entity, types);
  for (const entity of entities.values()) bindInterfaceResolvers(entity, entities);
  return entities;
}

/** The key of another type that selects the same fields. */
export function sameKeyOf(
  entity: ResolvedEntity | undefined,
  { fingerprint }: ResolvedKey,
): ResolvedKey | undefined {
  return entity?.keys.find((key) => key.fingerprint === fingerprint);
}

function addKey({ type, keys }: ResolvedEntity, fieldSet: ResolvedFieldSet): void {
  const fingerprint = fingerprintOf(fieldSet) || fieldSet.text;
  if (keys.some((key) => key.fingerprint === fingerprint)) {
    // The key is both declared and inherited. The type's own comes first, and is kept.
    type.directives = type.directives.filter((use) => use !== fieldSet.use);
  } else {
    const resolvable = fieldSet.use.args.resolvable !== false;
    keys.push({ fingerprint, resolvable, resolvers: [], ...fieldSet });
  }
}

function bindResolvers(entity: ResolvedEntity, types: TypeMap): void {
  const { type } = entity;
  const resolvable = entity.keys.filter((key) => key.resolvable);
  // A class that extends an entity interface inherits its static resolver, which may return any
  // implementation. `bindInterfaceResolvers` binds that one, so that its result's type is checked.
  const interfaceOrigins = new Set(
    type.related.flatMap((it) => it.referenceResolvers).map(({ origin }) => origin),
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

function bindInterfaceResolvers({ type, keys }: ResolvedEntity, entities: EntityMap): void {
  if (type.kind !== "object") return;
  for (const key of keys) {
    if (!key.resolvable || key.resolvers.length > 0) continue;
    const [first] = type.related.flatMap((it) => sameKeyOf(entities.get(it), key)?.resolvers ?? []);
    if (first) key.resolvers.push(first);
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
    const fingerprint = fingerprintOf(resolveText(keyText, owner, types));
    const named = entity.keys.filter((key) => key.fingerprint === fingerprint);
    return { resolver, owner, keyText, named };
  } catch {
    return { resolver, owner, keyText: String(resolver.key), named: [] };
  }
}

function keysNamedByPaths(
  paths: readonly string[],
  { keys, required }: ResolvedEntity,
): ResolvedKey[] | undefined {
  const keyPaths = paths.filter((path) => findPath(path, keys));
  const possible = keys.filter((key) => keyPaths.every((it) => findPath(it, [key, ...required])));
  const size = (key: ResolvedKey): number => key.fingerprint.split(" ").length;
  const [largest] = possible
    .filter((key) => key.isValid && isReadWhole(key, keyPaths))
    .sort((a, b) => size(b) - size(a));
  if (largest) return [largest];
  return keyPaths.every((path) => findPath(path, required)) ? undefined : possible;
}

/** Whether the paths lead to each leaf of the key, or to a field that holds it. */
function isReadWhole(key: ResolvedKey, paths: readonly string[]): boolean {
  const read = paths.flatMap((it) => findPath(it, [key]) ?? []).map((it) => pathNamesOf(it)[1]);
  return key.leaves.every(({ path }) => path.some((step) => read.includes(pathNamesOf(step)[1])));
}

export function pathsOf({ userResolver }: ReferenceResolverDeclaration): string[] {
  return parametersOf(userResolver).flatMap((it) =>
    it.kind === "reference" ? (it.path ?? []) : [],
  );
}
