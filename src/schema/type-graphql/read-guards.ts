// Reads a class's guards: those that type-graphql applies, and all that are declared.
import type { Annotation, DirectiveText, DeclaredGuard } from "../../model/declarations";
import { decorationsOf } from "../../model/decorations";
import type { Class } from "../../common/classes";
import type { ResolverChain } from "../../model/user-resolvers";
import type { Store } from "./library";
import { staticMethodOf } from "./static-methods";
import { entriesOf } from "./store-index";

type GuardEntries = Pick<Store, "authorizedFields" | "middlewares">;

/** The guards of a member: its own roles or else the class's, and the middleware of both. */
export function readGuards(target: Class, property: string, own?: GuardEntries): ResolverChain {
  const isMine = (entry: { fieldName: string }): boolean => entry.fieldName === property;
  const authorized = (own?.authorizedFields ?? entriesOf(target, "authorizedFields")).find(isMine);
  const middlewares = (own?.middlewares ?? entriesOf(target, "middlewares")).filter(isMine);
  const ofClass = readClassGuards(target);
  return {
    roles: authorized?.roles ?? ofClass.roles,
    middlewares: [
      ...ofClass.middlewares,
      ...middlewares.toReversed().flatMap((it) => it.middlewares),
    ],
  };
}

/** A method's roles, and its own middleware without that of its class. */
export function readMethodGuards(target: Class, method: string, isStatic: boolean): ResolverChain {
  const own = isStatic ? staticMethodOf(target, method) : undefined;
  const { roles, middlewares } = readGuards(target, method, own);
  return { roles, middlewares: middlewares.slice(readClassGuards(target).middlewares.length) };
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
  if (!annotations.has(entry)) annotations.set(entry, { text: entry.directive.nameOrDefinition });
  return annotations.get(entry)!;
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
    ...entriesOf(target, "authorizedFields").map(({ fieldName, roles }) =>
      guard(fieldName, { roles }),
    ),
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
