import { readFileSync } from "node:fs";
import { type GraphQLSchema, Kind } from "graphql";
import { UsageError } from "../../common/command-errors";
import { packageManagerOf } from "../../common/package-manager";
import type { Definition } from "./check-documents";

const peer = "@graphql-codegen/typescript-operations";
/** Version 5 writes no enums or inputs, and 7 needs Node 22, so 6 is the one to install. */
const oldest = "6.2";

const installers = {
  pnpm: "pnpm add --save-dev",
  yarn: "yarn add --dev",
  bun: "bun add --dev",
  npm: "npm install --save-dev",
};

/** Names that the generated file needs for itself. */
const reserved = /^(Array|Date|Decoded|Exact|Incremental|Record|ReturnType|Scalars|TypedDocument)$/;

/** What a GraphQL name, with its suffix if it has one, is called in the generated file. */
export function typeName(name: string): string {
  const capitalised = name.charAt(0).toUpperCase() + name.slice(1);
  return reserved.test(capitalised) ? `${capitalised}_` : capitalised;
}

/** Throws an error with the install command if GraphQL Code Generator is missing or too old. */
export function assertCodegenInstalled(): void {
  const version = installedVersion();
  if (version !== undefined && version.localeCompare(oldest, "en", { numeric: true }) >= 0) return;
  const found = version === undefined ? "is not installed" : `is at ${version}, which is too old`;
  throw new UsageError(
    `subgraft client makes its types with GraphQL Code Generator, and ${peer} ${found}. Run:\n\n` +
      `  ${installers[packageManagerOf(process.cwd()) ?? "npm"]} ${peer}@${parseInt(oldest)}`,
  );
}

function installedVersion(): string | undefined {
  try {
    const manifest = readFileSync(require.resolve(`${peer}/package.json`), "utf8");
    return (JSON.parse(manifest) as { version: string }).version;
  } catch {
    return undefined;
  }
}

/**
 * The types of the definitions, and of the enums and inputs that they use. `helpers` are the
 * declarations that those refer to. `scalars` gives the TypeScript type of each custom scalar.
 */
export async function generateTypes(
  schema: GraphQLSchema,
  definitions: readonly Definition[],
  scalars: Record<string, string>,
): Promise<{ helpers: string[]; types: string }> {
  const { plugin } = await import("@graphql-codegen/typescript-operations");
  const { prepend = [], content } = await plugin(
    schema,
    [{ document: { kind: Kind.DOCUMENT, definitions } }],
    // As a bare function, the convention would get each part between underscores on its own.
    { scalars, namingConvention: { typeNames: typeName }, enumType: "string-literal" },
  );
  // `Incremental` is for @defer, which the schema does not have.
  const helpers = prepend.flatMap((text) => (text && !text.includes("Incremental<") ? text : []));
  // For a member of a union with nothing selected, its type would let any field be read.
  return {
    helpers,
    types: content.replaceAll("Record<PropertyKey, never>", "Record<never, never>"),
  };
}
