import { didYouMean } from "../../common/suggestions";
import { memberByProperty } from "../../model/declarations";
import type { Rule } from "./rule";

const codes = {
  key: "KEY_FIELD_UNKNOWN",
  requires: "REQUIRES_FIELD_UNKNOWN",
  provides: "PROVIDES_FIELD_UNKNOWN",
} as const;

export const fieldSetFields: Rule = ({ fieldSets }, problems) => {
  for (const { element, use, label, fields } of fieldSets) {
    for (const { node, parent, member } of fields) {
      const name = node.name.value;
      if (member || name === "__typename") continue;
      const renamed = memberByProperty(parent, name);
      const remedy = renamed
        ? ` A string uses the schema's names. Did you mean "${renamed.name}"?`
        : didYouMean(name, parent.members.keys()) ||
          ` Declare it with @Field, or choose from: ${[...parent.members.keys()].slice(0, 12).join(", ")}.`;
      const message = `${label} names the field "${name}", which ${parent.name} does not have.${remedy}`;
      problems.report(codes[use.name as keyof typeof codes], element, message, use);
    }
  }
};
