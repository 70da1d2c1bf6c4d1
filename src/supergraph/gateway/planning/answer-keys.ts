import { type FieldNode, Kind, type SelectionSetNode } from "graphql";
import { type ConditionalField, toFieldSet } from "../schema/field-set";
import { fieldNode, selectionSetNode } from "../schema/nodes";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { fetchKeyOf } from "./fetch-keys";

/**
 * Chooses the response keys of one subgraph query. Fields of sibling types may share a fetch key
 * and differ in type, which GraphQL forbids. The planner's own aliases miss some of those.
 */
export class AnswerKeys {
  /** By dotted path of fetch keys. */
  private readonly typesAt = new Map<string, string[]>();

  constructor(
    private readonly schema: SupergraphSchema,
    private readonly subgraph: string,
  ) {}

  assign({ node, conditions }: ConditionalField, parent: string): ConditionalField {
    return toFieldSet(selectionSetNode([this.rename(node, parent, "")]), conditions)[0]!;
  }

  private rename(node: FieldNode, parent: string, above: string): FieldNode {
    const [key, name] = [fetchKeyOf((node.alias ?? node.name).value), node.name.value];
    if (name === "__typename") return node;
    const path = `${above}.${key}`;
    const written = this.schema.writtenTypeOf(this.subgraph, parent, name);
    // Composite types may differ, if the lists and non-nulls around them do not.
    const type = node.selectionSet ? written.replace(/\w+/, "") : written;
    const types = this.typesAt.get(path) ?? [];
    if (!types.includes(type)) this.typesAt.set(path, [...types, type]);
    const index = this.typesAt.get(path)!.indexOf(type);
    const below =
      node.selectionSet &&
      this.renameAll(node.selectionSet, this.schema.typeOfField(this.subgraph, parent, name), path);
    return fieldNode(index === 0 ? key : `${key}__alias_${index - 1}`, name, below);
  }

  private renameAll(
    { selections }: SelectionSetNode,
    parent: string,
    path: string,
  ): SelectionSetNode {
    return selectionSetNode(
      selections.map((node) => {
        if (node.kind === Kind.FIELD) return this.rename(node, parent, path);
        if (node.kind === Kind.FRAGMENT_SPREAD) return node;
        const type = node.typeCondition?.name.value ?? parent;
        return { ...node, selectionSet: this.renameAll(node.selectionSet, type, path) };
      }),
    );
  }
}
