import type { GraphQLResolveInfo, GraphQLScalarType } from "graphql";
import type { Nullability } from "../model/declarations";
import type {
  CacheControlOptions,
  ExternalOptions,
  ListSizeOptions,
  OverrideOptions,
  Requirements,
} from "../model/directive-options";
import type { FieldSet } from "../model/field-sets";
import type { Class } from "../common/classes";
import type { PropertyMap } from "../model/relations";
import type { StandardSchema } from "../model/validators";
import type { Descriptor } from "./descriptor";

/**
 * Returns a class, descriptor, enum, union or scalar, or one of these in an array for a list.
 * The result is declared as void so that TypeScript lets descriptors refer to each other in a cycle.
 */
export type TypeThunk = () => void;

/** What every field, argument and enum value takes. Each is absent or off by default. */
export interface MemberOptions {
  /** The description in the schema. */
  readonly description?: string;
  /** Marks it as deprecated, for this reason. */
  readonly deprecationReason?: string;
  /** As `@Inaccessible`. */
  readonly inaccessible?: boolean;
  /** As `@Tag`, once for each name. */
  readonly tag?: string | readonly string[];
  /** Custom directives as SDL, such as `'@custom(level: 1)'`. */
  readonly directives?: readonly string[];
}

export interface TypedMemberOptions extends MemberOptions {
  /** Its type. It may be left out where the described class has the field already. */
  readonly type?: TypeThunk;
  /**
   * As in type-graphql, or one flag for each level of a nested list, outermost first.
   * By default it is the build's `nullableByDefault`, which is false.
   */
  readonly nullable?: Nullability;
  /** The property that holds it on your objects, such as `"created_at"`. By default, its name. */
  readonly property?: string;
  /** As `@Cost`. By default it has none. */
  readonly cost?: number;
}

/** An argument or an input field. */
export interface InputValueOptions extends TypedMemberOptions {
  /** The value that it has when a client leaves it out. By default there is none. */
  readonly defaultValue?: unknown;
  /** As `@Omittable`. Off by default. */
  readonly omittable?: boolean;
  /** As `@Validate`. By default there is no schema. */
  readonly validate?: StandardSchema;
}

export interface ArgumentOptions extends InputValueOptions {
  /** As `@FromContext`. By default the client passes the argument. */
  readonly fromContext?: string;
}

export interface EnumValueOptions extends MemberOptions {
  /** What resolvers see and return for it. By default, its name. */
  readonly value?: unknown;
}

export interface GuardOptions {
  /** As `@Authorized`: true for any signed-in user, or roles for the `authChecker`. Off by default. */
  readonly authorized?: boolean | readonly unknown[];
  /** As `@UseMiddleware`. By default there is none. */
  readonly middleware?: readonly object[];
}

export type Arguments = Readonly<Record<string, ArgumentOptions>>;

/** A field of an object type or interface. Each directive is off by default. */
export interface FieldOptions<Row, Context, Args extends Arguments = Arguments>
  extends TypedMemberOptions, GuardOptions {
  /** Its arguments, by name. By default there are none. */
  readonly args?: Args;
  /** Computes the value. By default the row's property is read. */
  resolve?(
    row: Row,
    args: ArgumentValues<Args>,
    context: Context,
    info: GraphQLResolveInfo,
  ): unknown;
  /** As `@Reads`. By default, look-ahead takes it that code reads everything. */
  readonly reads?: readonly string[];
  /** As `@ForeignKey`, in place of `resolve`. */
  readonly foreignKey?: PropertyMap;
  /** As `@External`. */
  readonly external?: boolean | ExternalOptions;
  /** As `@Requires`. */
  readonly requires?: FieldSet<Row>;
  /** As `@Provides`. A selector's parameter needs a type annotation. */
  readonly provides?: FieldSet<never>;
  /** As `@Shareable`. */
  readonly shareable?: boolean;
  /** As `@Override`: the other subgraph's name, with or without a label. */
  readonly override?: string | ({ readonly from: string } & OverrideOptions);
  /** As `@Authenticated`. */
  readonly authenticated?: boolean;
  /** As `@RequiresScopes`. */
  readonly requiresScopes?: Requirements;
  /** As `@Policy`. */
  readonly policy?: Requirements;
  /** As `@ListSize`. */
  readonly listSize?: ListSizeOptions;
  /** As `@CacheTag`, once for each format. */
  readonly cacheTag?: string | readonly string[];
  /** As `@CacheControl`. */
  readonly cacheControl?: CacheControlOptions;
}

/** A field of `Subscription`. Its `resolve` gets each event, and by default returns it as it is. */
export interface SubscriptionFieldOptions<
  Event,
  Context,
  Args extends Arguments = Arguments,
> extends FieldOptions<Event, Context, Args> {
  /** Starts the stream of events. It may be left out where a resolver class has the field already. */
  subscribe?(
    root: unknown,
    args: ArgumentValues<Args>,
    context: Context,
    info: GraphQLResolveInfo,
  ): AsyncIterable<Event> | PromiseLike<AsyncIterable<Event>>;
}

/** What a resolver gets for these arguments. */
export type ArgumentValues<Args extends Arguments> = {
  [
    Name in keyof Args as Args[Name] extends { property: infer Property extends string }
      ? Property
      : Name
  ]:
    | (Args[Name] extends { validate: StandardSchema<unknown, infer Output> }
        ? Output
        : Args[Name] extends { type: () => infer Reference }
          ? ValueOf<Reference, NullItem<Args[Name]>>
          : unknown)
    | Absence<Args[Name]>;
};

type NullItem<Options> = Options extends { nullable: "items" | "itemsAndList" | readonly boolean[] }
  ? null
  : never;

type Absence<Options> = Options extends { omittable: true }
  ? Options extends { defaultValue: unknown }
    ? never
    : undefined
  : Options extends { nullable: true | "itemsAndList" | readonly [true, ...boolean[]] }
    ? Options extends { defaultValue: unknown }
      ? null
      : null | undefined
    : never;

type ValueOf<Reference, Null> = Reference extends readonly (infer Item)[]
  ? (ValueOf<Item, Null> | Null)[]
  : Reference extends StringConstructor
    ? string
    : Reference extends NumberConstructor
      ? number
      : Reference extends BooleanConstructor
        ? boolean
        : Reference extends GraphQLScalarType<infer Value, unknown>
          ? Value
          : Reference extends Descriptor<infer Value>
            ? Value
            : Reference extends Class<infer Instance>
              ? Instance
              : Reference[keyof Reference];
