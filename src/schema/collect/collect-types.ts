import { isSpecifiedDirective } from "graphql";
import type { Class } from "../../common/classes";
import { messageOf } from "../../common/command-errors";
import { assertSameGraphql } from "../../common/graphql-install";
import {
  isComposite,
  rootTypeNames,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import { descriptionOf } from "../../model/descriptions";
import { elementsOf } from "../elements";
import type { Problems } from "../problems";
import type { BuildConfig } from "../resolve-options";
import {
  implementationsOf,
  isResolverClass,
  readResolverClass,
  refreshIndex,
  registersImplementations,
  type Contribution,
  type TypeGraphql,
} from "../type-graphql/reader";
import { Connections } from "./connections";
import { decideGuards } from "./decide-guards";
import { checkMemberName, checkTypeName } from "./names";
import { readNativeDirective } from "./native-types";
import { nullableByDepthOf } from "./nullability";
import { TypeRegistry, describeUnknown, type Role } from "./type-registry";
import { addWrapperDirectives } from "./wrapper-directives";

export interface CollectedTypes {
  /** The schema's types and custom directives, by coordinate. */
  readonly types: ReadonlyMap<string, TypeDeclaration>;
  /** `types`, plus the base classes that they inherit from. */
  readonly declarations: readonly TypeDeclaration[];
  readonly contributions: readonly Contribution[];
}

/** Finds every type that the build's arguments reach, and nothing else. */
export function collectTypes(
  config: BuildConfig,
  library: TypeGraphql,
  problems: Problems,
): CollectedTypes {
  refreshIndex();
  return new TypeCollector(config, new TypeRegistry(config, library, problems), problems).collect();
}

class TypeCollector {
  private readonly types = new Map<string, TypeDeclaration>();
  private readonly seen = new Set<TypeDeclaration>();
  private readonly queue: TypeDeclaration[] = [];
  /** Returned or entity interfaces, whose implementations have yet to be collected. */
  private readonly openInterfaces = new Set<TypeDeclaration>();
  private readonly connections: Connections;

  constructor(
    private readonly config: BuildConfig,
    private readonly registry: TypeRegistry,
    private readonly problems: Problems,
  ) {
    this.connections = new Connections(registry, config.sdlNames, problems);
  }

  collect(): CollectedTypes {
    const { resolvers = [], types = [], orphanedTypes = [], directives = [] } = this.config;
    for (const description of types.map(descriptionOf))
      if (description) this.registry.describe(description);
    const contributions = [...new Set(resolvers)].flatMap((target) => this.readResolver(target));

    for (const root of rootTypeNames) {
      const type = this.registry.declare(root, "output")!;
      if (type.members.size > 0) this.include(type);
    }
    for (const { target, referenceResolvers } of contributions) {
      const type = this.registry.declare(target, "output");
      if (type && (referenceResolvers.length > 0 || this.hasKey(type))) this.include(type);
    }
    const listed = [...types, ...orphanedTypes, ...resolvers.filter((it) => !isResolverClass(it))];
    for (const reference of listed)
      this.includeListed(reference, orphanedTypes.includes(reference as never));
    for (const directive of directives) {
      if (isSpecifiedDirective(directive) || directive.name === "cacheControl") continue;
      assertSameGraphql(directive);
      this.include(readNativeDirective(directive));
    }
    this.drain();
    for (const type of this.openInterfaces) this.includeImplementations(type);
    for (const type of this.types.values()) this.keepInterfaces(type);
    decideGuards(this.types.values(), this.registry, this.config.sdlNames, this.problems);
    addWrapperDirectives([...this.types.values()], this.config.sdlNames);
    if (this.config.federation === "1") {
      for (const { element } of elementsOf(this.types.values()))
        element.annotations = element.annotations.filter((it) => !("isImplied" in it));
    }
    return { types: this.types, declarations: this.registry.all, contributions };
  }

  private readResolver(target: Class): Contribution[] {
    if (!isResolverClass(target)) return [];
    const contributions = readResolverClass(target, !this.config.disableInferringDefaultValues);
    return contributions.filter((contribution) => {
      if (this.registry.contribute(contribution)) return true;
      const [first] = [...contribution.fields, ...contribution.referenceResolvers];
      if (!first) return false;
      const remedy =
        contribution.target === undefined
          ? "write @Resolver(() => TheType)."
          : describeUnknown(contribution.target);
      const message = `${first.origin} has no object type to belong to: ${remedy}`;
      this.problems.report("TYPE_UNKNOWN", { coordinate: target.name, site: first.site }, message);
      return false;
    });
  }

  private includeListed(reference: unknown, inEveryRole: boolean): void {
    const output = this.registry.declare(reference, "output");
    const input = output && !inEveryRole ? undefined : this.registry.declare(reference, "input");
    for (const type of [output, input]) if (type) this.include(type);
    if (output || input) return;
    const coordinate = typeof reference === "function" ? reference.name : "schema";
    const remedy =
      typeof reference === "function" && isResolverClass(reference)
        ? "move the class to `resolvers`."
        : describeUnknown(reference);
    const message = `Something given to buildSubgraph is not a type: ${remedy}`;
    this.problems.report("TYPE_UNKNOWN", { coordinate }, message);
  }

  /** Returns false if the type's name is invalid or taken. */
  private include(type: TypeDeclaration): boolean {
    if (!this.seen.has(type)) {
      this.seen.add(type);
      if (checkTypeName(type, this.types.get(type.coordinate), this.problems)) {
        this.types.set(type.coordinate, type);
        this.queue.push(type);
      }
    }
    return this.types.get(type.coordinate) === type;
  }

  private drain(): void {
    for (let type; (type = this.queue.pop() ?? this.registry.changed.pop());) {
      if (this.types.get(type.coordinate) !== type) continue;
      if (type.kind === "interface" && this.hasKey(type)) this.openInterfaces.add(type);
      type.related = type.related.filter((related) => this.include(related));
      for (const member of type.members.values()) {
        member.coordinate =
          type.kind === "directive"
            ? `${type.coordinate}(${member.name}:)`
            : `${type.name}.${member.name}`;
        if (!checkMemberName(member, type, this.problems)) type.members.delete(member.name);
        else if (type.kind !== "enum") this.link(member, isComposite(type) ? "output" : "input");
        for (const arg of member.args) arg.coordinate = `${member.coordinate}(${arg.name}:)`;
        member.args = member.args.filter((arg) => checkMemberName(arg, type, this.problems));
        for (const arg of member.args) this.link(arg, "input");
      }
    }
  }

  private link(member: Member, role: Role): void {
    const fail = (detail: string): void => {
      const message = `${member.coordinate} has no ${role} type: ${detail}`;
      this.problems.report("TYPE_UNKNOWN", member, message);
    };
    member.target = undefined;
    member.nullableByDepth = [true];
    if (!member.type)
      return fail("give it one, as in @Field(() => String) or { type: () => String }.");
    try {
      let reference = member.type();
      let listDepth = 0;
      for (; Array.isArray(reference); listDepth++) reference = reference[0] as unknown;
      const { nullableByDefault = false } = this.config;
      member.nullableByDepth = nullableByDepthOf(member.nullable, listDepth, nullableByDefault);
      if (member.isPartial && !member.nullableByDepth[0]) {
        member.nullableByDepth = [true, ...member.nullableByDepth.slice(1)];
        if (role === "input") member.annotations.push({ name: "omittable", args: {} });
      }
      const isRequired = !member.nullableByDepth[0] && member.value === undefined;
      // GraphQL lets no required input be deprecated, and type-graphql inherits no deprecation.
      if (role === "input" && member.inherited && isRequired) member.deprecationReason = undefined;
      const target = this.registry.declare(reference, role);
      if (!target || !fits(target, role))
        return fail(target ? `${target.name} cannot be one.` : describeUnknown(reference));
      if (this.include(target)) member.target = target;
      if (role === "output") this.connections.addArguments(member, reference);
      if (member.target?.kind === "interface") this.openInterfaces.add(target);
    } catch (error) {
      fail(messageOf(error));
    }
  }

  /**
   * Restores a field's inherited type if its field resolver's type, often only inferred, breaks an
   * interface.
   */
  private keepInterfaces(type: TypeDeclaration): void {
    for (const field of type.members.values()) {
      if (!field.inheritedType) continue;
      const declared = type.related.flatMap((it) => it.members.get(field.name) ?? []);
      if (declared.every((it) => isSubtype(field, it))) continue;
      this.link(Object.assign(field, field.inheritedType), "output");
      this.drain();
    }
  }

  /**
   * type-graphql adds every class in the process that implements an interface in use. That would
   * bring in the entities of other subgraphs that share the interface, so once the build reaches one
   * implementation by itself, entities are left out, unless the interface's own key demands them.
   */
  private includeImplementations(implemented: TypeDeclaration): void {
    if (!implemented.class || !registersImplementations(implemented.class)) return;
    const classes = implementationsOf(implemented.class);
    const isInSchema = (type?: TypeDeclaration): boolean =>
      type !== undefined && this.seen.has(type);
    const takesEntities =
      this.hasKey(implemented) || !classes.some((target) => isInSchema(this.registry.find(target)));
    for (const target of classes) {
      const type = this.registry.declare(target, "output")!;
      if (!this.types.has(type.name) && (takesEntities || !this.hasKey(type))) this.include(type);
    }
    this.drain();
  }

  private hasKey(type: TypeDeclaration): boolean {
    return this.config.sdlNames.usesOn(type, "key").length > 0;
  }
}

function isSubtype({ target, nullableByDepth = [] }: Member, declared: Member): boolean {
  const wanted = declared.target;
  if (!target || !wanted) return true;
  const isMember = wanted.kind === "union" && wanted.related.includes(target);
  return (
    (target === wanted || target.related.includes(wanted) || isMember) &&
    nullableByDepth.length === declared.nullableByDepth!.length &&
    nullableByDepth.every((nullable, level) => !nullable || declared.nullableByDepth![level])
  );
}

function fits({ kind }: TypeDeclaration, role: Role): boolean {
  if (kind === "scalar" || kind === "enum") return true;
  return kind !== "directive" && (kind === "input") === (role === "input");
}
