import { isAbstract } from "../../model/declarations";
import { allFields } from "../field-sets";
import type { Rule } from "./rule";

export const keyFieldTypes: Rule = ({ fieldSets }, problems) => {
  for (const { element, use, label, selections } of fieldSets) {
    if (use.name !== "key") continue;
    for (const { member, target } of allFields(selections)) {
      if (!member || !target || !isAbstract(target)) continue;
      const message = `${label} selects ${member.coordinate}, whose type is the ${target.kind} ${target.name}. A key can hold only scalars, enums and object types.`;
      problems.report("KEY_FIELD_TYPE", element, message, use);
    }
  }
};
