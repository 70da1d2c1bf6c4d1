import { captureCallSite } from "../common/call-site";
import { declareType, type TypeDeclaration, type TypeKind } from "../model/declarations";
import {
  attachDescription,
  descriptionOf,
  type described,
  type Description,
} from "../model/descriptions";
import type { ExtendsOptions, Requirements } from "../model/directive-options";
import type { DirectiveName } from "../model/directives";
import { isObject, kindOf } from "../common/instances";
import {
  assertNoArguments,
  assertDeclarationOptions,
  assertOptionsObject,
  assertPropertyPaths,
} from "../model/declaration-options";

export interface DescriptorOptions {
  /** The name in the schema. By default it is the one that the described thing already has. */
  readonly name?: string;
  /** The description in the schema. By default it is the one that the described thing already has. */
  readonly description?: string;
}

/**
 * A type, or additions to one, for the `types` of a build. It affects only builds that reach it.
 * Every method changes the descriptor and returns it.
 */
export abstract class Descriptor<Value = unknown> {
  /** Carries the described TypeScript type, and does not exist at run time. */
  declare readonly [described]?: Value;

  /** Adds a custom directive, written as SDL. */
  directive(text: string): this {
    declarationOf(this).annotations.push({ text, site: captureCallSite() });
    return this;
  }

  /** As `@Inaccessible`. */
  inaccessible(...none: []): this {
    return applyFlag(this, "inaccessible", none);
  }

  /** As `@Tag`. */
  tag(name: string): this {
    return annotate(this, "tag", { name });
  }
}

/** The descriptors of the kinds of type that access directives and `@cost` can go on. */
export abstract class GuardableDescriptor<Value = unknown> extends Descriptor<Value> {
  /** As `@Authenticated`. */
  authenticated(...none: []): this {
    return applyFlag(this, "authenticated", none);
  }

  /** As `@RequiresScopes`. */
  requiresScopes(scopes: Requirements): this {
    return annotate(this, "requiresScopes", { scopes });
  }

  /** As `@Policy`. */
  policy(policies: Requirements): this {
    return annotate(this, "policy", { policies });
  }

  /** As `@Cost`. */
  cost(weight: number): this {
    return annotate(this, "cost", { weight });
  }
}

const sources = {
  object: ["a class", "function"],
  interface: ["a class", "function"],
  input: ["a class", "function"],
  enum: ["an enum", "object"],
  union: ["what createUnionType returned", "symbol"],
  scalar: ["a GraphQLScalarType", "object"],
  directive: ["nothing else", "string"],
} as const;

/** Attaches an empty description to a new descriptor. `subject` is a name, or what is described. */
export function initDescriptor<Self extends object>(
  descriptor: Self,
  kind: TypeKind,
  subject: unknown,
  options: DescriptorOptions,
  otherOptions: readonly string[] = [],
): Self {
  const caller = `describe${kind[0]!.toUpperCase()}${kind.slice(1)}`;
  const [noun, sourceType] = sources[kind];
  if (
    typeof subject !== "string" &&
    (typeof subject !== sourceType || (sourceType === "object" && !isObject(subject)))
  ) {
    const cause = subject === undefined ? " That often comes from an import cycle." : "";
    throw new TypeError(`${caller} takes a name or ${noun}, but got ${kindOf(subject)}.${cause}`);
  }
  assertDeclarationOptions(options, ["name", "description", ...otherOptions], caller);
  const isNamed = typeof subject === "string";
  const type = declareType(kind, options.name ?? (isNamed ? subject : ""), {
    description: options.description,
    site: captureCallSite(),
  });
  attachDescription(descriptor, { source: isNamed ? undefined : subject, type, members: [] });
  return descriptor;
}

export function recordOf(descriptor: object): Description {
  return descriptionOf(descriptor)!;
}

export function declarationOf(descriptor: object): TypeDeclaration {
  return recordOf(descriptor).type;
}

/** Applies a directive that has no arguments. `given` is what the method was called with. */
export function applyFlag<Self extends object>(
  descriptor: Self,
  name: DirectiveName,
  given: readonly unknown[],
): Self {
  assertNoArguments(given, name);
  return annotate(descriptor, name);
}

export function applyReads<Self extends object>(
  descriptor: Self,
  properties: readonly string[],
): Self {
  assertPropertyPaths(properties, "reads()");
  const type = declarationOf(descriptor);
  type.reads = [...(type.reads ?? []), ...properties];
  return descriptor;
}

/** Applies `@extends`, or the keyword. */
export function applyExtends<Self extends object>(descriptor: Self, options: ExtendsOptions): Self {
  assertDeclarationOptions(options, ["keyword"], "extends()");
  return annotate(descriptor, options.keyword ? "extendKeyword" : "extends");
}

export function annotate<Self extends object>(
  descriptor: Self,
  name: DirectiveName,
  args: object = {},
): Self {
  assertOptionsObject(args, `${name}()`);
  declarationOf(descriptor).annotations.push({ name, args: { ...args }, site: captureCallSite() });
  return descriptor;
}

/** Other subgraphs may have this type too. Federation 1 shares it without being told. */
export function shared<Type extends object>(descriptor: Type): Type {
  declarationOf(descriptor).annotations.push({ name: "shareable", args: {}, isImplied: true });
  return descriptor;
}
