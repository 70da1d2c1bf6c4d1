// Reads the directives that a class has as text, wherever on the class they are.
import type { Class } from "../../common/classes";
import type { DirectiveText } from "../../model/declarations";
import { decorationsOf } from "../../model/decorations";
import { annotationOf } from "./read-guards";
import { kindsOfClass } from "./read-types";
import { staticMethodOf } from "./static-methods";
import { entriesOf } from "./store-index";

export interface WrittenDirective {
  readonly annotation: DirectiveText;
  /** The class, or its member. */
  readonly origin: string;
  /** It is on a type or a field, so a subclass inherits it. */
  readonly isInherited: boolean;
}

export function readWrittenDirectives(target: Class): WrittenDirective[] {
  const onMembers = [
    ...entriesOf(target, "fieldDirectives"),
    ...entriesOf(target, "argumentDirectives"),
    ...decorationsOf(target).referenceResolvers.flatMap(({ isStatic, property }) =>
      isStatic ? (staticMethodOf(target, property)?.fieldDirectives ?? []) : [],
    ),
  ];
  return [
    ...entriesOf(target, "classDirectives").map((entry) => ({
      annotation: annotationOf(entry),
      origin: target.name,
      isInherited: kindsOfClass(target).length > 0,
    })),
    ...onMembers.map((entry) => ({
      annotation: annotationOf(entry),
      origin: `${target.name}.${entry.fieldName}`,
      isInherited:
        entry.target === target &&
        !("parameterIndex" in entry) &&
        entriesOf(target, "fields").some((it) => it.name === entry.fieldName),
    })),
  ];
}
