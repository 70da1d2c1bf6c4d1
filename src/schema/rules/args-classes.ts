import { argsClassesOf } from "../type-graphql/reader";
import type { Rule } from "./rule";

export const argsClasses: Rule = ({ elements }, problems) => {
  for (const { element, member } of elements) {
    if (element !== member || !member.userResolver || member.userResolver.kind === "function")
      continue;
    for (const parameter of member.userResolver.parameters) {
      if (parameter.kind !== "args" || argsClassesOf(parameter.type()).length > 0) continue;
      problems.report(
        "TYPE_UNKNOWN",
        member,
        `The type of the @Args parameter of ${member.origin} is not a class with @ArgsType(). Add that, or use @Arg.`,
      );
    }
  }
};
