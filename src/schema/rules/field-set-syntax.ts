import { Kind } from "graphql";
import { allSelections } from "../field-sets";
import type { Rule } from "./rule";

export const fieldSetSyntax: Rule = ({ fieldSets }, problems) => {
  for (const { element, use, label, syntaxError, selections } of fieldSets) {
    const report = (error: string): void =>
      problems.report("FIELD_SET_SYNTAX", element, `${label} ${error}`, use);
    if (syntaxError)
      report(
        `does not parse. ${syntaxError} Write field names with spaces between them, as in "sku variation { id }".`,
      );
    for (const { node } of allSelections(selections)) {
      if (node.kind === Kind.FRAGMENT_SPREAD)
        report(`spreads the fragment ${node.name.value}. Write "... on Type { field }" instead.`);
      if (node.kind === Kind.FIELD && node.alias)
        report(`has the alias "${node.alias.value}". Field sets take none; remove it.`);
      if (node.directives?.length)
        report(
          `holds the directive @${node.directives[0]!.name.value}. Field sets take none; remove it.`,
        );
    }
  }
};
