import { directiveSpecs, places, type Place } from "../../model/directives";
import { isNewer } from "../../model/versions";
import { versionNeeded } from "../draft";
import type { Rule } from "./rule";

export const directiveVersions: Rule = (
  { elements, version, config, schemaDefinition },
  problems,
) => {
  const tooNew = (what: string, needed: string): string =>
    `${what} needs Federation ${needed}, but the subgraph is pinned to ${version}. Set federation: "${needed}", or leave the option out.`;
  for (const schemaElement of elements) {
    for (const use of schemaElement.element.directives) {
      const needed = versionNeeded(use, schemaElement);
      // Federation 1 allowed a key on an interface, though it made no entity of it.
      if (!isNewer(needed.version, version) || (version === "1" && needed.because === "interface"))
        continue;
      const { because } = needed;
      const detail =
        because === undefined
          ? ""
          : because === schemaElement.place
            ? ` on ${places[because as Place].noun}`
            : ` with "${because}"`;
      problems.report(
        "DIRECTIVE_TOO_NEW",
        schemaElement.element,
        tooNew(directiveSpecs[use.name].decorator + detail, needed.version),
        use,
      );
    }
  }
  if (version === "1" && config.links?.length)
    problems.report("DIRECTIVE_TOO_NEW", schemaDefinition, tooNew("The option links", "2.0"));
  if (version === "1" && Object.keys(config.importAs ?? {}).length > 0)
    problems.report("DIRECTIVE_TOO_NEW", schemaDefinition, tooNew("The option importAs", "2.0"));
};
