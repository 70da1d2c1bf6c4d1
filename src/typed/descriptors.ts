// Descriptors whose `field` methods check. The verdict is on the name, so that the error points there.
import type { Class } from "../common/classes";
import type { AnyPage, PageFor } from "../connections/page";
import type { CursorOf } from "../descriptors/connections";
import type { Descriptor, DescriptorOptions } from "../descriptors/descriptor";
import type {
  Arguments,
  InputValueOptions,
  SubscriptionFieldOptions,
  TypeThunk,
} from "../descriptors/member-options";
import type { RootOptions } from "../descriptors/roots";
import * as unchecked from "../index";
import type { Nullability } from "../model/declarations";
import type { CursorFields, PropertyMap } from "../model/relations";
import type {
  CheckBatchField,
  CheckField,
  CheckInputField,
  CheckRootField,
} from "./checks/described-fields";
import type { CheckNames, CheckSpelling } from "./checks/names";
import type { Verdict } from "./checks/verdict";

type Empty = Record<never, never>;

/** Any value. As a constraint it keeps the "A" of `() => "A"`, which TypeScript 5 would widen. */
type Literal = string | number | NonNullable<unknown> | null | undefined | void;

/** The options, with those that the checks read as type parameters. */
type Read<Options, Thunk, Nullable> = Omit<Options, "type" | "nullable" | "resolve"> & {
  readonly type?: Thunk;
  readonly nullable?: Nullable;
};

type Resolve<Options extends { resolve?(...parameters: never): unknown }, Result> = {
  resolve(...parameters: Parameters<NonNullable<Options["resolve"]>>): Result;
};

type Field<Row, Context, MustExist, Self> = <
  Name extends string,
  Given extends keyof unchecked.FieldOptions<Row, Context> = never,
  const Args extends Arguments = Empty,
  Thunk extends TypeThunk | undefined = undefined,
  const Nullable extends Nullability | undefined = undefined,
  const Result extends Literal = unknown,
  Property extends string = Name,
  const Key extends PropertyMap = string,
>(
  name: Name &
    Verdict<
      CheckField<
        Row,
        {
          given: Given;
          thunk: Thunk;
          nullable: Nullable;
          result: Result;
          property: Property;
          foreignKey: Key;
        },
        MustExist
      >,
      unknown
    >,
  options?: Read<unchecked.FieldOptions<Row, Context, Args>, Thunk, Nullable> &
    Partial<Resolve<unchecked.FieldOptions<Row, Context, Args>, Result>> & {
      readonly property?: Property;
      readonly foreignKey?: Key;
    } & { readonly [Option in Given]?: unknown },
) => Self;

type BatchField<Row, Context, Self> = <
  const Args extends Arguments = Empty,
  const Root extends (keyof Row & string) | undefined = undefined,
  const Match extends PropertyMap | undefined = undefined,
  Thunk extends TypeThunk | undefined = undefined,
  const Nullable extends Nullability | undefined = undefined,
  Result = unknown,
>(
  name: string & Verdict<CheckBatchField<Result, Thunk, Nullable, Match>, unknown>,
  options: Read<unchecked.BatchFieldOptions<Row, Context, Args, Root, Match>, Thunk, Nullable> &
    Resolve<unchecked.BatchFieldOptions<Row, Context, Args, Root, Match>, Result>,
) => Self;

export interface ObjectDescriptor<
  Row = unknown,
  Context = unknown,
> extends unchecked.ObjectDescriptor<Row, Context> {
  /** Adds a field, or adds to one that the class has. */
  field: Field<Row, Context, true, this>;
  /** As `@BatchResolver`: adds a field that is resolved once for all the parents of one level. */
  batchField: BatchField<Row, Context, this>;
}

export interface InterfaceDescriptor<
  Row = unknown,
  Context = unknown,
> extends unchecked.InterfaceDescriptor<Row, Context> {
  /** Adds a field, or adds to one that the class has. An implementation may resolve it. */
  field: Field<Row, Context, false, this>;
  /** As `@BatchResolver`: adds a field that is resolved once for all the parents of one level. */
  batchField: BatchField<Row, Context, this>;
}

export interface ConnectionDescriptor<
  Node = unknown,
  Cursor extends CursorFields = CursorFields,
  Paged = AnyPage<CursorOf<Cursor>>,
> extends unchecked.ConnectionDescriptor<Node, Cursor, Paged> {
  /** The edge type, to add fields or directives to. */
  readonly edge: ObjectDescriptor<{ readonly node: Node; readonly cursor: string }>;
  /** Adds a field, such as `totalCount`. */
  field: Field<unchecked.Connection<Node>, unknown, true, this>;
  /** As `@BatchResolver`: adds a field that is resolved once for all the parents of one level. */
  batchField: BatchField<unchecked.Connection<Node>, unknown, this>;
}

export interface InputDescriptor<Value = unknown> extends unchecked.InputDescriptor<Value> {
  /** Adds a field, or adds to one that the class has. */
  field<
    Name extends string,
    Thunk extends TypeThunk | undefined = undefined,
    const Nullable extends Nullability | undefined = undefined,
    Property extends string = Name,
    const Default = undefined,
  >(
    name: Name & Verdict<CheckInputField<Value, Property, Thunk, Nullable, Default>, unknown>,
    options?: Read<InputValueOptions, Thunk, Nullable> & {
      readonly property?: Property;
      readonly defaultValue?: Default;
    },
  ): this;
  /** As `PickType`: a new input type, with some of the fields that this one has by now. */
  pick<const Property extends keyof Value & string>(
    name: string,
    properties: readonly Property[],
  ): InputDescriptor<Pick<Value, Property>>;
  /** As `OmitType`: a new input type, with all but some of the fields that this one has by now. */
  omit<const Property extends keyof Value & string>(
    name: string,
    properties: readonly Property[],
  ): InputDescriptor<Omit<Value, Property>>;
  /** As `PartialType`: a new input type, whose fields may all be left out. */
  partial(name: string): InputDescriptor<Partial<Value>>;
}

export interface OperationDescriptor<
  Context = unknown,
> extends unchecked.OperationDescriptor<Context> {
  /** Adds a root field, or adds to one that a resolver class has. */
  field<
    const Args extends Arguments = Empty,
    Thunk extends TypeThunk | undefined = undefined,
    const Nullable extends Nullability | undefined = undefined,
    const Result extends Literal = unknown,
  >(
    name: string & Verdict<CheckRootField<Result, Thunk, Nullable>, unknown>,
    options?: Read<unchecked.FieldOptions<unknown, Context, Args>, Thunk, Nullable> &
      Partial<Resolve<unchecked.FieldOptions<unknown, Context, Args>, Result>>,
  ): this;
}

export interface SubscriptionDescriptor<
  Context = unknown,
> extends unchecked.SubscriptionDescriptor<Context> {
  /** Adds a subscription, or adds to one that a resolver class has. */
  field<
    Event,
    Given extends keyof SubscriptionFieldOptions<Event, Context> = never,
    const Args extends Arguments = Empty,
    Thunk extends TypeThunk | undefined = undefined,
    const Nullable extends Nullability | undefined = undefined,
    const Result extends Literal = unknown,
  >(
    name: string &
      Verdict<CheckRootField<"resolve" extends Given ? Result : Event, Thunk, Nullable>, unknown>,
    options?: Read<SubscriptionFieldOptions<Event, Context, Args>, Thunk, Nullable> &
      Partial<Resolve<SubscriptionFieldOptions<Event, Context, Args>, Result>> & {
        readonly [Option in Given]?: unknown;
      },
  ): this;
}

/** Describes an object type by its name, or adds to a class, decorated or not. */
export const describeObject = unchecked.describeObject as <
  Row = Record<string, unknown>,
  Context = unknown,
>(
  subject: string | Class<Row>,
  options?: DescriptorOptions,
) => ObjectDescriptor<Row, Context>;

/** Describes an interface by its name, or adds to a class, decorated or not. */
export const describeInterface = unchecked.describeInterface as <
  Row = Record<string, unknown>,
  Context = unknown,
>(
  subject: string | Class<Row>,
  options?: DescriptorOptions,
) => InterfaceDescriptor<Row, Context>;

/** Describes an input type by its name, or adds to a class, decorated or not. */
export const describeInput = unchecked.describeInput as <Value = Record<string, unknown>>(
  subject: string | Class<Value>,
  options?: DescriptorOptions,
) => InputDescriptor<Value>;

type DescribeOperations = <Context = unknown>(
  options?: RootOptions,
) => OperationDescriptor<Context>;

/** Adds to `Query`. Several such descriptors, and resolver classes, can go in one build. */
export const describeQuery = unchecked.describeQuery as DescribeOperations;

/** Adds to `Mutation`. */
export const describeMutation = unchecked.describeMutation as DescribeOperations;

/** Adds to `Subscription`. */
export const describeSubscription = unchecked.describeSubscription as <Context = unknown>(
  options?: RootOptions,
) => SubscriptionDescriptor<Context>;

/**
 * Describes a Relay connection of a class or descriptor. A field that returns it gets the paging
 * arguments, and its resolver takes a `Page` and returns plain rows.
 */
export const describeConnection = unchecked.describeConnection as <
  Node,
  const Cursor extends CursorFields,
  Subject = unknown,
  Orders = Empty,
  Filter = Empty,
>(
  node: (Class<Node> | Descriptor<Node>) & Subject,
  options: unchecked.ConnectionOptions<Cursor> & {
    readonly cursor: Verdict<
      Subject extends Class ? CheckSpelling<Node, keyof Cursor> : CheckNames<Node, keyof Cursor>,
      unknown
    >;
    readonly orders?: Orders &
      Verdict<CheckNames<Node, Exclude<KeysOfEach<Orders[keyof Orders]>, keyof Cursor>>, unknown>;
    readonly filter?: Filter & Verdict<CheckNames<Node, keyof Filter>, unknown>;
  },
) => ConnectionDescriptor<Node, Cursor, PageFor<CursorOf<Cursor>, Orders, Filter>>;

type KeysOfEach<Order> = Order extends unknown ? keyof Order : never;
