import type { CacheControlOptions } from "../model/directive-options";
import type { UserFunction } from "../model/user-resolvers";
import {
  Descriptor,
  annotate,
  applyReads,
  declarationOf,
  initDescriptor,
  type DescriptorOptions,
} from "./descriptor";
import type { TypeThunk } from "./member-options";
import type { TypeResolver } from "./objects";

export class UnionDescriptor<Value = unknown, Context = unknown> extends Descriptor<Value> {
  /** Adds the classes and descriptors of the list that the thunk returns. */
  members(types: TypeThunk): this {
    declarationOf(this).relatedTypes.push(types);
    return this;
  }

  /** Tells which member a value is. By default its class or its `__typename` does. */
  resolveType(resolve: TypeResolver<Value, Context>): this {
    declarationOf(this).resolveType = resolve as UserFunction;
    return this;
  }

  /** As `@Reads`: what `resolveType` reads of a value. */
  reads(...properties: readonly string[]): this {
    return applyReads(this, properties);
  }

  /** As `@FederationContext`. */
  federationContext(name: string): this {
    return annotate(this, "context", { name });
  }

  /** As `@CacheControl`. */
  cacheControl(options: CacheControlOptions): this {
    return annotate(this, "cacheControl", options);
  }
}

/** Describes a union by its name, or adds to one that `createUnionType` returned. */
export function describeUnion<Value = Record<string, unknown>, Context = unknown>(
  subject: string | symbol | object,
  options: DescriptorOptions = {},
): UnionDescriptor<Value, Context> {
  return initDescriptor(new UnionDescriptor(), "union", subject, options);
}
