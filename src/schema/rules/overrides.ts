import { applicationsOf, type Rule } from "./rule";

const validLabel = /^([A-Za-z][\w\-:./]*|percent\((\d{1,2}(\.\d{1,8})?|100)\))$/;

export const overrides: Rule = (draft, problems) => {
  for (const { element, use } of applicationsOf(draft, "override")) {
    const { from, label } = use.args as { from: string; label?: string };
    if (from === draft.config.name) {
      const message = `@Override names this subgraph, "${from}". Name the one that the field moves away from.`;
      problems.report("OVERRIDE_FROM_SELF", element, message, use);
    }
    if (label !== undefined && !validLabel.test(label)) {
      const message = `${JSON.stringify(label)} is not a label for @Override. Write "percent(25)", with a number from 0 to 100, or a name that starts with a letter and goes on with letters, digits and _ - : . /`;
      problems.report("OVERRIDE_LABEL_INVALID", element, message, use);
    }
  }
};
