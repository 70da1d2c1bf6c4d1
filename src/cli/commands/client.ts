import { dirname, resolve } from "node:path";
import { getTsconfig } from "get-tsconfig";
import { Kind } from "graphql";
import { checkDocuments } from "../../codegen/operations/check-documents";
import { assertCodegenInstalled } from "../../codegen/operations/codegen";
import { readDocuments } from "../../codegen/operations/find-documents";
import { assertFileNames, assertReplaceable } from "../../codegen/operations/output-files";
import { printModule } from "../../codegen/operations/print-module";
import { parseScalarOptions, resolveScalars } from "../../codegen/operations/scalar-types";
import { printManifest, toTypedDocuments } from "../../codegen/operations/typed-documents";
import { defineCommand } from "../command";
import { loadEnvFiles } from "../env-files";
import { composeConfig } from "../compose-config";
import { fetchApiSchema } from "../fetch-schema";
import { configOption, envOptions, headerOption, headersFor } from "../shared-options";
import { readSchemaFile } from "../read-schema-file";
import { UsageError } from "../../common/command-errors";
import { Project } from "../../module-host/loader/project";
import { formatCode } from "../../codegen/formatter";
import { projectStyle } from "../../codegen/project-style";
import { counted, printMessage, printResult, writeResult } from "../../common/output";

export const client = defineCommand({
  operands: { usage: "<documents...>", min: 1, max: Infinity },
  options: {
    out: {
      value: "FILE",
      required: true,
      help: "Write the typed documents to this .ts file, or with - to standard output.",
    },
    config: configOption,
    schema: {
      value: "FILE|URL",
      help: "A supergraph, a plain schema or a running gateway, in place of the config.",
    },
    header: headerOption,
    scalar: {
      value: "NAME=TYPE",
      repeatable: true,
      help: "Map a custom scalar to Date, bigint, a TypeScript type or a codec (./money#codec).",
    },
    manifest: { value: "FILE", help: "Also write the persisted operations to this .json file." },
    typename: { help: "Select __typename on every object, as Apollo Client does." },
    ...envOptions,
  },
  async run({ operands, options }) {
    loadEnvFiles(options);
    const { out, manifest } = options;
    assertFileNames(options);
    assertCodegenInstalled();
    const givenScalars = await parseScalarOptions(options.scalar, (module) =>
      importPath(module, out),
    );
    const sources = readDocuments(operands);

    const supergraph = await readSchema(options);
    const scalars = resolveScalars(supergraph.apiSchema, givenScalars);
    const { definitions, warnings } = checkDocuments(sources, supergraph);
    const documents = toTypedDocuments(definitions, { addTypename: options.typename });
    const { code, untyped } = await printModule(documents, supergraph.apiSchema, scalars);
    const formatted = await formatCode(
      code,
      await projectStyle(out === "-" ? "operations.ts" : out),
    );
    assertReplaceable(options, givenScalars.values());

    for (const warning of [...warnings, ...untyped.map(untypedWarning)]) {
      printMessage(`Warning: ${warning}`);
    }
    const fragments = definitions.filter(({ kind }) => kind === Kind.FRAGMENT_DEFINITION).length;
    const operations = counted(definitions.length - fragments, "operation");
    printMessage(`Checked ${operations} and ${counted(fragments, "fragment")}.`);
    // The manifest is written first, so that --out changes only if everything else succeeded.
    if (manifest) writeResult(printManifest(documents), manifest);
    if (out === "-") printResult(formatted);
    else writeResult(formatted, out);
  },
});

async function readSchema(options: { config?: string; schema?: string; header: string[] }) {
  const { config, schema, header } = options;
  const headers = headersFor(schema ?? "", header);
  if (schema === undefined) return composeConfig(config);
  if (config !== undefined) throw new UsageError("Give --schema or --config, not both.");
  if (!headers) return readSchemaFile(schema, "the schema");
  return { apiSchema: await fetchApiSchema(schema, { headers }) };
}

/** Under Node's rules, an ES module must name the compiled file, with its extension. */
function importPath(specifier: string, out: string): string {
  const importer = resolve(out);
  const project = new Project(() => {});
  const { moduleResolution = "" } = getTsconfig(dirname(importer))?.config.compilerOptions ?? {};
  const isStrict =
    /^node(1[6-9]|[2-9]|next)/i.test(moduleResolution) &&
    project.declaredFormatOf(importer) === "module";
  if (!isStrict || !/^\.\.?\//.test(specifier) || /\.[cm]?[jt]sx?$/.test(specifier))
    return specifier;
  const file = project.resolve(specifier, importer);
  const isFolder = file !== undefined && dirname(file) === resolve(dirname(importer), specifier);
  return isFolder ? `${specifier.replace(/\/$/, "")}/index.js` : `${specifier}.js`;
}

function untypedWarning(scalar: string): string {
  return `The scalar ${scalar} has the type unknown. Give it one, as with --scalar ${scalar}=string.`;
}
