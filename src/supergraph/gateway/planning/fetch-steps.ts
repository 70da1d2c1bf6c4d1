// The planner says which fields to fetch where, and in what order. What each field needs in its
// representation is read from the supergraph instead: the planner's one list of inputs for a whole
// fetch loses type conditions and arguments, and cannot spare the fields that need no failed value.
import type { FetchNode, QueryPlanSelectionNode } from "@apollo/query-planner";
import {
  type FieldNode,
  getNamedType,
  isAbstractType,
  isNonNullType,
  type OperationDefinitionNode,
} from "graphql";
import { LRUCache } from "lru-cache";
import {
  type ConditionalField,
  type FieldSet,
  isInConflict,
  toFieldSet,
} from "../schema/field-set";
import { withRealNames } from "../schema/planner-document";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import type { FetchKeys } from "./fetch-keys";
import type { EntityLookup, FetchStep, Input, Outline, StepField, SubgraphQuery } from "./steps";
import { type ContextUse, fetchKeyOf, joinOutlines, QueryWriter } from "./subgraph-query";

export interface StepContext {
  readonly schema: SupergraphSchema;
  readonly keys: FetchKeys;
  readonly client: OperationDefinitionNode;
}

/** One step, or several where the fields cannot share a representation. */
export function toFetchSteps(
  { schema, keys, client }: StepContext,
  node: FetchNode,
  paths: FetchStep["paths"],
): FetchStep[] {
  const { serviceName: subgraph, requires: inputs } = node;
  const { definitions } = withRealNames(node.operationDocumentNode!, schema.planner);
  const planned = definitions[0] as OperationDefinitionNode;
  const writer = new QueryWriter(schema, keys, client, subgraph, planned);
  const [entities] = planned.selectionSet.selections as [FieldNode];
  const selected = toFieldSet(inputs ? entities.selectionSet! : planned.selectionSet);
  const plannedInputs = new Set(namesIn(inputs ?? []));
  const inputTypes = (inputs ?? []).flatMap((input) =>
    input.kind === "InlineFragment" ? (input.typeCondition ?? []) : [],
  );

  const parentOf = ({ conditions }: ConditionalField): string =>
    conditions.at(-1) ?? schema.full.getRootType(node.operationKind)!.name;

  function requiresOf(field: ConditionalField): FieldSet {
    const required = schema.requiresOf(subgraph, parentOf(field), field.node.name.value);
    // What the subgraph provides to itself is selected beside the field, and not sent.
    const isProvided = ({ key }: ConditionalField): boolean =>
      !plannedInputs.has(key) && selected.some((other) => other.key === key);
    return required.every(isProvided) ? [] : required;
  }

  function toInputs(fields: FieldSet, parent: string): Input[] {
    return fields.map(({ key, node: { name }, conditions, children }) => {
      const type = schema.fieldOf(conditions.at(-1) ?? parent, name.value)?.type;
      const named = getNamedType(type);
      const isHidden = named && schema.isInterfaceObject(subgraph, named.name);
      return {
        name: name.value,
        fetchKey: key,
        conditions,
        isNullable: !isNonNullType(type),
        children: children && toInputs(children, named!.name),
        typenameOf: isAbstractType(named) ? (own) => (isHidden ? named.name : own) : undefined,
      };
    });
  }

  function toStepField(field: ConditionalField): StepField {
    const uses: ContextUse[] = [];
    return {
      node: writer.restore(field.node, parentOf(field), uses),
      conditions: field.conditions,
      outline: joinOutlines(outlineOf([field])),
      requires: toInputs(requiresOf(field), parentOf(field)),
      contexts: uses.map((use) => {
        const { path } = node.contextRewrites!.find((one) => one.renameKeyTo === use.planned)!;
        const selection = schema.contextSelectionOf(subgraph, use.type, use.field, use.argument);
        const levelsUp = path.filter((step) => step === "..").length;
        return { name: use.name, levelsUp, selection: toContextInputs(selection) };
      }),
    };
  }

  function lookupsIn(fields: readonly StepField[], typename: string): EntityLookup[] {
    if (!inputTypes.some((type) => schema.meets(typename, type))) return [];
    const mayMeet = (type: string): boolean =>
      schema.isAbstract(typename) || schema.meets(typename, type);
    const isPlanned = (key: FieldSet): number =>
      Number(key.every((field) => plannedInputs.has(field.key)));
    return [...new Set(fields.map(({ conditions }) => conditions[0]!))]
      .filter((type) => schema.meets(typename, type))
      .map((type) => ({
        type,
        keys: schema
          .keysOf(subgraph, type)
          .sort((a, b) => isPlanned(b) - isPlanned(a))
          .map((key) => toInputs(key, type)),
        fields: fields.filter(({ conditions: all }) => all[0] === type && all.every(mayMeet)),
      }));
  }

  /** An entity that is asked for by its interface would also get the fields asked of its type. */
  function mayShare(a: ConditionalField, b: ConditionalField): boolean {
    const types = [a.conditions[0]!, b.conditions[0]!];
    const isInterface = (type: string): boolean =>
      schema.isAbstract(type) && !schema.isInterfaceObject(subgraph, type);
    if (types[0] !== types[1] && types.some(isInterface)) return false;
    return !isInConflict(required.get(a)!, required.get(b)!);
  }

  const required = new Map(selected.map((field) => [field, requiresOf(field)]));
  const batches: ConditionalField[][] = [];
  for (const field of selected) {
    const batch = batches.find((all) => !inputs || all.every((other) => mayShare(field, other)));
    if (batch) batch.push(field);
    else batches.push([field]);
  }

  return batches.map((batch) => {
    const fields = batch.map(toStepField);
    const whole = writer.write(fields, inputs !== undefined);
    const partial = new LRUCache<string, SubgraphQuery>({ max: 4 });
    const lookups = new Map<string, EntityLookup[]>();
    return {
      kind: "fetch",
      subgraph,
      operation: node.operationKind,
      paths,
      fields,
      lookupsFor:
        inputs &&
        ((typename) => {
          if (!lookups.has(typename) && schema.full.getType(typename)) {
            lookups.set(typename, lookupsIn(fields, typename));
          }
          return lookups.get(typename) ?? [];
        }),
      queryWithout(omitted) {
        if (omitted.length === 0) return whole;
        const id = omitted.map((field) => fields.indexOf(field)).join();
        const rest = fields.filter((field) => !omitted.includes(field));
        if (!partial.has(id)) partial.set(id, writer.write(rest, true));
        return partial.get(id)!;
      },
    };
  });
}

/** A context's ancestor may be of several types, and only the value at the end is sent. */
function toContextInputs(fields: FieldSet): Input[] {
  return fields.map(({ key, node, conditions, children }) => ({
    name: node.name.value,
    fetchKey: key,
    conditions,
    isNullable: true,
    children: children && toContextInputs(children),
    typenameOf: undefined,
  }));
}

function outlineOf(fields: FieldSet): Outline {
  return fields.map(({ key, children }) => ({
    answerKey: key,
    fetchKey: fetchKeyOf(key),
    children: children && outlineOf(children),
  }));
}

function namesIn(inputs: readonly QueryPlanSelectionNode[]): string[] {
  return inputs.flatMap((input) =>
    input.kind === "Field" ? input.name : namesIn(input.selections),
  );
}
