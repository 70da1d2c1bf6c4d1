// type-graphql stores a static method's decorators under `Function` and the method's name, without
// the class. Only the order in which they ran identifies the class, so each of our decorators
// records a checkpoint here, and a static reference resolver takes the entries that were added next
// to it.
import type { Class } from "../../common/classes";
import { ListReader, currentStore, type Store } from "./library";

export interface StaticMethod {
  readonly class: Class;
  readonly name: string;
  readonly params: Store["params"];
  readonly authorizedFields: Store["authorizedFields"];
  readonly middlewares: Store["middlewares"];
  readonly fieldDirectives: Store["fieldDirectives"];
  /** Another class's method of the same name, where a guard between the two could belong to either. */
  confusedWith?: Class;
}

type Entries = Pick<
  StaticMethod,
  "params" | "authorizedFields" | "middlewares" | "fieldDirectives"
>;

const listReader = new ListReader();
const methodsByClass = new WeakMap<Class, StaticMethod[]>();
const noEntries = (): Entries => ({
  params: [],
  authorizedFields: [],
  middlewares: [],
  fieldDirectives: [],
});

/** The reference resolver whose remaining decorators may still be to come. */
let open: StaticMethod | undefined;
/** Entries added since the last checkpoint, and not yet assigned to a method. */
let unclaimed = noEntries();
let last: { target: Class; property?: string } | undefined;

/** Says that one of our decorators is being applied to this class or member. */
export function noteDecorator(target: Class, property?: string): void {
  if (last?.target === target && last.property === property) return;
  last = { target, property };
  readNewEntries();
  if (open) claimGuards(open);
  open = undefined;
  unclaimed = {
    params: unclaimed.params.filter((entry) => entry.methodName === property),
    authorizedFields: unclaimed.authorizedFields.filter((entry) => entry.fieldName === property),
    middlewares: unclaimed.middlewares.filter((entry) => entry.fieldName === property),
    fieldDirectives: unclaimed.fieldDirectives.filter((entry) => entry.fieldName === property),
  };
}

/** Says that `@ReferenceResolver` is being applied to a static method. */
export function openStaticMethod(target: Class, name: string): void {
  const method: StaticMethod = { class: target, name, ...noEntries() };
  readNewEntries();
  if (open?.name === name && open.class !== target && claimGuards(open) > 0) {
    open.confusedWith = target;
    method.confusedWith = open.class;
  }
  noteDecorator(target, name);
  method.params.push(...unclaimed.params.filter((it) => it.methodName === name));
  claimGuards(method);
  unclaimed = noEntries();
  open = method;
  methodsByClass.set(target, [...(methodsByClass.get(target) ?? []), method]);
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
  const store = currentStore();
  const isStatic = (entry: { target: unknown }): boolean => entry.target === Function;
  unclaimed.params.push(...listReader.unread(store?.params).filter(isStatic));
  unclaimed.authorizedFields.push(...listReader.unread(store?.authorizedFields).filter(isStatic));
  unclaimed.middlewares.push(...listReader.unread(store?.middlewares).filter(isStatic));
  unclaimed.fieldDirectives.push(...listReader.unread(store?.fieldDirectives).filter(isStatic));
}

function claimGuards(method: StaticMethod): number {
  const move = <Entry extends { fieldName: string }>(from: Entry[], to: Entry[]): number => {
    const mine = from.filter((entry) => entry.fieldName === method.name);
    from.splice(0, Infinity, ...from.filter((entry) => !mine.includes(entry)));
    to.push(...mine);
    return mine.length;
  };
  move(unclaimed.fieldDirectives, method.fieldDirectives);
  return (
    move(unclaimed.authorizedFields, method.authorizedFields) +
    move(unclaimed.middlewares, method.middlewares)
  );
}
