import { messageOf } from "../../common/command-errors";
import type { Member } from "../../model/declarations";
import { literalOf } from "../assemble/literals";
import type { Rule } from "./rule";

export const defaultValues: Rule = ({ elements }, problems) => {
  for (const { element, place } of elements) {
    const member = element as Member;
    if ((place !== "argument" && place !== "inputField") || member.value === undefined) continue;
    try {
      literalOf(member.value, member);
    } catch (error) {
      const message = `The default of ${member.coordinate} cannot be written in the schema: ${messageOf(error)}. Change the default or the type.`;
      problems.report("DEFAULT_VALUE_INVALID", member, message);
    }
  }
};
