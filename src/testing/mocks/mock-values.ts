import {
  getNullableType,
  type GraphQLCompositeType,
  type GraphQLEnumValue,
  type GraphQLObjectType,
  type GraphQLLeafType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isAbstractType,
  isCompositeType,
  isEnumType,
  isListType,
  resolveSchemaCoordinate,
  responsePathAsArray,
} from "graphql";

export type MockRow = Readonly<Record<string, unknown>>;

type Call = [args: unknown, context: unknown, info: GraphQLResolveInfo];

const placeholders: Readonly<Record<string, unknown>> = {
  Int: 1,
  Float: 1.5,
  Boolean: true,
  Date: "2000-01-01",
  DateTime: "2000-01-01T00:00:00.000Z",
  DateTimeISO: "2000-01-01T00:00:00.000Z",
};

/** The answers of a mocked subgraph: what the test gave, and placeholders for all else. */
export class MockValues {
  constructor(
    private readonly schema: GraphQLSchema,
    private readonly mocks: MockRow,
    /** What clients see, if that is known. Another subgraph may hide a type or a value. */
    private readonly getApi?: () => GraphQLSchema | undefined,
    /** In a process that has no such schema: the types and enum values that it lacks. */
    private readonly hidden: readonly string[] = [],
  ) {}

  /** What the test gave for a field, if anything. A root field has no row. */
  async read(row: MockRow | undefined, ...[args, context, info]: Call): Promise<unknown> {
    const holder = row ?? (await this.fill(info.parentType, {}));
    const value = holder?.[info.fieldName];
    return typeof value === "function" ? value.call(holder, args, context) : value;
  }

  /** The events of a subscription: those that the test gave, or else one placeholder. */
  async events(...call: Call): Promise<AsyncIterable<unknown>> {
    const given = ((await this.read(undefined, ...call)) ?? [undefined]) as AsyncIterable<unknown>;
    if (Symbol.asyncIterator in Object(given)) return given;
    return (async function* () {
      yield* given;
    })();
  }

  entity({ __typename, ...known }: MockRow): Promise<MockRow | null> {
    return this.fill(this.schema.getType(String(__typename)) as GraphQLCompositeType, known);
  }

  /** Fills in whatever a field's value leaves undefined. */
  complete(value: unknown, info: GraphQLResolveInfo): unknown {
    const position = responsePathAsArray(info.path).findLast((key) => typeof key === "number");
    return this.completeAs(info.returnType, value, info, position ?? 0);
  }

  private completeAs(
    wrapped: GraphQLOutputType,
    value: unknown,
    info: GraphQLResolveInfo,
    position: number,
  ): unknown {
    if (value === null || value instanceof Error) return value;
    const type = getNullableType(wrapped);
    if (isListType(type)) {
      const items = value ?? [undefined, undefined];
      if (!Array.isArray(items)) return items;
      return items.map((item, index) => this.completeAs(type.ofType, item, info, index));
    }
    if (isCompositeType(type)) return this.fill(type, (value ?? {}) as MockRow);
    return value ?? this.leaf(type as GraphQLLeafType, info, position);
  }

  /** Merges the known fields of an object over the mock of its type. */
  private async fill(type: GraphQLCompositeType, known: MockRow): Promise<MockRow | null> {
    const mock = this.mocks[type.name];
    const given = (typeof mock === "function" ? await mock(known) : mock) as
      MockRow | null | undefined;
    if (given === null) return null;
    const row = { ...given, ...known };
    if (!isAbstractType(type)) return { ...row, __typename: type.name };
    const possible = this.schema.getPossibleTypes(type);
    const concrete = row.__typename
      ? possible.find(({ name }) => name === row.__typename)
      : this.firstVisible(possible);
    // graphql-js explains a `__typename` that does not fit.
    return concrete ? this.fill(concrete, row) : row;
  }

  private firstVisible<Choice extends GraphQLObjectType | GraphQLEnumValue>(
    choices: readonly Choice[],
    enumName?: string,
  ): Choice | undefined {
    const api = this.getApi?.();
    const isVisible = (choice: Choice): boolean => {
      if (this.hidden.includes(enumName ? `${enumName}.${choice.name}` : choice.name)) return false;
      if (api?.getType(enumName ?? choice.name)) {
        return !enumName || !!resolveSchemaCoordinate(api, `${enumName}.${choice.name}`);
      }
      const nodes = [
        choice.astNode,
        ...("extensionASTNodes" in choice ? choice.extensionASTNodes : []),
      ];
      const applied = nodes.flatMap((node) => node?.directives ?? []);
      return !api && !applied.some(({ name }) => /(^|__)inaccessible$/.test(name.value));
    };
    return choices.find(isVisible) ?? choices[0];
  }

  private leaf(type: GraphQLLeafType, info: GraphQLResolveInfo, position: number): unknown {
    const mock = this.mocks[type.name];
    if (mock !== undefined) return typeof mock === "function" ? mock() : mock;
    if (isEnumType(type)) return this.firstVisible(type.getValues(), type.name)?.value;
    if (type.name === "ID") return String(position + 1);
    return placeholders[type.name] ?? `${info.parentType.name}.${info.fieldName}`;
  }
}
