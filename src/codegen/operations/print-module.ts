import { GraphQLError, type GraphQLSchema, Kind } from "graphql";
import type { Definition } from "./check-documents";
import { generateTypes, typeName } from "./codegen";
import { flatten } from "./flatten";
import { toOperationsError } from "./format-errors";
import { locateScalars, type ScalarLocations } from "./scalar-plan";
import { codecVariable, type ScalarType, unknownScalar } from "./scalar-types";
import { fragmentsAmong, type CompleteDocument } from "./typed-documents";

type Scalars = ReadonlyMap<string, ScalarType>;

/** How a generated file begins. */
export const signature = "// Written by `subgraft client`.";

const header = `${signature} Edit the operations and run it again.
/* eslint-disable */`;

// `any` lets one type pass as the DocumentNode of graphql and of urql, without importing either.
const documentType = `/** Apollo Client and urql read its first two types, and subgraft/client the last two. */
export interface TypedDocument<Data, Variables, DecodedData, DecodedVariables> {
  readonly kind: any;
  readonly definitions: readonly any[];
  __apiType?: (variables: Variables) => Data;
  readonly subgraft: {
    readonly text: string;
    readonly hash: string;
    readonly scalars?: unknown;
    decoded?: (variables: DecodedVariables) => DecodedData;
  };
}`;

/** The TypeScript module, and the scalars in use that it has no type for. */
export async function printModule(
  documents: readonly CompleteDocument[],
  schema: GraphQLSchema,
  scalars: Scalars,
): Promise<{ code: string; untyped: string[] }> {
  const definitions = documents.map(({ definition }) => definition);
  const fragments = fragmentsAmong(definitions);
  const forTypes = definitions.map((definition) => flatten(definition, fragments, schema));
  const typesWith = (side: "json" | "decoded") => {
    const entries = [...scalars.keys()].map((name) => [name, `Scalars["${name}"]["${side}"]`]);
    return generateTypes(schema, forTypes, Object.fromEntries(entries));
  };
  const json = await typesWith("json");
  assertDistinctNames(definitions, json.types);

  const used = new Set<string>();
  const constants = documents.map((document) => {
    const { definition } = document;
    if (definition.kind === Kind.FRAGMENT_DEFINITION) return printDocument(document);
    const places = locateScalars(definition, fragments, schema, scalars);
    for (const name of places.used) used.add(name);
    return printDocument(document, printPlan(places, scalars));
  });

  const code = [
    [header, ...printImports(scalars)].join("\n"),
    ...json.helpers,
    documentType,
    printScalars(scalars),
    json.types,
    "/** The same types as subgraft/client takes and gives them, with scalars decoded. */\n" +
      `export declare namespace Decoded {\n${(await typesWith("decoded")).types}\n}`,
    ...constants,
  ].join("\n\n");
  return { code, untyped: [...used].filter((name) => scalars.get(name) === unknownScalar).sort() };
}

function namesOf(definition: Definition): { constant: string; data: string; variables?: string } {
  const name = definition.name.value;
  if (definition.kind === Kind.FRAGMENT_DEFINITION) {
    return { constant: typeName(`${name}FragmentDoc`), data: typeName(`${name}Fragment`) };
  }
  const data = typeName(name) + typeName(definition.operation);
  return { constant: typeName(`${name}Document`), data, variables: `${data}Variables` };
}

/** `query Product` and `input ProductQuery` are both fine in GraphQL, but make one name here. */
function assertDistinctNames(definitions: readonly Definition[], types: string): void {
  const declared = [
    ...Array.from(types.matchAll(/^export type (\w+)/gm), (match) => match[1]!),
    ...definitions.map((definition) => namesOf(definition).constant),
  ];
  const seen = new Set<string>();
  const repeated = new Set(declared.filter((name) => seen.size === seen.add(name).size));
  const errors = [...repeated].map((name) => {
    const nodes = definitions
      .filter((definition) => Object.values(namesOf(definition)).includes(name))
      .map((definition) => definition.name);
    const remedy = nodes.length > 0 ? `Rename "${nodes[0]!.value}".` : "Rename one in the schema.";
    return new GraphQLError(`Two things would be called ${name} in TypeScript. ${remedy}`, {
      nodes,
    });
  });
  if (errors.length > 0) throw toOperationsError(errors);
}

function printImports(scalars: Scalars): string[] {
  return [...scalars].flatMap(([scalar, { codec }]) =>
    typeof codec === "object"
      ? [
          `import { ${codec.name} as ${codecVariable(scalar)} } from ${JSON.stringify(codec.module)};`,
        ]
      : [],
  );
}

function printScalars(scalars: Scalars): string {
  const lines = [...scalars].map(
    ([name, { json, decoded }]) => `  ${name}: { json: ${json}; decoded: ${decoded} };\n`,
  );
  return (
    "/** Each custom scalar as it is in JSON, and as subgraft/client takes and gives it. */\n" +
    `export type Scalars = {\n${lines.join("")}};`
  );
}

function printPlan({ used, ...shapes }: ScalarLocations, scalars: Scalars): string | undefined {
  const codecs = [...used].sort().flatMap((name) => {
    const codec = scalars.get(name)?.codec;
    if (codec === undefined) return [];
    return [`${name}: ${typeof codec === "string" ? JSON.stringify(codec) : codecVariable(name)}`];
  });
  if (codecs.length === 0) return undefined;
  const members = Object.entries(shapes).map(([key, shape]) => `${key}: ${JSON.stringify(shape)}`);
  return `{ ${members.join(", ")}, codecs: { ${codecs.join(", ")} } }`;
}

function printDocument(
  { definition, document, text, hash }: CompleteDocument,
  plan?: string,
): string {
  const { constant, data, variables } = namesOf(definition);
  const types = ["", "Decoded."].flatMap((prefix) => [
    prefix + data,
    variables ? prefix + variables : "unknown",
  ]);
  const nodes = JSON.stringify(document.definitions, (key, value: unknown) =>
    key === "loc" ? undefined : (value ?? undefined),
  );
  return `export const ${constant}: TypedDocument<${types.join(", ")}> = {
  kind: "Document",
  // prettier-ignore
  definitions: ${nodes},
  subgraft: {
    text: ${JSON.stringify(text)},
    hash: "${hash}",${plan ? `\n    scalars: ${plan},` : ""}
  },
};`;
}
