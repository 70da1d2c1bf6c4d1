import {
  getNamedType,
  isAbstractType,
  isNonNullType,
  type OperationDefinitionNode,
  type OperationTypeNode,
  parse,
  print,
} from "graphql";
import type { ConditionalFields } from "../schema/field-set";
import type { SupergraphSchema } from "../schema/supergraph-schema";
import type { EntityLookup, FetchStep, Input, StepField, SubgraphQuery } from "./steps";
import { type OperationHead, writeQuery, type WrittenField } from "./subgraph-query";

const maxPartialQueries = 4;
const none: readonly never[] = [];
/** By a key of the schema, then by subgraph and type. All plans share them. */
const keyInputs = new WeakMap<ConditionalFields, Map<string, readonly Input[]>>();

/** A step as it is cached. It keeps text, and no syntax tree or anything else of its planning. */
export class PlannedStep implements FetchStep {
  readonly subgraph: string;
  readonly operation: OperationTypeNode;
  readonly stage: number;
  readonly fields: readonly StepField[];
  readonly isEntityFetch: boolean;
  after: readonly FetchStep[] = [];
  paths: readonly (readonly string[])[] = [];
  private readonly whole: SubgraphQuery;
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
    { subgraph, operation, stage }: Pick<FetchStep, "subgraph" | "operation" | "stage">,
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
    this.whole = writeQuery(schema, client, this, written);
    const mayOmit = this.fields.some(
      (field) =>
        field.requires.length + field.contexts.length > 0 ||
        field.targetTypes.join() !== targetTypes.join(),
    );
    this.texts = mayOmit ? written.map(([, node]) => print(node)) : undefined;
  }

  lookupsFor(typename: string): readonly EntityLookup[] {
    const known =
      typename === this.firstType ? this.firstLookups : this.otherLookups?.get(typename);
    if (known || !this.schema.full.getType(typename)) return known ?? none;
    const lookups = this.findLookups(typename);
    if (this.firstType === undefined) [this.firstType, this.firstLookups] = [typename, lookups];
    else (this.otherLookups ??= new Map()).set(typename, lookups);
    return lookups;
  }

  queryWithout(omitted: readonly StepField[]): SubgraphQuery {
    if (omitted.length === 0) return this.whole;
    const partial = (this.partial ??= new Map<string, SubgraphQuery>());
    const id = omitted.map((field) => this.fields.indexOf(field)).join();
    if (!partial.has(id)) {
      if (partial.size === maxPartialQueries) partial.delete(partial.keys().next().value!);
      const rest = this.fields.flatMap((field, index): WrittenField[] => {
        if (omitted.includes(field)) return [];
        const { definitions } = parse(`{${this.texts![index]!}}`, { noLocation: true });
        return [[field, (definitions[0] as OperationDefinitionNode).selectionSet.selections[0]!]];
      });
      partial.set(id, writeQuery(this.schema, this.client, this, rest));
    }
    return partial.get(id)!;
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
          .map((key) => inputsOfKey(schema, subgraph, key, type)),
        fields: fields.length === this.fields.length ? this.fields : fields,
        unwanted:
          matching.length === wanted.length
            ? none
            : matching.filter((one) => one.conditions[0] === type && !wanted.includes(one)),
      };
    });
  }
}

function inputsOfKey(
  schema: SupergraphSchema,
  subgraph: string,
  key: ConditionalFields,
  type: string,
): readonly Input[] {
  if (!keyInputs.has(key)) keyInputs.set(key, new Map());
  const [known, id] = [keyInputs.get(key)!, `${subgraph} ${type}`];
  if (!known.has(id)) known.set(id, toInputs(schema, subgraph, key, type));
  return known.get(id)!;
}

export function toInputs(
  schema: SupergraphSchema,
  subgraph: string,
  fields: ConditionalFields,
  parent: string | undefined,
): Input[] {
  return fields.map(({ key, node: { name }, conditions, children }) => {
    const type = schema.fieldOf(conditions.at(-1) ?? parent ?? "", name.value)?.type;
    const named = getNamedType(type);
    const isHidden = named && schema.isInterfaceObject(subgraph, named.name);
    return {
      name: name.value,
      fetchKey: key,
      conditions,
      isNullable: !isNonNullType(type),
      children: children && toInputs(schema, subgraph, children, named?.name),
      typenameOf: isAbstractType(named) ? (own) => (isHidden ? named.name : own) : undefined,
    };
  });
}
