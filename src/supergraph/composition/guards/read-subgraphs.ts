// Reduces the composer's subgraphs, and the guards that came with them, to what is compared.
import type * as Apollo from "@apollo/federation-internals";
import { type GraphQLSchema, isInterfaceType } from "graphql";
import type { Requirements } from "../../../model/directive-options";
import { parseFieldSet } from "../../../model/field-sets";
import type { Guard } from "../../../model/guards";
import { type ConditionalFields, toFieldSet } from "../../gateway/schema/field-set";
import type { SubgraphText } from "../subgraph-text";

export interface GuardedSubgraph {
  readonly text: SubgraphText;
  readonly types: ReadonlyMap<string, GuardedType>;
}

export interface GuardedElement {
  readonly coordinate: string;
  /** Where it starts in the subgraph's SDL. */
  readonly offset: number;
  /** The guards declared directly on the element. */
  readonly guards: readonly Guard[];
}

export interface GuardedType extends GuardedElement {
  readonly kind: "root" | "object" | "interfaceObject" | "abstract" | "leaf";
  /** The types of this subgraph that its values can have. */
  readonly possibleTypes: readonly string[];
  /** The supergraph types that it represents: for an `@interfaceObject`, every implementation. */
  readonly supergraphTypes: readonly string[];
  readonly fields: Map<string, GuardedField>;
  readonly keys: readonly EntityKey[];
}

export interface EntityKey {
  /** The names at the top of its field set. */
  readonly fields: readonly string[];
  readonly resolvable: boolean;
  /** All that `_entities` checks when it is given this key. */
  readonly guards: readonly Guard[];
}

export interface GuardedField extends GuardedElement {
  readonly name: string;
  readonly parent: GuardedType;
  /** The named type that it returns. */
  readonly target: string;
  /** Clients can ask for it: it is not `@inaccessible`. */
  readonly isVisible: boolean;
  /** A gateway may fetch it here wherever it likes: it is neither external nor overridden. */
  readonly isResolved: boolean;
  readonly provides?: ConditionalFields;
  /** What the gateway hands it, by `@requires` and `@fromContext`. */
  readonly inputs: readonly { readonly on: string; readonly selection: ConditionalFields }[];
}

type Field = Apollo.FieldDefinition<Apollo.CompositeType>;

export function readSubgraphs(
  subgraphs: Apollo.Subgraphs,
  texts: readonly SubgraphText[],
  apiSchema: GraphQLSchema,
): GuardedSubgraph[] {
  const overridden = new Set(
    subgraphs
      .values()
      .filter((subgraph) => subgraph.isFed2Subgraph())
      .flatMap((subgraph) =>
        [...subgraph.metadata().overrideDirective().applications()]
          // Under a label, the old subgraph still gets a share of the requests.
          .filter((use) => use.arguments().label === undefined)
          .map((use) => `${use.arguments().from} ${(use.parent as Field).coordinate}`),
      ),
  );
  return subgraphs.values().map((subgraph) => {
    const text = texts.find(({ name }) => name === subgraph.name)!;
    const reader = new SubgraphReader(subgraph.metadata(), text, apiSchema, overridden);
    const types = subgraph.schema.types().filter(({ kind }) => kind !== "InputObjectType");
    return { text, types: new Map(types.map((type) => [type.name, reader.readType(type)])) };
  });
}

class SubgraphReader {
  constructor(
    private readonly metadata: Apollo.FederationMetadata,
    private readonly text: SubgraphText,
    private readonly apiSchema: GraphQLSchema,
    private readonly overridden: ReadonlySet<string>,
  ) {}

  readType(type: Apollo.NamedType): GuardedType {
    const kind = this.kindOf(type);
    const element = this.readElement(type);
    const merged = this.apiSchema.getType(type.name);
    const implementations =
      kind === "interfaceObject" && isInterfaceType(merged)
        ? this.apiSchema.getPossibleTypes(merged)
        : [type];
    const read: GuardedType = {
      ...element,
      kind,
      possibleTypes: possibleTypesOf(type).map(({ name }) => name),
      supergraphTypes: implementations.map(({ name }) => name),
      fields: new Map(),
      keys: this.readKeys(type, element.guards),
    };
    const visible = merged && "getFields" in merged ? merged.getFields() : undefined;
    for (const field of type.kind === "ObjectType" ? type.fields() : [])
      read.fields.set(field.name, this.readField(field, read, visible?.[field.name] !== undefined));
    return read;
  }

  private kindOf(type: Apollo.NamedType): GuardedType["kind"] {
    if (type.kind === "InterfaceType" || type.kind === "UnionType") return "abstract";
    if (type.kind !== "ObjectType") return "leaf";
    if (type.isRootType()) return "root";
    return this.metadata.isInterfaceObjectType(type) ? "interfaceObject" : "object";
  }

  private readKeys(type: Apollo.NamedType, ofType: readonly Guard[]): EntityKey[] {
    const known = ownEntry(this.text.input.guards?.entities, type.name);
    return argumentsOf(type, this.metadata.keyDirective()).map(({ fields, resolvable }) => ({
      fields: selectionOf(fields).flatMap((one) => (one.conditions.length === 0 ? one.name : [])),
      resolvable: resolvable !== false,
      guards: known?.find(({ key }) => key === fields)?.guards ?? ofType,
    }));
  }

  private readField(field: Field, parent: GuardedType, isVisible: boolean): GuardedField {
    const { metadata } = this;
    const [provides] = argumentsOf(field, metadata.providesDirective());
    const requires = argumentsOf(field, metadata.requiresDirective());
    return {
      ...this.readElement(field),
      name: field.name,
      parent,
      target: namedType(field.type!).name,
      isVisible,
      isResolved:
        !metadata.isFieldExternal(field) &&
        !this.overridden.has(`${this.text.name} ${field.coordinate}`),
      provides: provides && selectionOf(provides.fields),
      inputs: [
        ...requires.map(({ fields }) => ({
          on: parent.coordinate,
          selection: selectionOf(fields),
        })),
        ...this.readContextInputs(field),
      ],
    };
  }

  private readContextInputs(field: Field): GuardedField["inputs"] {
    if (!this.metadata.isFed2Schema()) return [];
    const contexts = [...this.metadata.contextDirective().applications()];
    return field
      .arguments()
      .flatMap((argument) => argumentsOf(argument, this.metadata.fromContextDirective()))
      .flatMap(({ field: value }) => {
        const [, name, selection] = /\$[\s,]*(\w+)(.*)/s.exec(value.replace(/#.*/g, ""))!;
        return contexts
          .filter((use) => use.arguments().name === name)
          .map(({ parent }) => ({
            on: (parent as Apollo.NamedType).name,
            selection: selectionOf(selection),
          }));
      });
  }

  private readElement(element: Apollo.NamedType | Field): GuardedElement {
    const { coordinate } = element;
    const known = this.text.input.guards;
    const guards = known
      ? ownEntry(known.coordinates, coordinate)?.filter((it) => it.declaredOn === coordinate)
      : this.printedGuards(element);
    // A type that is only extended has no node of its own.
    const offset = element.sourceAST?.loc?.start ?? this.text.find(coordinate)?.start ?? 0;
    return { coordinate, offset, guards: guards ?? [] };
  }

  private printedGuards(element: Apollo.NamedType | Field): Guard[] {
    const { metadata } = this;
    // In Federation 1, directives of these names are the user's own.
    if (!metadata.isFed2Schema()) return [];
    const guard = (kind: Guard["kind"], written?: unknown): Guard => ({
      kind,
      requirements: written === undefined ? undefined : toRequirements(written),
      declaredOn: element.coordinate,
      enforced: this.text.input.access !== "gateway",
    });
    return [
      ...argumentsOf(element, metadata.authenticatedDirective()).map(() => guard("authenticated")),
      ...argumentsOf(element, metadata.requiresScopesDirective()).map(({ scopes }) =>
        guard("requiresScopes", scopes),
      ),
      // The library's type for this directive has the arguments of the one above.
      ...argumentsOf(element, metadata.policyDirective()).map((args: Record<string, unknown>) =>
        guard("policy", args.policies),
      ),
    ];
  }
}

/** The arguments of each use of a directive, which the subgraph's federation version may lack. */
function argumentsOf<Args extends object>(
  element: Apollo.NamedType | Field | Apollo.ArgumentDefinition<Field>,
  directive: Apollo.Post20FederationDirectiveDefinition<Args>,
): Args[] {
  if (!("kind" in directive)) return [];
  return element.appliedDirectivesOf(directive).map((use) => use.arguments());
}

function possibleTypesOf(type: Apollo.NamedType): readonly Apollo.NamedType[] {
  if (type.kind === "InterfaceType") return type.possibleRuntimeTypes();
  return type.kind === "UnionType" ? type.types() : [type];
}

function namedType(type: Apollo.Type): Apollo.NamedType {
  return "ofType" in type ? namedType(type.ofType) : type;
}

/** Federation 1 also takes a list of strings as a field set. */
function selectionOf(fields: unknown): ConditionalFields {
  return toFieldSet(parseFieldSet([fields].flat().join(" ")));
}

/** GraphQL reads a lone value as a list of one, and routers read an empty list as no condition. */
function toRequirements(written: unknown): Requirements {
  const alternatives = [written].flat().map((all) => [all].flat().map(String));
  return alternatives.length > 0 ? alternatives : [[]];
}

function ownEntry<Value>(
  record: Readonly<Record<string, Value>> = {},
  key: string,
): Value | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}
