import {
  baseType,
  isCompositeType,
  isFederationField,
  isListType,
  isNonNullType,
  valueToAST,
  type ArgumentDefinition,
  type DirectiveDefinition,
  type EnumValue,
  type FieldDefinition,
  type InputFieldDefinition,
  type InterfaceType,
  type NamedType,
  type ObjectType,
  type Subgraph,
  type Type,
} from "@apollo/federation-internals";
import { GraphQLError, visit, type ConstValueNode, type InputValueDefinitionNode } from "graphql";
import { directiveSpecs, type Place } from "../../../model/directives";
import type {
  ImportedDirective,
  ImportedElement,
  ImportedField,
  ImportedSubgraph,
  ImportedType,
  ImportedValue,
  TypeReference,
} from "../model";
import { withExtends, withSharing } from "./extensions";
import { readDirectives } from "./read-directives";
import { readSchema } from "./read-schema";
import type { SdlSource } from "./sdl-source";
import { validateSubgraph } from "./validate";
import { SchemaNames } from "./schema-names";

type Field = FieldDefinition<ObjectType> | FieldDefinition<InterfaceType>;
type Value = InputFieldDefinition | ArgumentDefinition<Field | DirectiveDefinition>;

const kinds = {
  ObjectType: "object",
  InterfaceType: "interface",
  InputObjectType: "input",
  UnionType: "union",
  EnumType: "enum",
  ScalarType: "scalar",
} as const;

/** Throws a `SchemaError` that lists every error if the SDL is not a valid subgraph. */
export function readSubgraph(source: SdlSource): ImportedSubgraph {
  return new Reader(source, validateSubgraph(source)).read();
}

class Reader {
  private readonly schemaNames: SchemaNames;
  private readonly notes = new Set<string>();

  constructor(
    private readonly source: SdlSource,
    private readonly subgraph: Subgraph,
  ) {
    this.schemaNames = new SchemaNames(subgraph);
  }

  read(): ImportedSubgraph {
    const { subgraph, schemaNames, notes } = this;
    const types = subgraph.schema
      .types()
      .filter((type) => schemaNames.isUserType(type))
      .map((type) => this.type(type));
    const directives = subgraph.schema
      .directives()
      .filter((definition) => schemaNames.isUserDirective(definition))
      .map((definition) => this.directive(definition));
    return {
      ...readSchema(subgraph, schemaNames, this.source.document),
      types: new Map(types.map((type) => [type.name, type])),
      directives,
      notes: [...notes],
    };
  }

  private type(source: NamedType): ImportedType {
    const kind = kinds[source.kind];
    const type = { ...this.element(source, kind), kind, fields: [], values: [], related: [] };
    switch (source.kind) {
      case "ScalarType":
        return type;
      case "EnumType":
        return { ...type, values: source.values.map((value) => this.element(value, "enumValue")) };
      case "UnionType":
        return { ...type, related: source.types().map(({ name }) => name) };
      case "InputObjectType": {
        const fields = source.fields().map((it) => ({ ...this.value(it, "inputField"), args: [] }));
        return { ...type, fields };
      }
      default:
        return this.composite(type, source);
    }
  }

  private composite(head: ImportedType, source: ObjectType | InterfaceType): ImportedType {
    const { schemaNames, notes } = this;
    const written = source.sourceAST && "name" in source.sourceAST && source.sourceAST.name?.value;
    if (written && written !== source.name)
      notes.add(`The root type ${written} is now ${source.name}, as it is in the supergraph.`);
    const type: ImportedType = {
      ...head,
      related: source.interfaces().map(({ name }) => name),
      fields: [...source.fields()]
        .filter((it) => !isFederationField(it))
        .map((it) => this.field(it)),
    };
    const isFederation1 = !this.subgraph.isFed2Subgraph();
    const shared = withSharing(type, source, schemaNames);
    return withExtends(shared, source, schemaNames, { isFederation1, notes });
  }

  private field(source: Field): ImportedField {
    return {
      ...this.element(
        source,
        source.parent.kind === "ObjectType" ? "objectField" : "interfaceField",
      ),
      type: this.reference(source),
      args: source.arguments().map((arg) => this.value(arg, "argument")),
    };
  }

  private value(source: Value, place: Place): ImportedValue {
    const node = source.sourceAST as InputValueDefinitionNode | undefined;
    const defaultValue = node
      ? node.defaultValue
      : (valueToAST(source.defaultValue, source.type!) as ConstValueNode | undefined);
    if (defaultValue && baseType(source.type!).name !== "ID" && hasLongInteger(defaultValue))
      this.notes.add(
        `The default of ${source.coordinate} has more digits than a JavaScript number holds.`,
      );
    return { ...this.element(source, place), type: this.reference(source), defaultValue };
  }

  private directive(source: DirectiveDefinition): ImportedDirective {
    return {
      name: source.name,
      description: source.description,
      args: source.arguments().map((arg) => this.value(arg, "argument")),
      locations: source.locations,
      repeatable: source.repeatable,
    };
  }

  private element(source: NamedType | Field | Value | EnumValue, place: Place): ImportedElement {
    const { known, ...rest } = readDirectives(source.appliedDirectives, place, this.schemaNames);
    // Federation 1 allowed these, and the composer ignores them.
    const ignored = known.filter(
      ({ name }) =>
        !this.subgraph.isFed2Subgraph() &&
        (!directiveSpecs[name].places.includes(place) ||
          (name === "external" && place === "object") ||
          (name === "provides" && !isCompositeType(baseType((source as Field).type!)))),
    );
    for (const { name } of ignored)
      this.notes.add(`@${name} on ${source.coordinate} is left out: it has no effect there.`);
    const { name, description } = source;
    return { name, description, known: known.filter((use) => !ignored.includes(use)), ...rest };
  }

  private reference({ type, coordinate, sourceAST }: Field | Value): TypeReference {
    const nullableByDepth = nullableByDepthOf(type!);
    const target = baseType(type!);
    if (this.schemaNames.isUserType(target) || this.schemaNames.isGraphqlType(target))
      return { name: target.name, nullableByDepth };
    if (target.kind === "ScalarType" && coordinate.startsWith("@")) {
      this.notes.add(
        `${coordinate} is now a String, because ${target.name} is not this subgraph's own.`,
      );
      return { name: "String", nullableByDepth };
    }
    const message = `${coordinate} has the type ${target.name}, which is reserved. Define a type of your own for it.`;
    throw this.source.toError([new GraphQLError(message, { nodes: sourceAST })]);
  }
}

function nullableByDepthOf(type: Type): boolean[] {
  const inner = isNonNullType(type) ? type.ofType : type;
  return [inner === type, ...(isListType(inner) ? nullableByDepthOf(inner.ofType) : [])];
}

function hasLongInteger(node: ConstValueNode): boolean {
  let found = false;
  visit(node, {
    IntValue({ value }) {
      found ||= !Number.isSafeInteger(Number(value));
    },
  });
  return found;
}
