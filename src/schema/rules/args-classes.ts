import { parametersOf } from "../../model/user-resolvers";
import { argsClassesOf } from "../type-graphql/reader";
import type { Rule } from "./rule";

export const argsClasses: Rule = ({ fields }, problems) => {
  for (const field of fields) {
    for (const parameter of parametersOf(field.userResolver)) {
      if (parameter.kind !== "args" || argsClassesOf(parameter.type()).length > 0) continue;
      const message = `The type of the @Args parameter of ${field.origin} is not a class with @ArgsType(). Add that, or use @Arg.`;
      problems.report("TYPE_UNKNOWN", field, message);
    }
  }
};
