import type { Annotation, TypeDeclaration } from "../../model/declarations";
import type { DirectiveNames } from "../directive-names";

/**
 * A field that returns a result is as guarded and as cacheable as one that returns its first member.
 * Otherwise a mutation would run before the type's access directives are checked.
 */
export function addResultDirectives(
  types: Iterable<TypeDeclaration>,
  sdlNames: DirectiveNames,
): void {
  const isHint = (it: Annotation): boolean => sdlNames.nameOf(it) === "cacheControl";
  for (const { kind, members } of types) {
    for (const field of kind === "object" ? members.values() : []) {
      const { target } = field;
      const inherited = target?.errorClasses && target.related[0]?.annotations;
      if (!inherited) continue;
      field.annotations = [
        ...new Set([
          ...field.annotations,
          ...inherited.filter((it) => sdlNames.isAccessDirective(it)),
        ]),
      ];
      if (!target.annotations.some(isHint)) target.annotations.push(...inherited.filter(isHint));
    }
  }
}
