import { useOf, type DirectiveUse } from "../../model/declarations";
import { directiveSpecs, places, type Place } from "../../model/directives";
import type { SchemaElement } from "../elements";
import { isArgsClass, kindsOfClass } from "../type-graphql/reader";
import type { Rule } from "./rule";

export const directivePlaces: Rule = ({ placement, elements }, problems) => {
  for (const [annotation, { schemaElement, use }] of placement.misplaced) {
    if (placement.placed.has(annotation) || suitsAnotherRole(use, schemaElement)) continue;
    const { decorator, places: legal } = directiveSpecs[use.name];
    const here = schemaElement.place ? places[schemaElement.place].noun : "a directive";
    const message = `${decorator} cannot go on ${here}. It belongs on ${legal.map((place) => places[place].noun).join(", or ")}.`;
    problems.report("DIRECTIVE_MISPLACED", schemaElement.element, message, use);
  }
  for (const { element, type, place } of elements) {
    if (!type || !useOf(type, "interfaceObject")) continue;
    for (const use of element.directives) {
      const { decorator, access } = directiveSpecs[use.name];
      if (use.name !== "override" && !(access && place === "object")) continue;
      const remedy = access
        ? "Put it on the fields instead."
        : "Federation cannot move a field to one.";
      problems.report(
        "DIRECTIVE_MISPLACED",
        element,
        `${decorator} cannot go on an @InterfaceObject. ${remedy}`,
        use,
      );
    }
  }
};

/** A class may be both an object type and an input type, of which this build uses only one. */
function suitsAnotherRole(use: DirectiveUse, { type, element, place }: SchemaElement): boolean {
  if (!type?.class || place === "argument") return false;
  const roles = kindsOfClass(type.class).map((kind): Place =>
    element === type ? kind : `${kind}Field`,
  );
  if (element !== type && isArgsClass(type.class)) roles.push("argument");
  return roles.some((role) => directiveSpecs[use.name].places.includes(role));
}
