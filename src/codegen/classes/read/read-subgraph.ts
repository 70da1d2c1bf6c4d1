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
  type Type,
} from "@apollo/federation-internals";
import { GraphQLError, visit, type ConstValueNode, type InputValueDefinitionNode } from "graphql";
import { directiveSpecs, type Place } from "../../../model/directives";
import type {
  ImportedElement,
  ImportedField,
  ImportedSubgraph,
  ImportedType,
  KnownDirective,
} from "../model";
import { withExtends, withSharing } from "./extensions";
import { readDirectives } from "./read-directives";
import { readSchema } from "./read-schema";
import type { SdlSource } from "./sdl-source";
import { validateSubgraph } from "./validate";
import { SchemaNames } from "./schema-names";

type Field = FieldDefinition<ObjectType> | FieldDefinition<InterfaceType>;
type Member = Field | InputFieldDefinition | ArgumentDefinition<Field | DirectiveDefinition>;

const kinds = {
  ObjectType: "object",
  InterfaceType: "interface",
  InputObjectType: "input",
  UnionType: "union",
  EnumType: "enum",
  ScalarType: "scalar",
} as const;

/** Throws a `SchemaError` that lists every error if the SDL is not a valid subgraph. */
export function readSubgraph(sdl: SdlSource): ImportedSubgraph {
  const subgraph = validateSubgraph(sdl);
  const isFederation1 = !subgraph.isFed2Subgraph();
  const schemaNames = new SchemaNames(subgraph);
  const uses: KnownDirective[] = [];
  const notes = new Set<string>();

  function readType(source: NamedType): ImportedType {
    const kind = kinds[source.kind];
    const head = { ...readElement(source, kind), kind, fields: [], values: [], related: [] };
    switch (source.kind) {
      case "ScalarType":
        return head;
      case "EnumType":
        return { ...head, values: source.values.map((value) => readElement(value, "enumValue")) };
      case "UnionType":
        return { ...head, related: source.types().map(({ name }) => name) };
      case "InputObjectType":
        return { ...head, fields: source.fields().map((it) => readField(it, "inputField")) };
    }
    const written = source.sourceAST && "name" in source.sourceAST && source.sourceAST.name?.value;
    if (written && written !== source.name)
      notes.add(`The root type ${written} is now ${source.name}, as it is in the supergraph.`);
    const fields = [...source.fields()]
      .filter((it) => !isFederationField(it))
      .map((it) => readField(it, kind === "object" ? "objectField" : "interfaceField"));
    const related = source.interfaces().map(({ name }) => name);
    const shared = withSharing({ ...head, fields, related }, source, schemaNames);
    return withExtends(shared, source, schemaNames, { isFederation1, notes });
  }

  function readField(source: Member, place: Place): ImportedField {
    const defaultValue = source.kind === "FieldDefinition" ? undefined : defaultOf(source);
    if (defaultValue && baseType(source.type!).name !== "ID" && hasLongInteger(defaultValue))
      notes.add(
        `The default of ${source.coordinate} has more digits than a JavaScript number holds.`,
      );
    return {
      ...readElement(source, place),
      type: { name: typeNameOf(source), nullableByDepth: nullableByDepthOf(source.type!) },
      defaultValue,
      args: source.kind === "FieldDefinition" ? readArguments(source) : [],
    };
  }

  function readArguments(source: Field | DirectiveDefinition): ImportedField[] {
    return source.arguments().map((arg) => readField(arg, "argument"));
  }

  function readElement(source: NamedType | Member | EnumValue, place: Place): ImportedElement {
    const directives = readDirectives(source.appliedDirectives, place, schemaNames);
    const known = directives.known.filter(({ name }) => {
      // Federation 1 allowed these, and the composer ignores them.
      const isIgnored =
        isFederation1 &&
        (!directiveSpecs[name].places.includes(place) ||
          (name === "external" && place === "object") ||
          (name === "provides" && !isCompositeType(baseType((source as Field).type!))));
      if (isIgnored)
        notes.add(`@${name} on ${source.coordinate} is left out: it has no effect there.`);
      return !isIgnored;
    });
    uses.push(...known);
    return { ...directives, known, name: source.name, description: source.description };
  }

  function typeNameOf({ type, coordinate, sourceAST }: Member): string {
    const target = baseType(type!);
    if (schemaNames.isUserType(target) || schemaNames.isGraphqlType(target)) return target.name;
    if (target.kind === "ScalarType" && coordinate.startsWith("@")) {
      notes.add(
        `${coordinate} is now a String, because ${target.name} is not this subgraph's own.`,
      );
      return "String";
    }
    const message = `${coordinate} has the type ${target.name}, which is reserved. Define a type of your own for it.`;
    throw sdl.toError([new GraphQLError(message, { nodes: sourceAST })]);
  }

  const userTypes = subgraph.schema.types().filter((it) => schemaNames.isUserType(it));
  const types = new Map(userTypes.map((type) => [type.name, readType(type)]));
  const directives = subgraph.schema
    .directives()
    .filter((definition) => schemaNames.isUserDirective(definition))
    .map((definition) => {
      const { name, description, locations, repeatable } = definition;
      return { name, description, locations, repeatable, args: readArguments(definition) };
    });
  const options = readSchema(subgraph, schemaNames, sdl.document);
  return { options, types, directives, uses, notes: [...notes] };
}

function defaultOf(source: Exclude<Member, Field>): ConstValueNode | undefined {
  if (source.sourceAST) return (source.sourceAST as InputValueDefinitionNode).defaultValue;
  return valueToAST(source.defaultValue, source.type!) as ConstValueNode | undefined;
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
