import { didYouMean } from "../../common/suggestions";
import { isLinked } from "../assemble/links";
import { applicationsOf, type Rule } from "./rule";

export const composedDirectives: Rule = (draft, problems) => {
  const defined = [...draft.types.keys()].filter((coordinate) => coordinate.startsWith("@"));
  for (const { element, use } of applicationsOf(draft, "composeDirective")) {
    const name = String(use.args.name);
    const isDefined = defined.includes(name);
    if (isDefined && isLinked(name.slice(1), draft.config.links)) continue;
    const error = isDefined
      ? `no link imports. Add links: [{ url: "https://example.com/${name.slice(1)}/v1.0", import: ["${name}"] }], with a URL of your own.`
      : `is not defined.${didYouMean(name, defined) || " Define it in the option `directives`, or with describeDirective."}`;
    const message = `composeDirectives names ${name}, which ${error}`;
    problems.report("COMPOSE_DIRECTIVE_INVALID", element, message);
  }
};
