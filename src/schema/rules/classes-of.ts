import { lineageOf, type Class } from "../../common/classes";
import { parametersOf, type ArgumentsParameter } from "../../model/user-resolvers";
import type { Draft } from "../draft";

export function argsParametersOf({ fields }: Draft): ArgumentsParameter[] {
  return fields.flatMap((it) => parametersOf(it.userResolver)).filter((it) => it.kind === "args");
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
