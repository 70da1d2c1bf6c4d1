import { directiveSpecs, places } from "../../model/directives";
import { isNewer } from "../../model/versions";
import { versionNeeded } from "../draft";
import type { Rule } from "./rule";

export const directiveVersions: Rule = (draft, problems) => {
  const { applications, version, config, schemaDefinition } = draft;
  const tooNew = (what: string, needed: string): string =>
    `${what} needs Federation ${needed}, but the subgraph is pinned to ${version}. Set federation: "${needed}", or leave the option out.`;
  for (const application of applications) {
    const { use, element, place } = application;
    const { version: needed, because } = versionNeeded(application);
    // Federation 1 allowed a key on an interface, though it made no entity of it.
    if (!isNewer(needed, version) || (version === "1" && because === "interface")) continue;
    let what = directiveSpecs[use.name].decorator;
    if (because) what += because === place ? ` on ${places[place].noun}` : ` with "${because}"`;
    problems.report("DIRECTIVE_TOO_NEW", element, tooNew(what, needed), use);
  }
  if (version === "1" && config.links?.length)
    problems.report("DIRECTIVE_TOO_NEW", schemaDefinition, tooNew("The option links", "2.0"));
  if (version === "1" && Object.keys(config.importAs ?? {}).length > 0)
    problems.report("DIRECTIVE_TOO_NEW", schemaDefinition, tooNew("The option importAs", "2.0"));
};
