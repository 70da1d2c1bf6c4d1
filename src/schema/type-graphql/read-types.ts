// Reads type-graphql's types into declarations: each class's own part, without what it inherits.
import type { Class } from "../../common/classes";
import {
  declareMember,
  declareType,
  membersByName,
  type TypeDeclaration,
  type TypeKind,
} from "../../model/declarations";
import type { UserFunction } from "../../model/user-resolvers";
import type { Store } from "./library";
import { asAnnotations } from "./read-guards";
import { readExtensions, readFields, readInputValues } from "./read-members";
import {
  entriesOf,
  positionOf,
  refreshIndex,
  registeredEnum,
  registeredUnion,
} from "./store-index";
import { tracedSite } from "./trace";

export type ClassKind = "object" | "interface" | "input";

const lists = { object: "objectTypes", interface: "interfaceTypes", input: "inputTypes" } as const;

/** The kinds of type that type-graphql's decorators have made of this class. */
export function kindsOfClass(target: Class): ClassKind[] {
  return (["object", "interface", "input"] as const).filter(
    (kind) => entriesOf(target, lists[kind]).length > 0,
  );
}

/** The name of a class's output type, or of a registered enum or union. */
export function registeredName(source: unknown): string | undefined {
  refreshIndex();
  if (typeof source !== "function")
    return (registeredUnion(source) ?? registeredEnum(source))?.name;
  const definitions = [...entriesOf(source, "interfaceTypes"), ...entriesOf(source, "objectTypes")];
  return definitions.at(-1)?.name ?? source.name;
}

export function registersImplementations(target: Class): boolean {
  return entriesOf(target, "interfaceTypes").at(-1)?.autoRegisteringDisabled === false;
}

export function interfacePositionOf(target: Class | undefined): number {
  return positionOf(target && entriesOf(target, "interfaceTypes").at(-1));
}

export function readClassType(
  target: Class,
  kind: ClassKind,
  inferDefaults: boolean,
): TypeDeclaration {
  const definition = entriesOf(target, lists[kind]).at(-1);
  const { interfaceClasses, resolveType } = (definition ?? {}) as Partial<
    Store["interfaceTypes"][number]
  >;
  const members =
    kind === "input"
      ? readInputValues(target, "input", inferDefaults)
      : readFields(target, inferDefaults);
  return declareType(kind, definition?.name ?? target.name, {
    class: target,
    origin: target.name,
    site: definition && tracedSite(definition),
    description: definition?.description,
    simple: definition?.simpleResolvers,
    extensions: readExtensions(target),
    annotations: asAnnotations(entriesOf(target, "classDirectives")),
    members: membersByName(members),
    relatedTypes: (interfaceClasses ?? []).map((implemented) => () => implemented),
    resolveType: kind === "interface" ? (resolveType as UserFunction | undefined) : undefined,
  });
}

export function registeredKind(source: unknown): TypeKind | undefined {
  if (registeredEnum(source)) return "enum";
  return registeredUnion(source) ? "union" : undefined;
}

/** Reads a TypeScript enum or a plain object of values, whether or not it is registered. */
export function readEnum(source: object): TypeDeclaration {
  const definition = registeredEnum(source);
  const config: Record<string, { description?: string; deprecationReason?: string } | undefined> =
    definition?.valuesConfig ?? {};
  // A numeric enum also maps each number back to its label.
  const values = Object.entries(source).filter(([name]) => Number.isNaN(Number.parseInt(name, 10)));
  const members = values.map(([name, value]) => {
    const { description, deprecationReason } = config[name] ?? {};
    return declareMember(name, { value, description, deprecationReason });
  });
  return declareType("enum", definition?.name ?? "", {
    site: definition && tracedSite(definition),
    description: definition?.description,
    members: membersByName(members),
  });
}

export function readUnion(source: unknown): TypeDeclaration {
  const definition = registeredUnion(source);
  return declareType("union", definition?.name ?? "", {
    site: definition && tracedSite(definition),
    description: definition?.description,
    relatedTypes: definition ? [definition.getClassTypes] : [],
    resolveType: definition?.resolveType as UserFunction | undefined,
  });
}
