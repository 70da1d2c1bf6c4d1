// Adds its arguments to a field that returns a connection.
import { GraphQLBoolean, GraphQLID, GraphQLInt, GraphQLString } from "graphql";
import { getOrAdd } from "../../common/maps";
import { didYouMean } from "../../common/suggestions";
import { kindOfType } from "../../connections/columns";
import { declareMember, declareType, memberByProperty } from "../../model/declarations";
import type { Annotation, Member, TypeDeclaration } from "../../model/declarations";
import { attachDescription, type MemberDescription } from "../../model/descriptions";
import {
  connectionOf,
  textOperators,
  type ConnectionConfig,
  type FilterOperator,
} from "../../model/relations";
import type { DirectiveNames } from "../directive-names";
import type { Problems } from "../problems";
import type { TypeRegistry } from "./type-registry";
import { visibilityOf } from "./wrapper-directives";

export class Connections {
  private readonly arguments = new Map<ConnectionConfig, Member[]>();

  constructor(
    private readonly registry: TypeRegistry,
    private readonly sdlNames: DirectiveNames,
    private readonly problems: Problems,
  ) {}

  /** `reference` is the field's type. This runs again if the field's type changes. */
  addArguments(field: Member, reference: unknown): void {
    const connection = (field.connection = connectionOf(reference));
    field.args = field.args.filter(({ isGenerated }) => !isGenerated);
    if (!connection) return;
    const args = getOrAdd(this.arguments, connection, () => this.argumentsOf(connection, field));
    for (const arg of args) {
      if (!field.args.some(({ name }) => name === arg.name)) field.args.push({ ...arg });
      else {
        const message = `${field.coordinate} declares the argument "${arg.name}", which it gets from ${connection.name}. Remove it, and read the page instead.`;
        this.problems.report("CONNECTION_INVALID", field, message);
      }
    }
  }

  private argumentsOf(connection: ConnectionConfig, field: Member): Member[] {
    const { defaultPageSize, maxPageSize, backward, orders, filter, prefix } = connection;
    const node = this.registry.declare(connection.node, "output");
    const sizes = `at most ${maxPageSize}, and ${defaultPageSize} by default`;
    const all = [
      argument("first", GraphQLInt, `How many items to give from the start: ${sizes}.`),
      argument("after", GraphQLString, "Gives only the items after this cursor."),
      argument("last", GraphQLInt, `How many items to give from the end: ${sizes}.`),
      argument("before", GraphQLString, "Gives only the items before this cursor."),
    ].slice(0, backward ? 4 : 2);
    if (orders && Object.keys(orders).length > 1 && node) {
      const values = Object.keys(orders).map((name) => ({ name }));
      const type = describe("enum", `${prefix}Order`, values, visibilityOf(node, this.sdlNames));
      const description = "How to sort the items. A cursor belongs to one order.";
      all.push({ ...argument("orderBy", type, description), value: values[0]!.name });
    }
    if (filter && node) {
      const type = this.filterOf(connection, node, field);
      all.push(argument("filter", type, "Gives only the items that match."));
    }
    return all;
  }

  /**
   * Each field has an input type of its own. Composition keeps only what all copies of an input type
   * have, so a shared `StringFilter` would lose operators to other subgraphs.
   */
  private filterOf(connection: ConnectionConfig, node: TypeDeclaration, subject: Member): object {
    const { filter, prefix, name } = connection;
    const fields = Object.entries(filter!).flatMap(([property, operators]) => {
      const field = this.filterFieldOf(node, property, operators, prefix);
      if (typeof field !== "string") return field;
      const message = `The filter of ${name} has "${property}", ${field}`;
      this.problems.report("CONNECTION_INVALID", subject, message);
      return [];
    });
    const members = [
      ...fields,
      ...["and", "or"].map((it) => ({ name: it, type: () => [type], nullable: [true, false] })),
      { name: "not", type: () => type, nullable: true },
    ];
    const annotations = visibilityOf(node, this.sdlNames);
    const type: object = describe("input", `${prefix}Filter`, members, annotations);
    return type;
  }

  /** The filter's field for a property, or the reason why it can have none. */
  private filterFieldOf(
    node: TypeDeclaration,
    property: string,
    operators: readonly FilterOperator[],
    prefix: string,
  ): MemberDescription | string {
    const member = memberByProperty(node, property);
    if (!member) {
      const properties = [...node.members.values()].map((it) => it.property);
      const hint = didYouMean(node.members.get(property)?.property ?? property, properties);
      return `which is not the property of a field of ${node.name}.${hint}`;
    }
    if (["and", "or", "not"].includes(member.name))
      return "whose name a filter needs for itself. Leave it out.";
    const own = member.type?.();
    const isKey = typeof member.foreignKey?.properties === "string" && !Array.isArray(own);
    const reference = isKey ? GraphQLID : own;
    const leaf = this.registry.declare(reference, "output");
    if (leaf?.kind !== "scalar" && leaf?.kind !== "enum")
      return "which is not a scalar, an enum or a foreign key with one value. Leave it out.";
    const textual = operators.find((it) => textOperators.includes(it));
    if (textual && !mayBeText(leaf)) return `which is not text, so it cannot have "${textual}".`;

    const inputs = operators.map((it) => operatorField(it, reference));
    const annotations = visibilityOf(member, this.sdlNames);
    const name = `${prefix}${member.name[0]!.toUpperCase()}${member.name.slice(1)}Filter`;
    const type = describe("input", name, inputs, [
      ...visibilityOf(node, this.sdlNames),
      ...annotations,
    ]);
    return { name: member.name, type: () => type, nullable: true, annotations };
  }
}

function argument(name: string, type: unknown, description: string): Member {
  return declareMember(name, { type: () => type, description, nullable: true, isGenerated: true });
}

function mayBeText(leaf: TypeDeclaration): boolean {
  if (leaf.kind !== "scalar" || ["ID", "Boolean"].includes(leaf.name)) return false;
  return ["string", "other"].includes(kindOfType(leaf));
}

function operatorField(name: FilterOperator, type: unknown): MemberDescription {
  if (name === "in" || name === "notIn")
    return { name, type: () => [type], nullable: [true, false] };
  if (name === "isNull") return { name, type: () => GraphQLBoolean, nullable: true };
  return {
    name,
    type: () => (textOperators.includes(name) ? GraphQLString : type),
    nullable: true,
  };
}

function describe(
  kind: "enum" | "input",
  name: string,
  members: MemberDescription[],
  annotations: Annotation[],
): object {
  const descriptor = {};
  attachDescription(descriptor, { type: declareType(kind, name, { annotations }), members });
  return descriptor;
}
