import { lineageOf, type Class } from "../../../common/classes";
import type { Member } from "../../../model/declarations";
import { parametersOf } from "../../../model/user-resolvers";
import { kindsOfClass, readDeclaredGuards, argsClassesOf } from "../../type-graphql/reader";
import type { Rule } from "../rule";

/** `@Authorized` does nothing on an input. On a class that is an output too, it is about reading the field. */
export const inputGuards: Rule = ({ types }, problems) => {
  const check = (owners: readonly Class[], members: readonly Member[]): void => {
    for (const owner of owners) {
      if (kindsOfClass(owner).some((kind) => kind !== "input")) continue;
      for (const { roles, onClass, property, origin } of readDeclaredGuards(owner)) {
        for (const member of roles ? members : []) {
          if (!onClass && member.property !== property) continue;
          const message = `The @Authorized on ${origin} is not checked for an input, so anyone may set ${member.coordinate}. Check the caller in the resolver that takes it.`;
          problems.warn("GUARD_NOT_APPLIED", member, message);
        }
      }
    }
  };
  for (const type of types.values()) {
    const members = [...type.members.values()];
    if (type.kind === "input" && type.class) check(lineageOf(type.class), members);
    for (const { userResolver, args } of type.kind === "object" ? members : []) {
      for (const parameter of parametersOf(userResolver)) {
        if (parameter.kind !== "args") continue;
        const own = args.filter(({ name }) => parameter.names.includes(name));
        check(argsClassesOf(parameter.type()), own);
      }
    }
  }
};
