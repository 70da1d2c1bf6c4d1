import { useOf } from "../../model/declarations";
import { directiveSpecs, places, type Place } from "../../model/directives";
import type { Application } from "../elements";
import { isArgsClass, kindsOfClass } from "../type-graphql/reader";
import type { Rule } from "./rule";

export const directivePlaces: Rule = ({ placement, applications }, problems) => {
  for (const [annotation, application] of placement.misplaced) {
    if (placement.placed.has(annotation) || suitsAnotherRole(application)) continue;
    const { use, element, place } = application;
    const { decorator, places: legal } = directiveSpecs[use.name];
    const here = place ? places[place].noun : "a directive";
    const message = `${decorator} cannot go on ${here}. It belongs on ${legal.map((it) => places[it].noun).join(", or ")}.`;
    problems.report("DIRECTIVE_MISPLACED", element, message, use);
  }
  for (const { use, element, type, place } of applications) {
    if (!type || !useOf(type, "interfaceObject")) continue;
    const { decorator, access } = directiveSpecs[use.name];
    if (use.name !== "override" && !(access && place === "object")) continue;
    const remedy = access
      ? "Put it on the fields instead."
      : "Federation cannot move a field to one.";
    const message = `${decorator} cannot go on an @InterfaceObject. ${remedy}`;
    problems.report("DIRECTIVE_MISPLACED", element, message, use);
  }
};

/** A class may be both an object type and an input type, of which this build uses only one. */
function suitsAnotherRole({ use, type, element, place }: Application): boolean {
  if (!type?.class || place === "argument") return false;
  const roles = kindsOfClass(type.class).map((kind): Place =>
    element === type ? kind : `${kind}Field`,
  );
  if (element !== type && isArgsClass(type.class)) roles.push("argument");
  return roles.some((role) => directiveSpecs[use.name].places.includes(role));
}
