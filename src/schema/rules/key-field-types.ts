import { isAbstract } from "../../model/declarations";
import type { Rule } from "./rule";

export const keyFieldTypes: Rule = ({ fieldSets }, problems) => {
  for (const { element, use, label, fields } of fieldSets) {
    if (use.name !== "key") continue;
    for (const { member, target } of fields) {
      if (!member || !target || !isAbstract(target)) continue;
      const message = `${label} selects ${member.coordinate}, whose type is the ${target.kind} ${target.name}. A key can hold only scalars, enums and object types.`;
      problems.report("KEY_FIELD_TYPE", element, message, use);
    }
  }
};
