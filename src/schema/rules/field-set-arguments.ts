import { getArgumentValues, type GraphQLObjectType } from "graphql";
import { messageOf } from "../../common/command-errors";
import { didYouMean } from "../../common/suggestions";
import type { SchemaRule } from "./rule";

export const fieldSetArguments: SchemaRule = ({ fieldSets }, schema, problems) => {
  for (const { element, use, label, fields } of fieldSets) {
    const report = (error: string): void =>
      problems.report("FIELD_SET_ARGUMENTS", element, `${label} ${error}`, use);
    for (const { node, parent, member } of fields) {
      if (!member) continue;
      const names = member.args.map((arg) => arg.name);
      if (use.name !== "requires" && names.length > 0) {
        report(
          `selects ${member.coordinate}, which has arguments. Only @Requires may select such a field.`,
        );
        continue;
      }
      for (const { name } of node.arguments ?? []) {
        if (!names.includes(name.value))
          report(
            `passes "${name.value}", which ${member.coordinate} does not take.${didYouMean(name.value, names)}`,
          );
      }
      try {
        const type = schema.getType(parent.name) as GraphQLObjectType;
        getArgumentValues(type.getFields()[member.name]!, node);
      } catch (error) {
        report(`does not fit the arguments of ${member.coordinate}. ${messageOf(error)}`);
      }
    }
  }
};
