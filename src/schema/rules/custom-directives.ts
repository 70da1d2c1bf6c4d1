import { getArgumentValues } from "graphql";
import { directiveNames, directiveSpecs, places } from "../../model/directives";
import { didYouMean, nearest } from "../../common/suggestions";
import { messageOf } from "../../common/command-errors";
import { isKnownDirective } from "../print/print-sdl";
import { misspelledGuard } from "./guard-directives";
import type { SchemaRule } from "./rule";

export const customDirectives: SchemaRule = (draft, schema, problems) => {
  const federation = directiveNames.filter((name) => directiveSpecs[name].since);
  for (const { element, place } of draft.elements) {
    element.customDirectives.forEach((node, index) => {
      const name = node.name.value;
      const definition = schema.getDirective(name);
      if (!definition || !place) {
        if (misspelledGuard(name, draft)) return;
        // Short names are often similar by chance: @log is not a typo of @tag.
        const meant = isKnownDirective(name, draft) ? undefined : nearest(name, federation);
        if (
          meant === undefined ||
          meant.slice(0, 2) !== name.slice(0, 2).toLowerCase() ||
          Math.abs(meant.length - name.length) > 1
        )
          return;
        const message = `The directive @${name} is not defined. Did you mean "@${meant}"? If not, define it in the option \`directives\`.`;
        return problems.report("DIRECTIVE_UNKNOWN", element, message);
      }
      if (!definition.locations.includes(places[place].location)) {
        problems.report(
          "DIRECTIVE_MISPLACED",
          element,
          `@${name} cannot go on ${places[place].noun}. Its definition allows ${definition.locations.join(", ")}.`,
        );
      }
      if (
        !definition.isRepeatable &&
        element.customDirectives.findIndex((it) => it.name.value === name) < index
      ) {
        problems.report(
          "DIRECTIVE_REPEATED",
          element,
          `${element.coordinate} has @${name} twice. Keep one, or define it as repeatable.`,
        );
      }
      const names = definition.args.map((arg) => arg.name);
      for (const arg of node.arguments ?? []) {
        if (names.includes(arg.name.value)) continue;
        problems.report(
          "DIRECTIVE_INVALID",
          element,
          `@${name} has no argument "${arg.name.value}".${didYouMean(arg.name.value, names)}`,
        );
      }
      try {
        getArgumentValues(definition, node);
      } catch (error) {
        problems.report(
          "DIRECTIVE_INVALID",
          element,
          `@${name} does not fit its definition. ${messageOf(error)}`,
        );
      }
    });
  }
};
