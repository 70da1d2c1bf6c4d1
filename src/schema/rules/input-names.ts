import { ignoredNameOf } from "../type-graphql/reader";
import type { Rule } from "./rule";

/** Clients rely on the name that type-graphql printed, so the option cannot start to apply. */
export const inputNames: Rule = ({ types }, problems) => {
  for (const type of types.values()) {
    if (type.kind !== "input" || !type.class) continue;
    for (const field of type.members.values()) {
      const { name, property } = field;
      const wanted = name === property && ignoredNameOf(type.class, property);
      if (!wanted) continue;
      const message = `@Field({ name: "${wanted}" }) is ignored on an input, so clients must send "${name}". Rename the property, or add describeInput(${type.class.name}).field("${wanted}", { property: "${property}" }) to \`types\`.`;
      problems.warn("INPUT_NAME_IGNORED", field, message);
    }
  }
};
