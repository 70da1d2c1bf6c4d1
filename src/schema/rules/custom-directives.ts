import { getArgumentValues } from "graphql";
import { messageOf } from "../../common/command-errors";
import { didYouMean, nearest } from "../../common/suggestions";
import { directiveNames, directiveSpecs, places } from "../../model/directives";
import type { BuildErrorCode } from "../../model/problem-codes";
import type { Draft } from "../draft";
import { isKnownDirective } from "../print/print-sdl";
import { misspelledGuard } from "./guard-directives";
import type { SchemaRule } from "./rule";

const federation = directiveNames.filter((name) => directiveSpecs[name].since);

export const customDirectives: SchemaRule = (draft, schema, problems) => {
  for (const { element, place } of draft.elements) {
    for (const node of element.customDirectives) {
      const name = node.name.value;
      const report = (code: BuildErrorCode, text: string): void =>
        problems.report(code, element, text);
      const definition = schema.getDirective(name);
      if (!definition || !place) {
        const meant = misspelledDirective(name, draft);
        const message = `The directive @${name} is not defined. Did you mean "@${meant}"? If not, define it in the option \`directives\`.`;
        if (meant) report("DIRECTIVE_UNKNOWN", message);
        continue;
      }
      const { locations, isRepeatable, args } = definition;
      if (!locations.includes(places[place].location)) {
        const message = `@${name} cannot go on ${places[place].noun}. Its definition allows ${locations.join(", ")}.`;
        report("DIRECTIVE_MISPLACED", message);
      }
      if (!isRepeatable && element.customDirectives.find((it) => it.name.value === name) !== node) {
        const message = `${element.coordinate} has @${name} twice. Keep one, or define it as repeatable.`;
        report("DIRECTIVE_REPEATED", message);
      }
      const names = args.map((arg) => arg.name);
      for (const given of node.arguments?.map((arg) => arg.name.value) ?? []) {
        if (names.includes(given)) continue;
        report(
          "DIRECTIVE_INVALID",
          `@${name} has no argument "${given}".${didYouMean(given, names)}`,
        );
      }
      try {
        getArgumentValues(definition, node);
      } catch (error) {
        report("DIRECTIVE_INVALID", `@${name} does not fit its definition. ${messageOf(error)}`);
      }
    }
  }
};

/** The directive of federation that a name is a typo of. Another rule reports a misspelled guard. */
function misspelledDirective(name: string, draft: Draft): string | undefined {
  if (isKnownDirective(name, draft) || misspelledGuard(name, draft)) return undefined;
  const meant = nearest(name, federation);
  // Short names are often similar by chance: @log is not a typo of @tag.
  if (meant?.slice(0, 2) !== name.slice(0, 2).toLowerCase()) return undefined;
  return Math.abs(meant.length - name.length) <= 1 ? meant : undefined;
}
