// Reads a class's guards: those that type-graphql applies, and all that are declared.
import type { Class } from "../../common/classes";
import { getOrAdd } from "../../common/maps";
import type { Annotation, DirectiveText, DeclaredGuard } from "../../model/declarations";
import { decorationsOf } from "../../model/decorations";
import type { ResolverChain } from "../../model/user-resolvers";
import { staticMethodOf } from "./static-methods";
import { entriesOf } from "./store-index";

/** The guards of a member: its own roles or else the class's, and the middleware of both. */
export function readGuards(target: Class, property: string, isStatic = false): ResolverChain {
  const { roles, middlewares } = readMethodGuards(target, property, isStatic);
  return { roles, middlewares: [...readClassGuards(target).middlewares, ...middlewares] };
}

/** A member's roles, and its own middleware without that of its class. */
export function readMethodGuards(target: Class, name: string, isStatic: boolean): ResolverChain {
  const own = isStatic ? staticMethodOf(target, name) : undefined;
  const isMine = (entry: { fieldName: string }): boolean => entry.fieldName === name;
  const authorized = (own?.authorizedFields ?? entriesOf(target, "authorizedFields")).find(isMine);
  const middlewares = (own?.middlewares ?? entriesOf(target, "middlewares")).filter(isMine);
  return {
    roles: authorized?.roles ?? readClassGuards(target).roles,
    middlewares: middlewares.toReversed().flatMap((it) => it.middlewares),
  };
}

export function readClassGuards(target: Class): ResolverChain {
  return {
    roles: entriesOf(target, "authorizedResolver")[0]?.roles,
    middlewares: entriesOf(target, "resolverMiddlewares")
      .toReversed()
      .flatMap((it) => it.middlewares),
  };
}

type DirectiveEntry = { readonly directive: { readonly nameOrDefinition: string } };

const annotations = new WeakMap<DirectiveEntry, DirectiveText>();

/**
 * The same entry always returns the same annotation, so that a build can track where it was
 * applied.
 */
export function annotationOf(entry: DirectiveEntry): DirectiveText {
  return getOrAdd(annotations, entry, () => ({ text: entry.directive.nameOrDefinition }));
}

export function asAnnotations(entries: readonly DirectiveEntry[]): Annotation[] {
  // Decorators run from the bottom up.
  return entries.map(annotationOf).reverse();
}

/** One entry for each decorator on the class or its members that may be a guard. */
export function readDeclaredGuards(target: Class): DeclaredGuard[] {
  const guard = (property: string | undefined, parts: Partial<DeclaredGuard>): DeclaredGuard => ({
    origin: property === undefined ? target.name : `${target.name}.${property}`,
    property,
    names: entriesOf(target, "fields").flatMap((it) => (it.name === property ? it.schemaName : [])),
    owner: target,
    onClass: property === undefined,
    middlewares: [],
    annotations: [],
    ...parts,
  });
  return [
    ...entriesOf(target, "authorizedResolver").map(({ roles }) => guard(undefined, { roles })),
    ...entriesOf(target, "authorizedFields").map((it) => guard(it.fieldName, { roles: it.roles })),
    ...entriesOf(target, "middlewares").map(({ fieldName, middlewares }) =>
      guard(fieldName, { middlewares }),
    ),
    ...entriesOf(target, "classDirectives").map((entry) =>
      guard(undefined, { annotations: [annotationOf(entry)] }),
    ),
    ...entriesOf(target, "fieldDirectives").map((entry) =>
      guard(entry.fieldName, { annotations: [annotationOf(entry)] }),
    ),
    ...decorationsOf(target)
      .directives.filter((it) => !it.isStatic && it.parameterIndex === undefined)
      .map((it) => guard(it.property, { annotations: [it] })),
  ];
}
