// Reads what NestJS's decorators have recorded on a class, without loading NestJS.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { Class } from "../../../common/classes";

/** One use of a decorator that only NestJS acts on. */
export type Leftover = { readonly property?: string } & (
  | { readonly kind: "enhancer"; readonly name: EnhancerName }
  | { readonly kind: "parameter"; readonly index: number; readonly mayRefuse: boolean }
  | { readonly kind: "resolver"; readonly isRoot: boolean }
  | { readonly kind: "metadata"; readonly name: "SetMetadata" | "Extensions"; readonly key: string }
  | { readonly kind: "directive"; readonly text: string }
);

const enhancerNames = {
  __guards__: "UseGuards",
  __interceptors__: "UseInterceptors",
  __pipes__: "UsePipes",
  __exceptionFilters__: "UseFilters",
  "graphql:field_middleware": "UseFieldMiddleware",
  "graphql:field_resolver_middleware": "ResolveField({ middleware })",
  "graphql:hide_field": "HideField",
  "graphql:subscription_options;": "Subscription({ filter, resolve })",
} as const;

export type EnhancerName =
  (typeof enhancerNames)[keyof typeof enhancerNames] | "Field({ middleware })";

const resolverKeys = ["graphql:resolve_property", "graphql:resolve_reference"];
/** What TypeScript and NestJS record for their own use. */
const internalKey =
  /^(design|graphql|self|optional):|^swagger\/|^__(injectable|entryProvider|controller)__$|^scope:options$/;

interface NestParameter {
  readonly index: number;
  readonly factory?: unknown;
  readonly schema?: unknown;
  readonly pipes?: readonly unknown[];
}

/** `source` is the class that the decorators were written on, if `target` is a copy of it. */
export function* readLeftovers(
  target: Class,
  source: Class,
  properties: Iterable<string>,
): Iterable<Leftover> {
  const prototype = target.prototype as object;
  yield* readMetadata(target);
  // A property's decorators write here, and so do other libraries, such as sequelize-typescript.
  for (const it of readMetadata(prototype)) if (it.kind === "enhancer") yield it;
  const names = new Set(properties);
  for (const holder of [prototype, target]) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (name === "constructor" || typeof value !== "function") continue;
      // A static property may hold another class.
      if (holder === prototype || !(value as Class).prototype)
        yield* readMetadata(value as object, name);
      names.add(name);
    }
  }
  for (const property of names) {
    for (const key of ["graphql:field_middleware", "graphql:hide_field"] as const) {
      if (isSet(Reflect.getOwnMetadata(key, source.prototype as object, property)))
        yield { kind: "enhancer", name: enhancerNames[key], property };
    }
    const parameters: unknown = Reflect.getOwnMetadata("__routeArguments__", source, property);
    for (const it of Object.values((parameters ?? {}) as Record<string, NestParameter>)) {
      const mayRefuse = [it.factory, it.schema, it.pipes].some(isSet);
      yield { kind: "parameter", index: it.index, mayRefuse, property };
    }
  }
  for (const leftover of readStored(source))
    if (leftover.property === undefined || names.has(leftover.property)) yield leftover;
}

function isSet(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** NestJS keeps a method's metadata on the function itself. */
function* readMetadata(holder: object, property?: string): Iterable<Leftover> {
  for (const given of Reflect.getOwnMetadataKeys(holder) as unknown[]) {
    const key = typeof given === "symbol" ? (given.description ?? "") : given;
    if (typeof key !== "string") continue;
    if (Object.hasOwn(enhancerNames, key)) {
      const name = enhancerNames[key as keyof typeof enhancerNames];
      const value = Reflect.getOwnMetadata(given, holder) as Record<string, unknown> | undefined;
      if (isSet(name.startsWith("Subscription") ? (value?.filter ?? value?.resolve) : value))
        yield { kind: "enhancer", name, property };
    } else if (property && (key === "graphql:resolver_type" || resolverKeys.includes(key))) {
      yield { kind: "resolver", isRoot: !resolverKeys.includes(key), property };
    } else if (!internalKey.test(key)) {
      yield { kind: "metadata", name: "SetMetadata", key, property };
    }
  }
}

type StoredLists = Partial<
  Record<
    "classDirectives" | "fieldDirectives" | "classExtensions" | "fieldExtensions",
    { getAll?(): { fieldName?: string; sdl?: string; value?: object }[] }
  >
> & { fields?: { getAll?(): { name: string; middleware?: unknown }[] } };

/** @nestjs/graphql shares these between its copies, as type-graphql does its store. */
interface NestGlobals {
  GqlLazyMetadataStorageHost?: { load(types: Class[], options: object): void };
  GqlTypeMetadataStorage?: { metadataByTargetCollection?: { get(target: Class): StoredLists } };
}

/** `@SetMetadata` leaves nothing but the metadata, which a program without NestJS may write too. */
export function isNestInstalled(): boolean {
  if ((globalThis as NestGlobals).GqlTypeMetadataStorage) return true;
  // From subgraft's own folder, pnpm shows the packages of the whole workspace.
  const own = typeof __filename === "string" ? __filename : "";
  return ["package.json", process.argv[1], own].some((from) => {
    try {
      return from && createRequire(resolve(from)).resolve("@nestjs/common");
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === "ERR_PACKAGE_PATH_NOT_EXPORTED";
    }
  });
}

/** Nest's decorators record nothing until this call, which its `PickType` makes too. */
export function loadStored(...classes: Class[]): void {
  try {
    const lazy = (globalThis as NestGlobals).GqlLazyMetadataStorageHost;
    lazy?.load(classes, { skipFieldLazyMetadata: true });
  } catch {
    // The mistake is in a NestJS schema, whose own build reports it.
  }
}

function* readStored(target: Class): Iterable<Leftover> {
  loadStored(target);
  const storage = (globalThis as NestGlobals).GqlTypeMetadataStorage;
  const lists = storage?.metadataByTargetCollection?.get(target);
  if (!lists) return;
  for (const { name: property, middleware } of lists.fields?.getAll?.() ?? [])
    if (isSet(middleware)) yield { kind: "enhancer", name: "Field({ middleware })", property };
  const { classDirectives, fieldDirectives, classExtensions, fieldExtensions } = lists;
  for (const list of [classDirectives, fieldDirectives, classExtensions, fieldExtensions]) {
    for (const { fieldName: property, sdl, value = {} } of list?.getAll?.() ?? []) {
      if (sdl) yield { kind: "directive", text: sdl, property };
      for (const key of Object.keys(value))
        yield { kind: "metadata", name: "Extensions", key, property };
    }
  }
}
