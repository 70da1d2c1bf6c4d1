// type-graphql keeps flat lists for the whole process. This indexes them by class, reading each
// entry once, so that a build's cost depends only on its own classes. The store is not modified.
import type { Class } from "../../common/classes";
import { getOrAdd } from "../../common/maps";
import { ListReader, currentStore, type Store } from "./library";

const listsWithTargets = [
  "objectTypes",
  "interfaceTypes",
  "inputTypes",
  "argumentTypes",
  "resolverClasses",
  "fields",
  "fieldResolvers",
  "queries",
  "mutations",
  "subscriptions",
  "params",
  "authorizedFields",
  "authorizedResolver",
  "middlewares",
  "resolverMiddlewares",
  "classDirectives",
  "fieldDirectives",
  "argumentDirectives",
  "classExtensions",
  "fieldExtensions",
] as const;

type ListName = (typeof listsWithTargets)[number];

const listReader = new ListReader();
const entriesByClass = new WeakMap<Class, Partial<Record<ListName, unknown[]>>>();
const implementationsByInterface = new WeakMap<Class, Class[]>();
const enums = new WeakMap<object, Store["enums"][number]>();
const unions = new Map<unknown, Store["unions"][number]>();
const positions = new WeakMap<object, number>();
let entryCount = 0;
const none: never[] = [];

export function refreshIndex(): void {
  const store = currentStore();
  if (!store) return;
  for (const list of listsWithTargets) {
    for (const entry of listReader.unread<{ target: Class }>(store[list])) {
      const entries = getOrAdd(entriesByClass, entry.target, () => ({}));
      (entries[list] ??= []).push(entry);
      positions.set(entry, entryCount++);
      if (list === "objectTypes") indexImplementation(entry);
    }
  }
  for (const entry of listReader.unread(store.enums)) enums.set(entry.enumObj, entry);
  for (const entry of listReader.unread(store.unions)) unions.set(entry.symbol, entry);
}

function indexImplementation(entry: { target: Class; interfaceClasses?: Class[] }): void {
  for (const implemented of entry.interfaceClasses ?? [])
    if (implemented) getOrAdd(implementationsByInterface, implemented, () => []).push(entry.target);
}

export function entriesOf<List extends ListName>(target: Class, list: List): Readonly<Store[List]> {
  return (entriesByClass.get(target)?.[list] ?? none) as Store[List];
}

/** Gives a class that subgraft made its entries, which the store never has. */
export function setEntries(target: Class, entries: { [List in ListName]?: object[] }): void {
  entriesByClass.set(target, entries);
}

/** Orders the entries of one list by when their decorators ran. What has no entry comes last. */
export function positionOf(entry: object | undefined): number {
  return (entry && positions.get(entry)) ?? Number.MAX_SAFE_INTEGER;
}

/** The position of a subgraft declaration made now: after every type-graphql entry so far. */
export function nextPosition(): number {
  refreshIndex();
  return entryCount++;
}

export function implementationsOf(target: Class): readonly Class[] {
  return implementationsByInterface.get(target) ?? none;
}

export function registeredEnum(source: unknown): Store["enums"][number] | undefined {
  return enums.get(source as object);
}

export function registeredUnion(source: unknown): Store["unions"][number] | undefined {
  return unions.get(source);
}
