// type-graphql stores a static method's decorators under `Function` and the method's name, without
// the class. Only the order in which they ran identifies the class, so each of our decorators
// records a checkpoint here, and a static reference resolver takes the entries that were added next
// to it.
import type { Class } from "../../common/classes";
import { getOrAdd } from "../../common/maps";
import { ListReader, currentStore, type Store } from "./library";

const guardLists = ["authorizedFields", "middlewares"] as const;
const lists = ["params", "fieldDirectives", ...guardLists] as const;

type ListName = (typeof lists)[number];
type Entry = Store[ListName][number];

export interface StaticMethod extends Pick<Store, ListName> {
  readonly class: Class;
  readonly name: string;
  /** Another class's method of the same name, where a guard between the two could belong to either. */
  confusedWith?: Class;
}

const listReader = new ListReader();
const methodsByClass = new WeakMap<Class, StaticMethod[]>();

/** The reference resolver whose remaining decorators may still be to come. */
let open: StaticMethod | undefined;
/** Entries added since the last checkpoint, and not yet assigned to a method. */
let unclaimed: { list: ListName; name: string; entry: Entry }[] = [];
let last: { target: Class; property?: string } | undefined;

/** Says that one of our decorators is being applied to this class or member. */
export function noteDecorator(target: Class, property?: string): void {
  if (last?.target === target && last.property === property) return;
  last = { target, property };
  readNewEntries();
  if (open) claimGuards(open);
  open = undefined;
  unclaimed = unclaimed.filter(({ name }) => name === property);
}

/** Says that `@ReferenceResolver` is being applied to a static method. */
export function openStaticMethod(target: Class, name: string): void {
  const entries = { params: [], fieldDirectives: [], authorizedFields: [], middlewares: [] };
  const method: StaticMethod = { class: target, name, ...entries };
  readNewEntries();
  if (open?.name === name && open.class !== target && claimGuards(open) > 0) {
    open.confusedWith = target;
    method.confusedWith = open.class;
  }
  noteDecorator(target, name);
  claim(method, lists);
  unclaimed = [];
  open = method;
  getOrAdd(methodsByClass, target, () => []).push(method);
}

export function staticMethodOf(target: Class, name: string): StaticMethod | undefined {
  noteDecorator(Function);
  return methodsByClass.get(target)?.find((method) => method.name === name);
}

/** Another class whose static method of this name may own a guard that this one was given. */
export function classConfusedWith(target: Class, name: string): Class | undefined {
  return staticMethodOf(target, name)?.confusedWith;
}

function readNewEntries(): void {
  for (const list of lists) {
    for (const entry of listReader.unread<Entry>(currentStore()?.[list])) {
      if (entry.target !== Function) continue;
      const name = "methodName" in entry ? entry.methodName : entry.fieldName;
      unclaimed.push({ list, name, entry });
    }
  }
}

function claimGuards(method: StaticMethod): number {
  claim(method, ["fieldDirectives"]);
  return claim(method, guardLists);
}

/** Gives a method its entries in these lists, and counts them. */
function claim(method: StaticMethod, from: readonly ListName[]): number {
  const mine = unclaimed.filter(({ list, name }) => name === method.name && from.includes(list));
  unclaimed = unclaimed.filter((it) => !mine.includes(it));
  for (const { list, entry } of mine) (method[list] as Entry[]).push(entry);
  return mine.length;
}
