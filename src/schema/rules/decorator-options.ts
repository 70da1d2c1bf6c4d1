// Options that NestJS's decorators have, and type-graphql's of the same name ignore.
import { didYouMean } from "../../common/suggestions";
import { readWrittenOptions, sourceOfMapped } from "../type-graphql/reader";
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

export const decoratorOptions: Rule = (draft, problems) => {
  for (const target of classesOf(draft)) {
    for (const { decorator, property, options, type, site } of readWrittenOptions(target)) {
      const subject = {
        coordinate: `${(sourceOfMapped(target) ?? target).name}.${property}`,
        site,
      };
      const say = (text: string): string => `${decorator} on ${subject.coordinate} ${text}`;
      const refuse = (text: string): void => reportNestCheck(draft, problems, subject, say(text));
      const warn = (text: string): void => problems.warn("DECORATOR_IGNORED", subject, say(text));
      const filter = decorator === "@Subscription" && options.filter;
      if (typeof filter === "function" && filter.length > 1)
        refuse(
          "has a filter of several parameters, as in NestJS. Here it gets one: { payload, args, context }.",
        );
      // type-graphql spreads whatever is in the place of the options.
      if ("exceptionFactory" in options)
        refuse("is given a pipe, which never runs. Use @Validate.");
      else if ("0" in options) {
        // The field that it was to resolve would be served without it.
        const report = decorator === "@FieldResolver" ? refuse : warn;
        report('is given text, which it ignores. Write (() => Type, { name: "…" }).');
      } else {
        for (const [name, value] of Object.entries(options)) {
          if (known.includes(name) || value === undefined) continue;
          const text = `has no option "${name}".`;
          const [on, instead] = checks.get(name) ?? [];
          if (on?.test(decorator) && [value].flat().some(Boolean)) refuse(`${text} ${instead}`);
          else if (name !== "type" || !decorator.startsWith("@Arg"))
            warn(text + didYouMean(name, known));
          else {
            const [wanted, actual] = [nameOf(value), nameOf(type)];
            const remedy = `Pass () => ${wanted} as an argument, before the options.`;
            if (wanted === actual) warn(`${text} ${remedy}`);
            else
              problems.report(
                "TYPE_OPTION_IGNORED",
                subject,
                say(`${text} Its type is therefore ${actual}. ${remedy}`),
              );
          }
        }
      }
    }
  }
};

function nameOf(thunk: unknown): string {
  const name = (type: unknown): string =>
    Array.isArray(type)
      ? `[${name(type[0])}]`
      : type === Number
        ? "Float"
        : String((type as { name?: unknown }).name ?? "TheType");
  try {
    return name((thunk as () => unknown)());
  } catch {
    return "TheType";
  }
}
