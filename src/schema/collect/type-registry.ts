import { GraphQLBoolean, GraphQLFloat, GraphQLString, isScalarType } from "graphql";
import { lineageOf, type Class } from "../../common/classes";
import { messageOf } from "../../common/command-errors";
import { assertSameGraphql } from "../../common/graphql-install";
import { getOrAdd } from "../../common/maps";
import {
  declareType,
  rootTypeNames,
  type TypeDeclaration,
  type TypeKind,
} from "../../model/declarations";
import { decorationsOf } from "../../model/decorations";
import { descriptionOf, type Description } from "../../model/descriptions";
import { inheritValidators } from "../../model/validators";
import type { Problems } from "../problems";
import type { BuildConfig } from "../resolve-options";
import {
  kindsOfClass,
  readClassType,
  readEnum,
  readReferenceResolvers,
  readUnion,
  registeredKind,
  type ClassKind,
  type Contribution,
  type TypeGraphql,
} from "../type-graphql/reader";
import { inherit } from "./inheritance";
import { addDescription } from "./merge";
import { readGivenType } from "./native-types";
import { addContributions } from "./resolver-fields";

export type Role = "input" | "output";

/** The descriptors and resolver classes that add to a type, and its declaration once it is built. */
interface PendingType {
  readonly descriptions: Description[];
  readonly contributions: Contribution[];
  type?: TypeDeclaration;
}

/** Resolves type references to declarations. Each is built once, from all that adds to it. */
export class TypeRegistry {
  private readonly pendingTypes = new Map<unknown, Map<TypeKind, PendingType>>();
  private readonly known = new Set<Description>();
  private readonly scalars: Map<unknown, unknown>;
  /** Declarations that a descriptor added to after they had been handed out. */
  readonly changed: TypeDeclaration[] = [];
  /** Every declaration made, including those of base classes that are not in the schema. */
  readonly all: TypeDeclaration[] = [];

  constructor(
    private readonly config: BuildConfig,
    library: TypeGraphql,
    private readonly problems: Problems,
  ) {
    this.scalars = new Map<unknown, unknown>([
      [String, GraphQLString],
      [Boolean, GraphQLBoolean],
      [Number, GraphQLFloat],
      [Date, library.GraphQLISODateTime],
      ...(config.scalarsMap ?? []).toReversed().map(({ type, scalar }) => [type, scalar] as const),
    ]);
  }

  describe(description: Description): void {
    if (this.known.has(description)) return;
    this.known.add(description);
    const pending = this.pendingType(this.sourceOf(description), description.type.kind);
    pending.descriptions.push(description);
    if (!pending.type) return;
    addDescription(pending.type, description, this.problems);
    this.changed.push(pending.type);
  }

  /** Returns false if the contribution's target is not an object type or interface. */
  contribute(contribution: Contribution): boolean {
    const [source, kind] = this.identify(contribution.target, "output");
    if (kind !== "object" && kind !== "interface") return false;
    // A class may be both.
    const kinds = typeof source === "function" ? kindsOfClass(source) : [];
    for (const each of new Set([kind, ...kinds]))
      if (each !== "input") this.pendingType(source, each).contributions.push(contribution);
    return true;
  }

  /** `preferred` chooses where a class is both an object type and an interface. */
  declare(reference: unknown, role: Role, preferred?: TypeKind): TypeDeclaration | undefined {
    const [source, kind] = this.identify(reference, role, preferred);
    return kind && (this.pendingType(source, kind).type ?? this.make(source, kind));
  }

  /** The declaration of a reference, if it has been built already. */
  find(reference: unknown): TypeDeclaration | undefined {
    const [source, kind] = this.identify(reference, "output");
    return kind && this.pendingType(source, kind).type;
  }

  /** The object type and the interface that have been made of a class. */
  findOutputs(target: Class): TypeDeclaration[] {
    const byKind = this.pendingTypes.get(target);
    return (["object", "interface"] as const).flatMap((kind) => byKind?.get(kind)?.type ?? []);
  }

  private sourceOf({ source, type }: Description): unknown {
    return this.scalars.get(source) ?? source ?? type.name;
  }

  private identify(
    reference: unknown,
    role: Role,
    preferred: TypeKind = "object",
  ): [source: unknown, kind: TypeKind | undefined] {
    const description = descriptionOf(reference);
    if (description) {
      this.describe(description);
      return [this.sourceOf(description), description.type.kind];
    }
    const source = this.scalars.get(reference) ?? reference;
    assertSameGraphql(source);
    if (isScalarType(source)) return [source, "scalar"];
    if (typeof source === "string")
      return [source, rootTypeNames.includes(source) ? "object" : undefined];
    const kinds = [...(this.pendingTypes.get(source)?.keys() ?? [])];
    if (typeof source === "function") kinds.push(...kindsOfClass(source));
    if (role === "output" && kinds.includes(preferred)) return [source, preferred];
    const matching = kinds.find(
      (kind) => kind === "enum" || (kind === "input") === (role === "input"),
    );
    return [source, matching ?? registeredKind(source) ?? readGivenType(source)?.kind];
  }

  private pendingType(source: unknown, kind: TypeKind): PendingType {
    const byKind = getOrAdd(this.pendingTypes, source, () => new Map());
    return getOrAdd(byKind, kind, () => ({ descriptions: [], contributions: [] }));
  }

  private make(source: unknown, kind: TypeKind): TypeDeclaration {
    const pending = this.pendingType(source, kind);
    const type = (pending.type = this.read(source, kind));
    this.all.push(type);
    // These count as the type's own, so they have to be there before it inherits.
    type.relatedTypes.push(...pending.descriptions.flatMap((it) => it.type.relatedTypes));
    type.annotations.push(...pending.descriptions.flatMap((it) => it.type.annotations));
    if (kind === "union") type.related = this.relatedTo(type, "object");
    else this.assemble(type, pending.contributions);
    for (const description of [...pending.descriptions])
      addDescription(type, description, this.problems);
    type.coordinate = kind === "directive" ? `@${type.name}` : type.name;
    return type;
  }

  private read(source: unknown, kind: TypeKind): TypeDeclaration {
    if (typeof source === "string") return declareType(kind, source);
    if (typeof source === "function") {
      return readClassType(source, kind as ClassKind, !this.config.disableInferringDefaultValues);
    }
    return (
      readGivenType(source) ?? (kind === "union" ? readUnion(source) : readEnum(source as object))
    );
  }

  private assemble(type: TypeDeclaration, contributions: readonly Contribution[]): void {
    const lineage = type.class ? lineageOf(type.class) : [];
    const nearestType = lineage.findIndex((owner, depth) => depth > 0 && this.isType(owner));
    // Decorators on a base class that is no type of its own count as the class's own.
    const owners = nearestType < 0 ? lineage : lineage.slice(0, nearestType);
    const decorations = owners.flatMap((owner) => decorationsOf(owner).directives);
    type.annotations.unshift(...decorations.filter((it) => it.property === undefined));

    // As in type-graphql, fields come from the direct base class only, and only if that is a type.
    const role = type.kind === "input" ? "input" : "output";
    const base = nearestType === 1 ? this.declare(lineage[1], role, type.kind) : undefined;
    const inherits = type.kind !== "interface" || base?.kind === "interface";
    inherit(type, inherits ? base : undefined, this.relatedTo(type, "interface"), this.config);
    if (role === "output") addForeignKeys(type, owners);
    addContributions(type, contributions, this.problems);
    if (type.class && type.kind !== "input")
      type.referenceResolvers.push(...readReferenceResolvers(type.class, "entity"));

    for (const decoration of decorations) {
      if (decoration.isStatic || decoration.parameterIndex !== undefined) continue;
      for (const { property, annotations } of type.members.values()) {
        if (property === decoration.property && !annotations.includes(decoration))
          annotations.unshift(decoration);
      }
    }
    for (const member of role === "input" ? type.members.values() : [])
      inheritValidators(member, base?.members.get(member.name));
  }

  private isType(target: Class): boolean {
    return kindsOfClass(target).length > 0 || this.pendingTypes.has(target);
  }

  private relatedTo(type: TypeDeclaration, kind: "object" | "interface"): TypeDeclaration[] {
    const relation = kind === "object" ? "has a member" : "implements something";
    const fail = (detail: string): [] => {
      const message = `${type.name} ${relation} that is not an ${kind} type: ${detail}`;
      this.problems.report("TYPE_UNKNOWN", type, message);
      return [];
    };
    const references = type.relatedTypes.flatMap((thunk) => {
      try {
        return [thunk()].flat();
      } catch (error) {
        return fail(messageOf(error));
      }
    });
    const related = references.flatMap((reference) => {
      const found = this.declare(reference, "output", kind);
      return found?.kind === kind ? found : fail(describeUnknown(reference));
    });
    return [...new Set(related)];
  }
}

function addForeignKeys(type: TypeDeclaration, owners: readonly Class[]): void {
  for (const foreignKey of owners.toReversed().flatMap((it) => decorationsOf(it).foreignKeys)) {
    for (const member of type.members.values()) {
      if (foreignKey.isStatic || member.property !== foreignKey.property) continue;
      member.foreignKey = foreignKey;
      if (member.inherited) member.userResolver = undefined;
    }
  }
}

/** Explains why a reference is not a usable type, and how to fix it. */
export function describeUnknown(reference: unknown): string {
  if (reference === undefined) {
    return "it is undefined. Two files that import each other must refer to each other's classes inside a thunk, as in @Field(() => Other).";
  }
  if (typeof reference === "function") {
    return `the class ${reference.name} needs the matching one of @ObjectType, @InterfaceType and @InputType, or a descriptor in \`types\`.`;
  }
  return "use a decorated class, a descriptor, a scalar, or an enum that was given to registerEnumType or describeEnum.";
}
