import {
  getNamedType,
  isAbstractType,
  isNonNullType,
  type OperationDefinitionNode,
  type OperationTypeNode,
  parse,
  print,
} from "graphql";
import { getOrAdd } from "../../../common/maps";
import type { ConditionalFields } from "../schema/field-set";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import type { EntityLookup, Input, StepField, SubgraphQuery } from "./steps";
import { type OperationHead, writeQuery, type WrittenField } from "./subgraph-query";

const maxPartialQueries = 4;
const none: readonly never[] = [];
/** By a key of the schema, then by subgraph and type. All plans share them. */
const keyInputs = new WeakMap<ConditionalFields, Map<string, readonly Input[]>>();

/** One fetch of a plan. It is cached, so it keeps text, and nothing else of its planning. */
export class PlannedStep {
  readonly subgraph: string;
  readonly operation: OperationTypeNode;
  /** The length of the longest chain of steps before it. */
  readonly stage: number;
  readonly fields: readonly StepField[];
  readonly isEntityFetch: boolean;
  /** The steps that must end before it starts. */
  after: readonly PlannedStep[] = [];
  /** The paths of fetch keys to the objects that it adds fields to. Paths have no list indices. */
  paths: readonly (readonly string[])[] = [];
  readonly query: SubgraphQuery;
  /** What is sent for each field, if a request may have to leave some of them out. */
  private readonly texts: readonly string[] | undefined;
  private partial: Map<string, SubgraphQuery> | undefined = undefined;
  /** Most steps meet one type, and a Map would be the largest thing in them. */
  private firstType: string | undefined = undefined;
  private firstLookups: readonly EntityLookup[] = none;
  private otherLookups: Map<string, readonly EntityLookup[]> | undefined = undefined;

  constructor(
    private readonly schema: SupergraphSchema,
    private readonly client: OperationHead,
    { subgraph, operation, stage }: Pick<PlannedStep, "subgraph" | "operation" | "stage">,
    /** The key fields that earlier steps fetch for it. */
    private readonly keyFields: readonly string[],
    written: readonly WrittenField[],
  ) {
    this.subgraph = subgraph;
    this.operation = operation;
    this.stage = stage;
    this.fields = written.map(([field]) => field);
    const [{ targetTypes }] = written[0]!;
    this.isEntityFetch = targetTypes.length > 0;
    this.query = writeQuery(schema, client, this, written);
    const mayOmit = this.fields.some(
      (field) =>
        field.requires.length + field.contexts.length > 0 ||
        field.targetTypes.join() !== targetTypes.join(),
    );
    this.texts = mayOmit ? written.map(([, node]) => print(node)) : undefined;
  }

  /** The lookups that an `_entities` fetch makes for an object with this `__typename`. */
  lookupsFor(typename: string): readonly EntityLookup[] {
    const known =
      typename === this.firstType ? this.firstLookups : this.otherLookups?.get(typename);
    if (known || !this.schema.full.getType(typename)) return known ?? none;
    const lookups = this.findLookups(typename);
    if (this.firstType === undefined) [this.firstType, this.firstLookups] = [typename, lookups];
    else (this.otherLookups ??= new Map()).set(typename, lookups);
    return lookups;
  }

  /** The query for all its fields but these. */
  queryWithout(omitted: readonly StepField[]): SubgraphQuery {
    if (omitted.length === 0) return this.query;
    const partial = (this.partial ??= new Map<string, SubgraphQuery>());
    const id = omitted.map((field) => this.fields.indexOf(field)).join();
    return getOrAdd(partial, id, () => {
      if (partial.size === maxPartialQueries) partial.delete(partial.keys().next().value!);
      const rest = this.fields.flatMap((field, index): WrittenField[] => {
        if (omitted.includes(field)) return [];
        const { definitions } = parse(`{${this.texts![index]!}}`, { noLocation: true });
        return [[field, (definitions[0] as OperationDefinitionNode).selectionSet.selections[0]!]];
      });
      return writeQuery(this.schema, this.client, this, rest);
    });
  }

  private inputsOfKey(key: ConditionalFields, type: string): readonly Input[] {
    const { schema, subgraph } = this;
    const known = getOrAdd(keyInputs, key, () => new Map());
    return getOrAdd(known, `${subgraph} ${type}`, () => toInputs(schema, subgraph, key, type));
  }

  private findLookups(typename: string): EntityLookup[] {
    const { schema, subgraph, keyFields } = this;
    const meets = (type: string): boolean => schema.meets(typename, type);
    const isPlanned = (key: ConditionalFields): number =>
      Number(key.every((field) => keyFields.includes(field.key)));
    const matching = this.fields.filter(
      ({ conditions: [outer, ...inner] }) =>
        meets(outer!) && (schema.isAbstract(typename) || inner.every(meets)),
    );
    const wanted = matching.filter(({ targetTypes }) => targetTypes.some(meets));
    return [...new Set(wanted.map(({ conditions }) => conditions[0]!))].map((type) => {
      const fields = wanted.filter(({ conditions }) => conditions[0] === type);
      return {
        type,
        keys: schema
          .keysOf(subgraph, type)
          .sort((a, b) => isPlanned(b) - isPlanned(a))
          .map((key) => this.inputsOfKey(key, type)),
        fields: fields.length === this.fields.length ? this.fields : fields,
        unwanted:
          matching.length === wanted.length
            ? none
            : matching.filter((one) => one.conditions[0] === type && !wanted.includes(one)),
      };
    });
  }
}

export function toInputs(
  schema: SupergraphSchema,
  subgraph: string,
  fields: ConditionalFields,
  parent: string | undefined,
): Input[] {
  return fields.map(({ key, name, conditions, children }) => {
    const type = schema.fieldOf(conditions.at(-1) ?? parent ?? "", name)?.type;
    const named = getNamedType(type);
    const isHidden = named && schema.isInterfaceObject(subgraph, named.name);
    return {
      name,
      key,
      conditions,
      isNullable: !isNonNullType(type),
      children: children && toInputs(schema, subgraph, children, named?.name),
      typenameOf: isAbstractType(named) ? (own) => (isHidden ? named.name : own) : undefined,
    };
  });
}
