// The supergraph that Apollo's planner is given. Beyond what `schema/planner-document.ts` says:
// - A @provides on an interface's field is repeated for each implementation. The planner sees it
//   only for a field that is selected in the same way as it was provided.
// - A field whose copies return different types gains a pinned name for each copy. The planner
//   drops a fragment on a type that any copy lacks, even if it then asks a copy that has the type.
import { Supergraph } from "@apollo/federation-internals";
import {
  type ConstDirectiveNode,
  type ConstValueNode,
  type FieldDefinitionNode,
  Kind,
} from "graphql";
import { nameNode } from "../../../common/name-node";
import { directiveNode } from "../../../schema/assemble/nodes";
import type { ConditionalFields } from "../schema/field-set";
import { objectPlaces, type ResponsePlace } from "../schema/provided";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import { argumentsOfEach } from "../supergraph-document";

const pinMark = "__pinnedTo_";

/** The name by which the planner can get a field from this subgraph only. */
export function pinnedName(schema: SupergraphSchema, field: string, subgraph: string): string {
  return field + pinMark + schema.graphIds.get(subgraph)!;
}

export function unpinnedName(name: string): string {
  return name.split(pinMark)[0]!;
}

/** The name by which a subgraph's copy of a field can be hidden, if another subgraph has one too. */
export function sharedCopyOf(
  schema: SupergraphSchema,
  { subgraph, type }: Pick<ResponsePlace, "subgraph" | "type">,
  field: string,
): string | undefined {
  const isShared = schema
    .possibleTypes(type)
    .flatMap((one) => schema.copiesOf(one, field))
    .some((copy) => copy.subgraph !== subgraph && !copy.join.external);
  return isShared ? `${subgraph} ${type}.${field}` : undefined;
}

/**
 * `hidden` names the copies that the planner must not use, as `findAvoidableCopies` does. With
 * `isByType`, no `@provides` reaches an `@interfaceObject`: the planner throws on a type condition there.
 */
export function toPlannerSupergraph(
  schema: SupergraphSchema,
  hidden: ReadonlySet<string>,
  isByType: boolean,
): Supergraph {
  const subgraphs = new Map([...schema.graphIds].map(([name, id]) => [id, name]));
  const isOmitted = ({ subgraph, type }: ResponsePlace): boolean =>
    isByType && schema.isInterfaceObject(subgraph, type);

  function printProvided(fields: ConditionalFields, place: ResponsePlace): string {
    const { subgraph } = place;
    const parts = fields.flatMap(({ name, conditions, children }) => {
      const types = objectPlaces(schema, place, conditions).map(({ type }) => type);
      const written = conditions.at(-1) ?? place.type;
      if (written === place.type || !schema.isAbstract(written)) types.push(written);
      return [...new Set(types)].map((parent) => {
        const below = children && {
          ...place,
          type: schema.typeOfField(subgraph, parent, name),
        };
        if (below && isOmitted(below)) return "";
        const inner = below ? ` { ${printProvided(children, below) || "__typename"} }` : "";
        const isPinnable = schema
          .unevenCopiesOf(parent, name)
          .some((copy) => copy.subgraph === subgraph);
        const pinned = isPinnable ? ` ${pinnedName(schema, name, subgraph)}${inner}` : "";
        const text = name + inner + pinned;
        return parent === place.type ? text : `... on ${parent} { ${text} }`;
      });
    });
    return parts.filter(Boolean).join(" ");
  }

  function rewriteJoin(type: string, field: string, join: ConstDirectiveNode): ConstDirectiveNode {
    const subgraph = subgraphs.get(graphOf(join) as string);
    if (subgraph === undefined) return join;
    const { requires, contextArguments, provides, ...args } = literalsOf(join);
    const provided = schema.providesOf(subgraph, type, field);
    if (hidden.has(`${subgraph} ${type}.${field}`)) {
      args.external = { kind: Kind.BOOLEAN, value: true };
    } else if (provided.length > 0) {
      const place = { subgraph, type: schema.typeOfField(subgraph, type, field), provided };
      const value = isOmitted(place) ? "" : printProvided(provided, place);
      if (value) args.provides = { kind: Kind.STRING, value };
    }
    return directiveNode("join__field", args);
  }

  function rewriteField(type: string, node: FieldDefinitionNode): FieldDefinitionNode[] {
    const field = node.name.value;
    const directives = node.directives?.map((one) => rewriteJoin(type, field, one)) ?? [];
    const copies = schema.unevenCopiesOf(type, field);
    const pinned = copies.map(({ subgraph, parent }): FieldDefinitionNode => {
      const value = schema.graphIds.get(subgraph)!;
      const own = directives.find((one) => graphOf(one) === value);
      const { override, overrideLabel, usedOverridden, ...args } = literalsOf(own);
      args.graph = { kind: Kind.ENUM, value };
      // A join with no graph says that an @interfaceObject has the field.
      const join = directiveNode("join__field", parent === type ? args : {});
      return { ...node, name: nameNode(pinnedName(schema, field, subgraph)), directives: [join] };
    });
    return [{ ...node, directives }, ...pinned];
  }

  const { document } = schema.planner;
  const definitions = document.definitions.map((node) =>
    node.kind === Kind.OBJECT_TYPE_DEFINITION || node.kind === Kind.INTERFACE_TYPE_DEFINITION
      ? { ...node, fields: node.fields?.flatMap((field) => rewriteField(node.name.value, field)) }
      : node,
  );
  // The supergraph was validated before it was rewritten.
  const options = { supportedFeatures: null, validateSupergraph: false };
  return Supergraph.build({ ...document, definitions }, options);
}

function graphOf(directive: ConstDirectiveNode): unknown {
  return argumentsOfEach("join__field", { directives: [directive] })[0]?.graph;
}

function literalsOf(directive: ConstDirectiveNode | undefined): Record<string, ConstValueNode> {
  return Object.fromEntries(
    directive?.arguments?.map(({ name, value }) => [name.value, value]) ?? [],
  );
}
