import type { GraphQLResolveInfo } from "graphql";
import { captureCallSite } from "../common/call-site";
import type {
  CacheControlOptions,
  ExtendsOptions,
  ExternalOptions,
  KeyOptions,
} from "../model/directive-options";
import type { FieldSet } from "../model/field-sets";
import type { Class } from "../common/classes";
import type { UserFunction } from "../model/user-resolvers";
import type { MaybePromise } from "../common/promises";
import type { BatchOptions, PropertyMap } from "../model/relations";
import {
  assertDeclarationOptions,
  assertOptionsObject,
  batchOptionNames,
} from "../model/declaration-options";
import {
  GuardableDescriptor,
  annotate,
  declarationOf,
  applyExtends,
  applyFlag,
  applyReads,
  recordOf,
  initDescriptor,
  type DescriptorOptions,
} from "./descriptor";
import { declareRowGuard, type RowGuardFunction, type RowGuardOptions } from "../model/row-guards";
import type { BatchResult } from "../model/batch-results";
import type {
  Arguments,
  ArgumentValues,
  FieldOptions,
  GuardOptions,
  TypeThunk,
} from "./member-options";
import { readGuardOptions, readMember } from "./read-options";

/** Declared as a method, so that a callback may annotate `context` where the descriptor does not. */
export type Callback<Subject, Context, Result> = {
  call(subject: Subject, context: Context, info: GraphQLResolveInfo): Result;
}["call"];

/** Names the object type of a value: by its name, class or descriptor. */
export type TypeResolver<Value, Context> = Callback<
  Value,
  Context,
  MaybePromise<string | object | null | undefined>
>;

/** A decoded reference. Only the fields of its key, and those that are required, are really there. */
export type ReferenceTo<Row> = Row & { readonly __typename: string };

/** A row need not have what other subgraphs own, or what resolvers compute. */
export type Found<Row> = MaybePromise<Partial<Row> | null | undefined>;

export interface ResolveReferenceOptions<Row> extends GuardOptions {
  /** The key that the function serves. By default it takes the keys that no other resolver does. */
  readonly key?: FieldSet<Row>;
}

/** A field that is resolved for many parents at once. */
export interface BatchFieldOptions<
  Row,
  Context,
  Args extends Arguments = Arguments,
  Root extends (keyof Row & string) | undefined = undefined,
  Match extends PropertyMap | undefined = undefined,
>
  extends Omit<FieldOptions<Row, Context, Args>, "resolve" | "foreignKey">, BatchOptions {
  /** As the property of `@Roots`. By default `resolve` gets the parents themselves. */
  readonly roots?: Root;
  /** As in `@BatchResolver`. By default the results are in the parents' order, or in a `Map`. */
  readonly match?: Match;
  resolve(
    roots: (Root extends keyof Row ? Row[Root] : Row)[],
    args: ArgumentValues<Args>,
    context: Context,
    info: GraphQLResolveInfo,
  ): BatchResult<unknown, NoInfer<Match>>;
}

/** What the descriptors of object types and interfaces share. */
export abstract class CompositeDescriptor<Row, Context> extends GuardableDescriptor<Row> {
  /** Adds a field, or adds to one that the class has. */
  field<const Args extends Arguments = Record<never, never>>(
    name: string,
    options: FieldOptions<Row, Context, Args> = {},
  ): this {
    recordOf(this).members.push(readMember("field", name, options));
    return this;
  }

  /** As `@BatchResolver`: adds a field that is resolved once for all the parents of one level. */
  batchField<
    const Args extends Arguments = Record<never, never>,
    const Root extends (keyof Row & string) | undefined = undefined,
    const Match extends PropertyMap | undefined = undefined,
  >(name: string, options: BatchFieldOptions<Row, Context, Args, Root, Match>): this {
    recordOf(this).members.push(readMember("batch field", name, options));
    return this;
  }

  /** Implements an interface, or a list of them, and inherits their fields and keys. */
  implements(interfaces: TypeThunk): this {
    declarationOf(this).relatedTypes.push(interfaces);
    return this;
  }

  /** As `@Key`. */
  key(fields: FieldSet<Row>, options: KeyOptions = {}): this {
    assertOptionsObject(options, "key()");
    return annotate(this, "key", { fields, ...options });
  }

  /** As `@Extends`. */
  extends(options: ExtendsOptions = {}): this {
    return applyExtends(this, options);
  }

  /** As `@FederationContext`. */
  federationContext(name: string): this {
    return annotate(this, "context", { name });
  }

  /** As `@RowGuard`. */
  rowGuard(decide: RowGuardFunction<Row, Context>, options: RowGuardOptions = {}): this {
    const { source, type } = recordOf(this);
    const origin = `The rowGuard of ${type.name || (source as Class).name}`;
    type.rowGuards.push({ ...declareRowGuard(decide, options, "rowGuard()"), origin });
    return this;
  }

  /** As `@Reads` on a class. */
  reads(...properties: readonly string[]): this {
    return applyReads(this, properties);
  }

  /** As `@CacheControl`. */
  cacheControl(options: CacheControlOptions): this {
    return annotate(this, "cacheControl", options);
  }

  /** As `@ReferenceResolver`, called once for each reference. */
  resolveReference(
    resolve: Callback<ReferenceTo<Row>, Context, Found<Row>>,
    options?: ResolveReferenceOptions<Row> & { readonly batch?: false },
  ): this;
  /** As `@ReferenceResolver({ batch })`, called once for all references of a request. */
  resolveReference(
    resolve: Callback<ReferenceTo<Row>[], Context, MaybePromise<readonly (Found<Row> | Error)[]>>,
    options: ResolveReferenceOptions<Row> & BatchOptions & { readonly batch: true | "ordered" },
  ): this;
  resolveReference(
    resolve: unknown,
    options: ResolveReferenceOptions<Row> &
      BatchOptions & { readonly batch?: boolean | "ordered" } = {},
  ): this {
    assertDeclarationOptions(
      options,
      ["key", "batch", "authorized", "middleware", ...batchOptionNames],
      "resolveReference",
    );
    const { source, type } = recordOf(this);
    const count = type.referenceResolvers.length;
    type.referenceResolvers.push({
      origin: `resolveReference${count > 0 ? ` number ${count + 1}` : ""} of ${type.name || (source as Class).name}`,
      site: captureCallSite(),
      userResolver: { kind: "function", call: resolve as UserFunction },
      key: options.key,
      batch: options.batch,
      maxBatchSize: options.maxBatchSize,
      compareBy: options.compareBy,
      ...readGuardOptions(options),
    });
    return this;
  }
}

export class ObjectDescriptor<Row = unknown, Context = unknown> extends CompositeDescriptor<
  Row,
  Context
> {
  /** As `@Shareable`. */
  shareable(...none: []): this {
    return applyFlag(this, "shareable", none);
  }

  /** As `@External`. */
  external(options: ExternalOptions = {}): this {
    return annotate(this, "external", options);
  }

  /** As `@InterfaceObject`. */
  interfaceObject(...none: []): this {
    return applyFlag(this, "interfaceObject", none);
  }

  /** As `@CacheTag`. */
  cacheTag(format: string): this {
    return annotate(this, "cacheTag", { format });
  }
}

export class InterfaceDescriptor<Row = unknown, Context = unknown> extends CompositeDescriptor<
  Row,
  Context
> {
  /** Tells which type a value is. By default its class or its `__typename` does. */
  resolveType(resolve: TypeResolver<Row, Context>): this {
    declarationOf(this).resolveType = resolve as UserFunction;
    return this;
  }
}

/** Describes an object type by its name, or adds to a class, decorated or not. */
export function describeObject<Row = Record<string, unknown>, Context = unknown>(
  subject: string | Class<Row>,
  options: DescriptorOptions = {},
): ObjectDescriptor<Row, Context> {
  return initDescriptor(new ObjectDescriptor(), "object", subject, options);
}

/** Describes an interface by its name, or adds to a class, decorated or not. */
export function describeInterface<Row = Record<string, unknown>, Context = unknown>(
  subject: string | Class<Row>,
  options: DescriptorOptions = {},
): InterfaceDescriptor<Row, Context> {
  return initDescriptor(new InterfaceDescriptor(), "interface", subject, options);
}
