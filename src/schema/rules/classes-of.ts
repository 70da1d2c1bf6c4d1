import { lineageOf, type Class } from "../../common/classes";
import type { ArgumentsParameter } from "../../model/user-resolvers";
import type { Draft } from "../draft";

export function argsParametersOf({ elements }: Draft): ArgumentsParameter[] {
  return elements.flatMap(({ element, member }) => {
    const parameters =
      element === member && member.userResolver?.kind !== "function"
        ? member.userResolver?.parameters
        : undefined;
    return parameters?.filter((it) => it.kind === "args") ?? [];
  });
}

/** The classes that a build reads decorators from, with their base classes. */
export function classesOf(draft: Draft): Class[] {
  const { types, config } = draft;
  const classes = [
    ...[...types.values()].map((type) => type.class),
    ...(config.resolvers ?? []),
    ...(config.types ?? []),
    ...argsParametersOf(draft).map((it) => it.type()),
  ];
  return [...new Set(classes.flatMap((it) => (typeof it === "function" ? lineageOf(it) : [])))];
}
