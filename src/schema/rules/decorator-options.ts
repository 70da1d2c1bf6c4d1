// Options that NestJS's decorators have, and type-graphql's of the same name ignore.
import { didYouMean } from "../../common/suggestions";
import { readWrittenOptions, sourceOfMapped, type WrittenOptions } from "../type-graphql/reader";
import { classesOf } from "./classes-of";
import { reportNestCheck } from "./nestjs/report";
import type { Rule } from "./rule";

// `batch` has a warning of its own, and type-graphql itself adds the two about arrays.
const known =
  "nullable defaultValue description deprecationReason name complexity simple validate validateFn topics topicId filter subscribe batch array arrayDepth".split(
    " ",
  );

/** Each counts only where NestJS has it, as an ORM's decorator may share the object with @Field. */
const checks = new Map<string, [on: RegExp, remedy: string]>([
  ["middleware", [/^@Field/, "Use @UseMiddleware."]],
  ["resolve", [/^@Sub/, "Return the value from the method, which gets the event by @Root."]],
  ["pipes", [/^@Arg/, "Use @Validate."]],
  ["schema", [/^@Arg/, "Use @Validate."]],
]);

type Verdict = [kind: "refuse" | "warn" | "wrong type", text: string];

export const decoratorOptions: Rule = (draft, problems) => {
  for (const target of classesOf(draft)) {
    for (const written of readWrittenOptions(target)) {
      for (const [kind, text] of judge(written)) {
        const coordinate = `${(sourceOfMapped(target) ?? target).name}.${written.property}`;
        const subject = { coordinate, site: written.site };
        const message = `${written.decorator} on ${coordinate} ${text}`;
        if (kind === "refuse") reportNestCheck(draft, problems, subject, message);
        else if (kind === "warn") problems.warn("DECORATOR_IGNORED", subject, message);
        else problems.report("TYPE_OPTION_IGNORED", subject, message);
      }
    }
  }
};

function* judge({ decorator, options, type }: WrittenOptions): Iterable<Verdict> {
  const filter = decorator === "@Subscription" && options.filter;
  if (typeof filter === "function" && filter.length > 1) {
    const text =
      "has a filter of several parameters, as in NestJS. Here it gets one: { payload, args, context }.";
    yield ["refuse", text];
  }
  // type-graphql spreads whatever is in the place of the options.
  if ("exceptionFactory" in options)
    return yield ["refuse", "is given a pipe, which never runs. Use @Validate."];
  if ("0" in options) {
    // The field that it was to resolve would be served without it.
    const kind = decorator === "@FieldResolver" ? "refuse" : "warn";
    return yield [kind, 'is given text, which it ignores. Write (() => Type, { name: "…" }).'];
  }
  for (const [name, value] of Object.entries(options)) {
    if (known.includes(name) || value === undefined) continue;
    const text = `has no option "${name}".`;
    const [on, instead] = checks.get(name) ?? [];
    if (on?.test(decorator) && [value].flat().some(Boolean)) yield ["refuse", `${text} ${instead}`];
    else if (name === "type" && decorator.startsWith("@Arg")) {
      const [wanted, actual] = [nameOf(value), nameOf(type)];
      const remedy = `Pass () => ${wanted} as an argument, before the options.`;
      if (wanted === actual) yield ["warn", `${text} ${remedy}`];
      else yield ["wrong type", `${text} Its type is therefore ${actual}. ${remedy}`];
    } else yield ["warn", text + didYouMean(name, known)];
  }
}

function nameOf(thunk: unknown): string {
  const name = (type: unknown): string => {
    if (Array.isArray(type)) return `[${name(type[0])}]`;
    return type === Number ? "Float" : String((type as { name?: unknown }).name ?? "TheType");
  };
  try {
    return name((thunk as () => unknown)());
  } catch {
    return "TheType";
  }
}
