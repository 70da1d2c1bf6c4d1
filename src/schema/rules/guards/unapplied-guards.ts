// Guards that are written where this build never runs them.
import { lineageOf, type Class } from "../../../common/classes";
import { useOf, type DeclaredGuard, type Member } from "../../../model/declarations";
import { guardsOf } from "../../../model/guards";
import {
  argsClassesOf,
  kindsOfClass,
  readDeclaredGuards,
  readUnlistedResolvers,
  resolvesFields,
} from "../../type-graphql/reader";
import type { Rule } from "../rule";

/**
 * type-graphql gives a field the `@Authorized` of a resolver class that it was not given. Here that
 * class may belong to another subgraph, so it changes nothing, and the field gets a warning.
 */
export const unlistedGuards: Rule = ({ config, types }, problems) => {
  const kindsOf = ({ roles, annotations }: DeclaredGuard): string[] => [
    ...(roles ? ["authorized"] : []),
    ...annotations
      .filter((it) => config.sdlNames.isAccessDirective(it))
      .map((it) => config.sdlNames.nameOf(it)!),
  ];
  const declaredGuardsOf = (target: Class): DeclaredGuard[] =>
    lineageOf(target)
      .flatMap(readDeclaredGuards)
      .filter((guard) => kindsOf(guard).length > 0);
  const unlisted = readUnlistedResolvers(
    config.resolvers ?? [],
    (target) => lineageOf(target).some(resolvesFields) && declaredGuardsOf(target).length > 0,
  );

  for (const type of unlisted.length > 0 ? types.values() : []) {
    if (type.kind !== "object") continue;
    const ancestry = new Set<unknown>(
      [type, ...type.related].flatMap((it) => (it.class ? lineageOf(it.class) : [])),
    );
    const served = [...type.members.values()].filter(
      (field) => (field.userResolver?.kind ?? "source") === "source" && !useOf(field, "external"),
    );
    for (const resolver of unlisted.filter(({ target }) => ancestry.has(target))) {
      for (const { name, property } of resolver.fields) {
        const guards = declaredGuardsOf(resolver.class).filter(
          (it) => it.onClass || it.property === property,
        );
        for (const field of served.filter((it) => it.name === name || it.property === property)) {
          const applied: string[] = guardsOf(field).map(({ kind }) => kind);
          const lost = guards.find((it) => kindsOf(it).some((kind) => !applied.includes(kind)));
          if (!lost) continue;
          const message = `The guard on ${lost.origin} does not apply to ${field.coordinate}, because ${resolver.class.name} is not in \`resolvers\`. List that class, or put the guard on the field itself.`;
          problems.warn("GUARD_NOT_APPLIED", field, message);
        }
      }
    }
  }
};

/** On a class that is an output too, `@Authorized` is about reading the field. */
export const inputGuards: Rule = ({ types }, problems) => {
  const check = (owners: readonly Class[], members: readonly Member[]): void => {
    for (const owner of owners) {
      if (kindsOfClass(owner).some((kind) => kind !== "input")) continue;
      for (const { roles, onClass, property, origin } of readDeclaredGuards(owner)) {
        for (const member of roles ? members : []) {
          if (!onClass && member.property !== property) continue;
          const message = `The @Authorized on ${origin} is not checked for an input, so anyone may set ${member.coordinate}. Check the caller in the resolver that takes it.`;
          problems.warn("GUARD_NOT_APPLIED", member, message);
        }
      }
    }
  };
  for (const type of types.values()) {
    const members = [...type.members.values()];
    if (type.kind === "input" && type.class) check(lineageOf(type.class), members);
    for (const { userResolver, args } of type.kind === "object" ? members : []) {
      for (const parameter of userResolver && userResolver.kind !== "function"
        ? userResolver.parameters
        : []) {
        if (parameter.kind !== "args") continue;
        const own = args.filter(({ name }) => parameter.names.includes(name));
        check(argsClassesOf(parameter.type()), own);
      }
    }
  }
};
