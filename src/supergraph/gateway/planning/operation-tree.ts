import { getNamedType, type SelectionNode, type SelectionSetNode } from "graphql";
import type { FieldSet } from "../schema/field-set";
import { fieldNode, fragmentNode, selectionSetNode, typenameNode } from "../schema/nodes";
import type { SupergraphSchema } from "../schema/supergraph-schema";

interface Branch {
  readonly name: string;
  readonly tree: OperationTree | undefined;
}

/**
 * One node of the operation that the planner is given. It starts with the client's fields, and
 * grows by the values that `@requires` and `@fromContext` need.
 */
export class OperationTree {
  /** By the type that they are selected on, and then by fetch key. */
  private readonly branches = new Map<string, Map<string, Branch>>();

  constructor(
    private readonly schema: SupergraphSchema,
    readonly type: string,
    /** Selects every field on object types, never on an interface. */
    private readonly isByType = false,
  ) {}

  /** Selects fields on the values here that are of `type`. True if any of them is new. */
  add(fields: FieldSet, type = this.type): boolean {
    const { schema } = this;
    let hasAdded = false;
    for (const { node, key, conditions, children } of fields) {
      const name = node.name.value;
      for (const owner of this.parentTypesFor(name, [type, ...conditions])) {
        if (!this.branches.has(owner)) this.branches.set(owner, new Map());
        const branches = this.branches.get(owner)!;
        if (!branches.has(key)) {
          const returned = getNamedType(schema.fieldOf(owner, name)?.type);
          const tree = children && new OperationTree(schema, returned!.name, this.isByType);
          branches.set(key, { name, tree });
          hasAdded = true;
        }
        if (children && branches.get(key)!.tree!.add(children)) hasAdded = true;
      }
    }
    return hasAdded;
  }

  /** The types on which a fetch key is selected. */
  typesSelecting(key: string): string[] {
    return [...this.branches].filter(([, branches]) => branches.has(key)).map(([type]) => type);
  }

  /** Every chain of nodes that matches a path of fetch keys, from this node to the path's end. */
  nodesOnPath([key, ...rest]: readonly string[]): OperationTree[][] {
    if (key === undefined) return [[this]];
    return [...this.branches.values()]
      .flatMap((branches) => branches.get(key)?.tree?.nodesOnPath(rest) ?? [])
      .map((nodes) => [this, ...nodes]);
  }

  toSelectionSet(): SelectionSetNode {
    const selections = [...this.branches].flatMap<SelectionNode>(([type, branches]) => {
      const fields = [...branches].map(([key, { name, tree }]) =>
        fieldNode(key, name, tree?.toSelectionSet()),
      );
      return type === this.type ? fields : fragmentNode(type, fields);
    });
    const dependsOnType = [...this.branches.keys()].some((type) => type !== this.type);
    if (dependsOnType) return selectionSetNode([typenameNode, ...selections]);
    if (this.schema.isAbstract(this.type) || selections.length <= 1) {
      return selectionSetNode(selections.length > 0 ? selections : [typenameNode]);
    }
    // Beside other fields of an object type, `__typename` makes the planner lose some of them.
    const isOther = (node: SelectionNode): boolean =>
      !("name" in node) || node.name.value !== "__typename";
    return selectionSetNode(selections.filter(isOther));
  }

  /**
   * The types to select a field on. That is an interface only if its implementations serve the
   * field alike, because the planner overlooks some differences.
   */
  private parentTypesFor(field: string, conditions: readonly string[]): string[] {
    if (field === "__typename") return [this.type];
    const { schema } = this;
    const here = schema.possibleTypes(this.type);
    const types = here.filter((type) => conditions.every((one) => schema.meets(type, one)));
    const scope = conditions.at(-1)!;
    const isShared =
      schema.isAbstract(this.type) &&
      !(this.isByType && types.length > 0) &&
      types.length === here.filter((type) => schema.meets(type, scope)).length &&
      types.every((type) => schema.isResolvedUnconditionally(type, field)) &&
      (scope === this.type ||
        (types.length > 1 &&
          !schema.hasInterfaceObject(this.type) &&
          types.every((type) => schema.implementsEverywhere(type, scope))));
    return isShared ? [scope] : types;
  }
}
