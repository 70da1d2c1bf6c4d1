// Adds its arguments to a field that returns a connection, and the node type's directives to the
// connection's types.
import { GraphQLBoolean, GraphQLID, GraphQLInt, GraphQLString } from "graphql";
import { didYouMean } from "../../common/suggestions";
import { kindOfType } from "../../connections/columns";
import { declareMember, declareType, memberByProperty, nodeTypeOf } from "../../model/declarations";
import type { Annotation, Declaration, Member, TypeDeclaration } from "../../model/declarations";
import { attachDescription, type MemberDescription } from "../../model/descriptions";
import { connectionOf, textOperators, type ConnectionConfig } from "../../model/relations";
import type { DirectiveNames } from "../directive-names";
import type { Problems } from "../problems";
import type { TypeRegistry } from "./type-registry";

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
    if (!this.arguments.has(connection))
      this.arguments.set(connection, this.argumentsOf(connection, field));
    for (const arg of this.arguments.get(connection)!) {
      if (!field.args.some(({ name }) => name === arg.name)) field.args.push({ ...arg });
      else {
        const message = `${field.coordinate} declares the argument "${arg.name}", which it gets from ${connection.name}. Remove it, and read the page instead.`;
        this.problems.report("CONNECTION_INVALID", field, message);
      }
    }
  }

  /** Cursors and `pageInfo` reveal data about the nodes, and can be cached as long as they can. */
  addDirectives(types: Iterable<TypeDeclaration>): void {
    const hintOf = (element: Declaration): Annotation | undefined =>
      element.annotations.find((it) => this.sdlNames.nameOf(it) === "cacheControl");
    for (const field of [...types].flatMap(({ members }) => [...members.values()])) {
      const { connection, target } = field;
      const node = connection && nodeTypeOf(target);
      const edge = target?.members.get("edges")?.target;
      if (!target || !node || !edge) continue;
      const guards = node.annotations.filter((it) => this.sdlNames.isAccessDirective(it));
      target.annotations = [...new Set([...target.annotations, ...guards])];
      for (const type of [target, edge]) type.annotations.push(...this.visibilityOf(node));
      if (!hintOf(field) && !hintOf(node)) continue;
      if (!hintOf(target)) target.annotations.push(...[hintOf(node) ?? []].flat());
      const inner = [
        ...["edges", "nodes", "pageInfo"].map((it) => target.members.get(it)),
        edge.members.get("node"),
      ];
      for (const member of inner)
        if (member && !hintOf(member))
          member.annotations.push({ name: "cacheControl", args: { inheritMaxAge: true } });
    }
  }

  private argumentsOf(connection: ConnectionConfig, field: Member): Member[] {
    const { defaultPageSize, maxPageSize, backward, orders, filter, prefix } = connection;
    const node = this.registry.declare(connection.node, "output");
    const sizes = `at most ${maxPageSize}, and ${defaultPageSize} by default`;
    const argument = (name: string, type: unknown, description: string, value?: string): Member =>
      declareMember(name, {
        type: () => type,
        description,
        value,
        nullable: true,
        isGenerated: true,
      });
    const all = [
      argument("first", GraphQLInt, `How many items to give from the start: ${sizes}.`),
      argument("after", GraphQLString, "Gives only the items after this cursor."),
      argument("last", GraphQLInt, `How many items to give from the end: ${sizes}.`),
      argument("before", GraphQLString, "Gives only the items before this cursor."),
    ].slice(0, backward ? 4 : 2);
    if (orders && Object.keys(orders).length > 1 && node) {
      const values = Object.keys(orders).map((name) => ({ name }));
      const type = describe("enum", `${prefix}Order`, values, this.visibilityOf(node));
      all.push(
        argument(
          "orderBy",
          type,
          "How to sort the items. A cursor belongs to one order.",
          values[0]!.name,
        ),
      );
    }
    if (filter && node)
      all.push(
        argument(
          "filter",
          this.filterOf(connection, node, field),
          "Gives only the items that match.",
        ),
      );
    return all;
  }

  /**
   * Each field has an input type of its own. Composition keeps only what all copies of an input type
   * have, so a shared `StringFilter` would lose operators to other subgraphs.
   */
  private filterOf(
    { filter, prefix, name }: ConnectionConfig,
    node: TypeDeclaration,
    subject: Member,
  ): object {
    const fields = Object.entries(filter!).flatMap(
      ([property, operators]): MemberDescription | [] => {
        const fail = (reason: string): [] => {
          this.problems.report(
            "CONNECTION_INVALID",
            subject,
            `The filter of ${name} has "${property}", ${reason}`,
          );
          return [];
        };
        const member = memberByProperty(node, property);
        if (!member) {
          const properties = [...node.members.values()].map((it) => it.property);
          const hint = didYouMean(node.members.get(property)?.property ?? property, properties);
          return fail(`which is not the property of a field of ${node.name}.${hint}`);
        }
        if (["and", "or", "not"].includes(member.name))
          return fail("whose name a filter needs for itself. Leave it out.");
        const own = member.type?.();
        const isKey = typeof member.foreignKey?.properties === "string" && !Array.isArray(own);
        const reference = isKey ? GraphQLID : own;
        const leaf = this.registry.declare(reference, "output");
        if (leaf?.kind !== "scalar" && leaf?.kind !== "enum")
          return fail(
            "which is not a scalar, an enum or a foreign key with one value. Leave it out.",
          );
        const isText =
          kindOfType(leaf) === "string" ||
          (leaf.kind === "scalar" &&
            kindOfType(leaf) === "other" &&
            !["ID", "Boolean"].includes(leaf.name));
        const textual = operators.find((it) => textOperators.includes(it));
        if (textual && !isText) return fail(`which is not text, so it cannot have "${textual}".`);
        const inputs = operators.map((operator): MemberDescription => {
          const isList = operator === "in" || operator === "notIn";
          const type = textOperators.includes(operator)
            ? GraphQLString
            : operator === "isNull"
              ? GraphQLBoolean
              : reference;
          return {
            name: operator,
            type: () => (isList ? [type] : type),
            nullable: isList ? [true, false] : true,
          };
        });
        const annotations = this.visibilityOf(member);
        const typeName = `${prefix}${member.name[0]!.toUpperCase()}${member.name.slice(1)}Filter`;
        const type = describe("input", typeName, inputs, [
          ...this.visibilityOf(node),
          ...annotations,
        ]);
        return { name: member.name, type: () => type, nullable: true, annotations };
      },
    );
    const groups = ["and", "or"].map((it) => ({
      name: it,
      type: () => [type],
      nullable: [true, false],
    }));
    const members = [...fields, ...groups, { name: "not", type: () => type, nullable: true }];
    const type: object = describe("input", `${prefix}Filter`, members, this.visibilityOf(node));
    return type;
  }

  /** What decides whether an element is in the API schema, and in a contract. */
  private visibilityOf({ annotations }: Declaration): Annotation[] {
    return annotations
      .filter((it) => ["tag", "inaccessible"].includes(this.sdlNames.nameOf(it) ?? ""))
      .map((it) => ({ ...it, isImplied: true }));
  }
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
