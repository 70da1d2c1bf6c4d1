import { type FieldNode, getNamedType, type SelectionNode, type SelectionSetNode } from "graphql";
import { getOrAdd } from "../../../common/maps";
import type { ConditionalFields } from "../schema/field-set";
import { fieldNode, fragmentNode, selectionSetNode, typenameNode } from "../schema/nodes";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { pinnedName } from "./planner-supergraph";

interface Branch {
  readonly name: string;
  readonly tree: OperationTree | undefined;
  /** The subgraphs that it is fetched from, if their copies of it return different types. */
  readonly sources: Set<string>;
}

/**
 * One node of the operation that the planner is given. It starts with the client's fields, and
 * grows by the values that `@requires` and `@fromContext` need.
 */
export class OperationTree {
  /** By the type that they are selected on, and then by fetch key. */
  private readonly branches = new Map<string, Map<string, Branch>>();

  constructor(
    readonly schema: SupergraphSchema,
    readonly type: string,
    /** Selects every field on object types, never on an interface. */
    private readonly isByType: boolean,
    /** One count for all the nodes of a tree. */
    private readonly changes = { count: 0 },
  ) {}

  /** Whether `work` adds or pins anything in the tree, so that it must be planned again. */
  isChangedBy(work: () => void): boolean {
    const before = this.changes.count;
    work();
    return this.changes.count > before;
  }

  /** Selects fields on the values here that are of `type`. */
  add(fields: ConditionalFields, type = this.type): void {
    const { schema, isByType, changes } = this;
    for (const { name, key, conditions, children } of fields) {
      for (const owner of this.parentTypesFor(name, [type, ...conditions])) {
        const branches = getOrAdd(this.branches, owner, () => new Map());
        if (!branches.has(key)) {
          const returned = getNamedType(schema.fieldOf(owner, name)?.type);
          const tree = children && new OperationTree(schema, returned!.name, isByType, changes);
          branches.set(key, { name, tree, sources: new Set() });
          changes.count++;
        }
        if (children) branches.get(key)!.tree!.add(children);
      }
    }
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

  /**
   * Notes that a subgraph is asked for a field here. If that is new, it calls for a new plan:
   * the subgraph's copy of the field may return types that the planner has left out.
   */
  pin(key: string, parent: string, subgraph: string): void {
    for (const [owner, branches] of this.branches) {
      const branch = branches.get(key);
      if (!branch || branch.sources.has(subgraph) || !this.schema.meets(owner, parent)) continue;
      const copies = this.schema.unevenCopiesOf(owner, branch.name);
      if (!copies.some((copy) => copy.subgraph === subgraph)) continue;
      branch.sources.add(subgraph);
      this.changes.count++;
    }
  }

  /** With `only`, selects for those object types alone. */
  toSelectionSet(only?: readonly string[]): SelectionSetNode {
    const selections = [...this.branches].flatMap<SelectionNode>(([owner, branches]) => {
      const fields = [...branches].flatMap(([key, branch]) => this.toFields(owner, key, branch));
      const types = only?.filter((type) => this.schema.meets(type, owner));
      if (types) return types.map((type) => fragmentNode(type, fields));
      return owner === this.type ? fields : fragmentNode(owner, fields);
    });
    const dependsOnType = only || [...this.branches.keys()].some((type) => type !== this.type);
    if (dependsOnType) return selectionSetNode([typenameNode, ...selections]);
    if (this.schema.isAbstract(this.type) || selections.length <= 1) {
      return selectionSetNode(selections.length > 0 ? selections : [typenameNode]);
    }
    // Beside other fields of an object type, `__typename` makes the planner lose some of them.
    const isOther = (node: SelectionNode): boolean =>
      !("name" in node) || node.name.value !== "__typename";
    return selectionSetNode(selections.filter(isOther));
  }

  private toFields(owner: string, key: string, { name, tree, sources }: Branch): FieldNode[] {
    const { schema } = this;
    const [first, second] = sources;
    const asked = first !== undefined && !second ? pinnedName(schema, name, first) : name;
    const whole = fieldNode(key, asked, tree?.toSelectionSet());
    if (!second) return [whole];
    // No one copy has all the subfields. Each is asked again, for the types that another lacks.
    const copies = schema.unevenCopiesOf(owner, name);
    const returned = copies.map((copy) => schema.typesReturnedBy(copy, name));
    const again = copies.flatMap(({ subgraph }, index) => {
      const types = returned[index]!.filter((type) => returned.some((all) => !all.includes(type)));
      if (!sources.has(subgraph) || types.length === 0) return [];
      const alias = `${key}__alias_0${index}`;
      return fieldNode(alias, pinnedName(schema, name, subgraph), tree!.toSelectionSet(types));
    });
    return [whole, ...again];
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
