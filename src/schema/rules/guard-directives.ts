import { distance } from "fastest-levenshtein";
import { lineageOf } from "../../common/classes";
import type { DirectiveText } from "../../model/declarations";
import { directiveSpecs, type DirectiveName } from "../../model/directives";
import type { Draft } from "../draft";
import { isKnownDirective } from "../print/print-sdl";
import type { Subject } from "../problems";
import { readWrittenDirectives } from "../type-graphql/reader";
import type { Rule } from "./rule";

/**
 * The compiler does not check a directive written as a string, so it may look like a guard and do
 * nothing.
 */
export const guardDirectives: Rule = (draft, problems) => {
  const { placement, config } = draft;
  for (const [annotation, { subject, isInherited }] of writtenDirectives(draft)) {
    const written = /\w+/.exec(annotation.text)?.[0] ?? "";
    const meant = misspelledGuard(written, draft);
    if (meant) {
      const message = `The directive @${written} is not defined, so it guards nothing. Did you mean "@${meant}"? If not, define it in the option \`directives\`.`;
      problems.report("DIRECTIVE_UNKNOWN", subject, message, annotation);
    } else if (!isKnownDirective(written, draft) && looksLikeGuard.test(annotation.text)) {
      const message = `The directive @${written} is not defined, so subgraft does not check it. Use @Authorized, @Authenticated, @RequiresScopes or @Policy. If your own code enforces it, define it in the option \`directives\`.`;
      problems.warn("GUARD_NOT_APPLIED", subject, message, annotation);
    }
    const name = config.sdlNames.read(written);
    if (!name || !directiveSpecs[name].access || isInherited) continue;
    if (placement.placed.has(annotation) || placement.misplaced.has(annotation)) continue;
    const message = `@Directive("@${written}") is on ${subject.coordinate}, which is neither a type nor a field in the schema, so it guards nothing. Move it to the type's class, or to each field or method.`;
    problems.report("DECORATOR_OUTSIDE_SCHEMA", subject, message);
  }
};

/** Matches by name or argument. It may be the user's own directive, so this is only a warning. */
const looksLikeGuard =
  /^\W*(authori[sz]ed?|scopes?|policy\w{1,2})\b|[(,]\s*(scopes|policies)\s*:\s*\[/i;

const guardNameVariants = new Map<string, DirectiveName>([
  ["authenticated", "authenticated"],
  ["requiresScopes", "requiresScopes"],
  ["policy", "policy"],
  ["policies", "policy"],
  ["requiresPolicy", "policy"],
  ["requiresPolicies", "policy"],
]);

/** The access directive that an undefined directive is a typo of. */
export function misspelledGuard(written: string, draft: Draft): DirectiveName | undefined {
  if (isKnownDirective(written, draft)) return undefined;
  const name = written.replace(/^federation__/, "").toLowerCase();
  for (const [variant, meant] of guardNameVariants) {
    // Names such as @isAuthenticated and @policyId belong to users' own directives.
    const maxEdits = variant === "policy" ? 1 : 2;
    if (name.startsWith(variant.slice(0, 5)) && distance(name, variant.toLowerCase()) <= maxEdits)
      return meant;
  }
  return undefined;
}

interface Written {
  readonly subject: Subject;
  /** It is on a base type or its field, which need not be in the schema. */
  readonly isInherited?: boolean;
}

function writtenDirectives({ elements, types, config }: Draft): Map<DirectiveText, Written> {
  const found = new Map<DirectiveText, Written>();
  const roots = [
    ...[...types.values()].flatMap((type) => type.class ?? []),
    ...(config.resolvers ?? []),
  ];
  for (const target of new Set(roots.flatMap(lineageOf))) {
    for (const { annotation, origin, isInherited } of readWrittenDirectives(target))
      found.set(annotation, { subject: { coordinate: origin }, isInherited });
  }
  for (const { element } of elements) {
    for (const annotation of element.annotations)
      if ("text" in annotation) found.set(annotation, { subject: element, isInherited: true });
  }
  return found;
}
