// The one model of a subgraph. Decorated classes and descriptors are both read into it, and each
// build works on its own copy.
import type { ConstDirectiveNode, GraphQLScalarType, ASTNode } from "graphql";
import type { CallSite } from "../common/call-site";
import type { Class } from "../common/classes";
import type { DirectiveName } from "./directives";
import type { FieldSet } from "./field-sets";
import type { BatchOptions, ConnectionConfig, ForeignKeyDeclaration } from "./relations";
import type { RowGuardDeclaration } from "./row-guards";
import type {
  ResolverChain,
  UserResolver,
  SubscriptionSource,
  UserFunction,
} from "./user-resolvers";
import type { Validator } from "./validators";

/** A use of a built-in directive (one in `directiveSpecs`), as the user wrote it. */
export interface DirectiveUse {
  readonly name: DirectiveName;
  readonly args: Readonly<Record<string, unknown>>;
  /** Set by the build: its name in the SDL. */
  readonly printedAs?: string;
  /** subgraft added it, and leaves it out under Federation 1. */
  readonly isImplied?: boolean;
  /** What `@Validate` was given, which is no GraphQL value. */
  readonly validator?: Validator;
  readonly site?: CallSite;
}

/** A directive that the user wrote as SDL. */
export interface DirectiveText {
  readonly text: string;
  readonly site?: CallSite;
}

export type Annotation = DirectiveUse | DirectiveText;

/** What every part of a schema has. */
export interface Declaration {
  name: string;
  /** What the user's code calls it, such as `ProductResolver.price`. */
  origin?: string;
  site?: CallSite;
  description?: string;
  extensions?: Readonly<Record<string, unknown>>;
  /** The directives as written, whether or not they are legal here. */
  annotations: Annotation[];
  /** Set by the build, like the next two: the schema coordinate. */
  coordinate: string;
  /** The built-in directives that are legal here, with field sets as text. */
  directives: DirectiveUse[];
  /** The directives that are not built in. */
  customDirectives: ConstDirectiveNode[];
  /** Set by the build: its definition in the SDL. */
  astNode?: ASTNode;
}

/** As in type-graphql, or one flag for each level of a list type, outermost first. */
export type Nullability = boolean | "items" | "itemsAndList" | readonly boolean[];

/** A field, argument, input field or enum value. */
export interface Member extends Declaration, ResolverChain {
  /** The name under which the user's objects hold it. */
  property: string;
  /** Gives a type reference, inside one array for each level of list. */
  type?: () => unknown;
  nullable?: Nullability;
  /** The default of an argument or input field, or what an enum value stands for. */
  value?: unknown;
  deprecationReason?: string;
  args: Member[];
  userResolver?: UserResolver;
  /** The method or getter of the class, which is kept when a resolver takes its place. */
  method?: Pick<Member, "userResolver" | "args">;
  subscription?: SubscriptionSource;
  foreignKey?: ForeignKeyDeclaration;
  /** What a descriptor says that its getter or its guards read of the row. */
  reads?: readonly string[];
  /** It comes from `PartialType`, so it may be left out. */
  isPartial?: boolean;
  /** Set by the build: it is an argument that a connection added. */
  isGenerated?: boolean;
  /** Set by the build: the connection that it returns. */
  connection?: ConnectionConfig;
  /** type-graphql's `simple`: a plain field that skips guards and middleware. */
  simple?: boolean;
  /** Set by the build: it comes from a base class or an interface. */
  inherited?: boolean;
  /** Set by the build: its type before a field resolver redeclared it. */
  inheritedType?: Pick<Member, "type" | "nullable">;
  /** Set by the build: the named type, unless it could not be found. */
  target?: TypeDeclaration;
  /** Set by the build: whether each level of the type is nullable, outermost first. */
  nullableByDepth?: readonly boolean[];
}

/** A guard as one decorator or descriptor declares it, whether or not it ends up on a field. */
export interface DeclaredGuard extends ResolverChain {
  readonly origin: string;
  readonly annotations: readonly Annotation[];
  /** The fields that it covers. Without these and `property`, it covers all fields. */
  readonly names: readonly string[];
  readonly property?: string;
  /** The class that has the decorator. */
  readonly owner?: Class;
  /** It is written on a class, and not on a member. */
  readonly onClass?: boolean;
  /** Set where `property` is a method of this resolver class. */
  readonly resolverClass?: Class;
}

export interface ReferenceResolverDeclaration extends ResolverChain, BatchOptions {
  readonly origin: string;
  readonly site?: CallSite;
  readonly userResolver: UserResolver;
  readonly key?: FieldSet<never>;
  readonly batch?: boolean | "ordered";
  /** It came from a base class, so it takes only the keys that nothing nearer covers. */
  readonly inherited?: boolean;
}

export type TypeKind = "object" | "interface" | "union" | "enum" | "scalar" | "input" | "directive";

/** A named type, or the definition of a custom directive, whose members are its arguments. */
export interface TypeDeclaration extends Declaration {
  readonly kind: TypeKind;
  class?: Class;
  members: Map<string, Member>;
  /** Thunks for the interfaces that it implements, or for the members of a union. */
  relatedTypes: (() => unknown)[];
  /** Set by the build: `relatedTypes`, resolved. */
  related: TypeDeclaration[];
  referenceResolvers: ReferenceResolverDeclaration[];
  /** Set by the build, like the next: every field that a resolver class declares for it. */
  resolverFields: Member[];
  /** What descriptors say about its fields' guards. */
  described: DeclaredGuard[];
  /** Those of its descriptors. The build adds those of its class, and all that it inherits. */
  rowGuards: RowGuardDeclaration[];
  resolveType?: UserFunction;
  /** What a descriptor says that its row guards and `resolveType` read of a row. */
  reads?: readonly string[];
  /** For a union of `describeResult`: the classes that become a member when they are thrown. */
  errorClasses?: readonly Class[];
  scalar?: GraphQLScalarType;
  /** type-graphql's `simpleResolvers`: the default of `simple` for its fields. */
  simple?: boolean;
  oneOf?: boolean;
  definition?: { readonly locations: readonly string[]; readonly repeatable?: boolean };
}

/** Types by name, and custom directives by `@name`. */
export type TypeMap = ReadonlyMap<string, TypeDeclaration>;

export const rootTypeNames: readonly string[] = ["Query", "Mutation", "Subscription"];

function emptyDeclaration(name: string): Declaration {
  const lists = { annotations: [], directives: [], customDirectives: [] };
  // `astNode` is there from the start, since adding it later takes more memory.
  return { name, coordinate: name, astNode: undefined, ...lists };
}

export function declareType(
  kind: TypeKind,
  name: string,
  parts: Partial<TypeDeclaration> = {},
): TypeDeclaration {
  const lists = { relatedTypes: [], related: [], referenceResolvers: [], rowGuards: [] };
  const fields = { members: new Map(), resolverFields: [], described: [] };
  return { kind, ...emptyDeclaration(name), ...lists, ...fields, ...parts };
}

export function declareMember(name: string, parts: Partial<Member> = {}): Member {
  return { property: name, args: [], middlewares: [], ...emptyDeclaration(name), ...parts };
}

/** A copy that a build may change without changing the original. */
export function copyMember(member: Member): Member {
  return { ...member, annotations: [...member.annotations], args: member.args.map(copyMember) };
}

export function membersByName(members: readonly Member[]): Map<string, Member> {
  return new Map(members.map((member) => [member.name, member]));
}

export function useOf(element: Declaration, name: DirectiveName): DirectiveUse | undefined {
  return element.directives.find((use) => use.name === name);
}

/** The `@external` of a field, or else of its type. */
export function externalUseOf(type: TypeDeclaration, field: Member): DirectiveUse | undefined {
  return useOf(field, "external") ?? useOf(type, "external");
}

export function isComposite(type: TypeDeclaration): boolean {
  return type.kind === "object" || isAbstract(type);
}

export function isAbstract(type: TypeDeclaration): boolean {
  return type.kind === "interface" || type.kind === "union";
}

export function memberByProperty(type: TypeDeclaration, property: string): Member | undefined {
  const named = type.members.get(property);
  if (named?.property === property) return named;
  return [...type.members.values()].find((member) => member.property === property);
}

export function nodeTypeOf(connection: TypeDeclaration | undefined): TypeDeclaration | undefined {
  return connection?.members.get("nodes")?.target;
}

/** For a descriptor's field: the type whose class has it as a getter or method. */
export function computingTypeOf(
  type: TypeDeclaration,
  { origin, property }: Member,
): TypeDeclaration | undefined {
  if (origin !== undefined || property in Object.prototype) return undefined;
  return [type, ...type.related].find(
    (it) => it.class && property in (it.class.prototype as object),
  );
}

/** Whether the user's code gives the field's value. A foreign key leaves that to a reference resolver. */
export function hasResolver(type: TypeDeclaration, field: Member): boolean {
  const code = field.userResolver ?? field.subscription;
  return !!code || (!field.foreignKey && computingTypeOf(type, field) !== undefined);
}

export function skipsMiddleware({ simple, userResolver }: Member): boolean {
  return simple === true && !userResolver;
}
