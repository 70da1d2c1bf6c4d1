import {
  type GraphQLNamedType,
  type GraphQLSchema,
  isAbstractType,
  isLeafType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  Kind,
  type ValueNode,
  valueFromASTUntyped,
} from "graphql";
import type { Subgraph } from "../../model/subgraph";
import { didYouMean } from "../../common/suggestions";
import { isRecord } from "../../common/instances";
import { type ServerOptions, serveSubgraph, type SubgraphServer } from "../../server";
import { MockValues, type MockRow } from "./mock-values";
import { schemaFromSdl } from "./schema-from-sdl";

/** Declared as a method, so that a mock may annotate its parameters more narrowly. */
type MockFunction<Parameters extends unknown[]> = { call(...args: Parameters): unknown }["call"];

/** A value, or a function of the field's arguments and the request's headers that gives one. */
type FieldMock =
  | MockFunction<
      [
        args: Record<string, unknown>,
        context: { readonly headers: Readonly<Record<string, string | undefined>> },
      ]
    >
  | string
  | number
  | boolean
  | object
  | null;

/**
 * By type name. For an object type, interface or union: its fields, or a function from what is
 * known of an object, such as its key, to its fields or null. For a scalar or enum: its value.
 */
export type Mocks = Readonly<
  Record<
    string,
    | Readonly<Record<string, FieldMock>>
    | MockFunction<[known: Record<string, unknown>]>
    | string
    | number
    | boolean
  >
>;

/** A subgraph of which only the SDL is at hand. */
export interface MockedSubgraph {
  /** Its name in the supergraph. */
  readonly name: string;
  /** The subgraph's schema, as its `_service.sdl` answers. */
  readonly sdl: string;
  /** The answers that matter to the test. Default: placeholders, the same on every run. */
  readonly mocks?: Mocks;
}

/** `hidden` names the types and enum values that clients cannot see, whatever the SDL says. */
type MockSource = MockedSubgraph & { readonly hidden?: readonly string[] };

export function mockSubgraph(
  { name, sdl, mocks = {}, hidden }: MockSource,
  getApi?: () => GraphQLSchema | undefined,
): Subgraph {
  const schema = schemaFromSdl(sdl);
  assertMocks(name, schema, mocks);
  const values = new MockValues(schema, mocks, getApi, hidden);
  for (const type of Object.values(schema.getTypeMap())) {
    if (isScalarType(type) && !isSpecifiedScalarType(type)) type.parseLiteral = readLiteral;
    if (!isObjectType(type) || type.name.startsWith("__")) continue;
    const isRoot = [schema.getQueryType(), schema.getMutationType()].includes(type);
    for (const field of Object.values(type.getFields())) {
      if (type === schema.getSubscriptionType()) {
        field.subscribe = (_root, ...call) => values.events(...call);
        field.resolve = (event, _args, _context, info) => values.complete(event, info);
      } else if (field.name === "_entities") {
        field.resolve = (_root, { representations }) =>
          (representations as MockRow[]).map((representation) => values.entity(representation));
      } else {
        field.resolve = async (row: MockRow, args, context, info) =>
          values.complete(await values.read(isRoot ? undefined : row, args, context, info), info);
      }
    }
  }
  return { name, sdl, schema, locate: () => undefined };
}

/** A mock's functions are given the request's headers. */
export const mockServerOptions = {
  compile: false,
  context: ({ req }) => ({ headers: req.headers }),
} satisfies ServerOptions;

/** Serves a mock on a free port of the loopback address. */
export function serveMock(
  mocked: MockSource,
  options: ServerOptions,
  getApi?: () => GraphQLSchema | undefined,
): Promise<SubgraphServer> {
  const local = { port: 0, host: "127.0.0.1", stopOnSignals: false };
  return serveSubgraph(mockSubgraph(mocked, getApi), {
    ...mockServerOptions,
    ...local,
    ...options,
  });
}

/** An integer that a number would round is read as its digits. */
function readLiteral(node: ValueNode, variables?: Readonly<MockRow> | null): unknown {
  const isLarge = node.kind === Kind.INT && !Number.isSafeInteger(Number(node.value));
  return isLarge ? node.value : valueFromASTUntyped(node, variables);
}

/** A misspelt mock would otherwise pass unnoticed, behind a placeholder. */
function assertMocks(subgraph: string, schema: GraphQLSchema, mocks: Mocks): void {
  const refuse = (what: string): never => {
    throw new TypeError(`The mocks of the subgraph "${subgraph}" ${what}`);
  };
  for (const [name, mock] of Object.entries(mocks)) {
    const type = schema.getType(name);
    if (!type) {
      const hint = didYouMean(name, Object.keys(schema.getTypeMap()));
      return refuse(`name the type "${name}", which its SDL lacks.${hint}`);
    }
    if (isLeafType(type) || typeof mock === "function") continue;
    if (!isRecord(mock)) refuse(`must give ${name} an object of fields, or a function.`);
    const known = fieldNamesOf(schema, type);
    for (const field of Object.keys(mock)) {
      if (field === "__typename" || known.includes(field)) continue;
      refuse(`name the field "${name}.${field}", which its SDL lacks.${didYouMean(field, known)}`);
    }
  }
}

function fieldNamesOf(schema: GraphQLSchema, type: GraphQLNamedType): string[] {
  const types = isAbstractType(type) ? schema.getPossibleTypes(type) : [type];
  return types.filter(isObjectType).flatMap((one) => Object.keys(one.getFields()));
}
