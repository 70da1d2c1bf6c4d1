import type { CallSite } from "../../common/call-site";
import { lineageOf, type Class } from "../../common/classes";
import { readType } from "./read-members";
import { entriesOf } from "./store-index";
import { tracedSite } from "./trace";

/** The options of one decorator, as they were written. type-graphql keeps those that it does not know. */
export interface WrittenOptions {
  readonly decorator: string;
  readonly property: string;
  readonly options: Readonly<Record<string, unknown>>;
  /** The type that is in effect. */
  readonly type: () => unknown;
  readonly site?: CallSite;
}

function read(
  decorator: string,
  property: string,
  getType: () => unknown,
  given: object,
  entry: object,
): WrittenOptions {
  const options = given as WrittenOptions["options"];
  const { type } = readType(getType, given);
  return { decorator, property, options, type: type!, site: tracedSite(entry) };
}

export function* readWrittenOptions(target: Class): Iterable<WrittenOptions> {
  for (const it of entriesOf(target, "fields"))
    yield read("@Field", it.name, it.getType, it.typeOptions, it);
  for (const it of entriesOf(target, "fieldResolvers")) {
    if (it.getType && it.typeOptions)
      yield read("@FieldResolver", it.methodName, it.getType, it.typeOptions, it);
  }
  const roots = { queries: "@Query", mutations: "@Mutation", subscriptions: "@Subscription" };
  for (const list of ["queries", "mutations", "subscriptions"] as const) {
    for (const it of entriesOf(target, list))
      yield read(roots[list], it.methodName, it.getReturnType, it.returnTypeOptions, it);
  }
  for (const param of entriesOf(target, "params")) {
    const it = param.kind === "custom" ? param.options.arg : param;
    if (it?.kind !== "arg" && it?.kind !== "args") continue;
    const decorator = it.kind === "arg" ? `@Arg(${JSON.stringify(it.name)})` : "@Args";
    yield read(decorator, param.methodName, it.getType, it.typeOptions, param);
  }
}

/** The `name` option that an input class gives a property. type-graphql ignores it there. */
export function ignoredNameOf(target: Class, property: string): string | undefined {
  for (const owner of lineageOf(target)) {
    const field = entriesOf(owner, "fields").find((it) => it.name === property);
    if (field) return field.schemaName === property ? undefined : field.schemaName;
  }
  return undefined;
}
