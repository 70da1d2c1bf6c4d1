import { firstUndecoratedIndex, originOf } from "../../model/user-resolvers";
import type { Rule } from "./rule";

/** type-graphql passes the decorated parameters without gaps. Here each keeps its position. */
export const undecoratedParameters: Rule = ({ objectFields }, problems) => {
  for (const { field } of objectFields) {
    const index = firstUndecoratedIndex(field.userResolver);
    if (index === undefined) continue;
    const message = `${originOf(field)} has no decorator on parameter ${index + 1}, so it is undefined. type-graphql would pass it the value of the next decorated parameter. Decorate it, or remove it.`;
    problems.warn("PARAMETER_UNDECORATED", field, message);
  }
};
