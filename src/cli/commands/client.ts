import { Kind } from "graphql";
import { checkDocuments } from "../../codegen/operations/check-documents";
import { assertCodegenInstalled } from "../../codegen/operations/codegen";
import { readDocuments } from "../../codegen/operations/find-documents";
import { printModule } from "../../codegen/operations/print-module";
import { parseScalarOptions, settleScalars } from "../../codegen/operations/scalar-types";
import { printManifest, toTypedDocuments } from "../../codegen/operations/typed-documents";
import { defineCommand } from "../command";
import { composeConfig } from "../compose-config";
import { configOption } from "../config/read-config";
import { UsageError } from "../../common/command-errors";
import { formatCode } from "../../codegen/formatter";
import { projectStyle } from "../../codegen/project-style";
import { counted, deliverResult, printMessage } from "../../common/output";

export const client = defineCommand({
  operands: { usage: "<documents...>", min: 1, max: Infinity },
  options: {
    out: {
      value: "FILE",
      required: true,
      help: "Write the typed documents to this .ts file, or with - to standard output.",
    },
    config: configOption,
    scalar: {
      value: "NAME=TYPE",
      repeatable: true,
      help: "Map a custom scalar to Date, bigint, a TypeScript type or a codec (./money#codec).",
    },
    manifest: { value: "FILE", help: "Also write the persisted operations to this .json file." },
    typename: { help: "Select __typename on every object, as Apollo Client does." },
  },
  async run({ operands, options }) {
    const { out, manifest } = options;
    assertTargets(out, manifest);
    assertCodegenInstalled();
    const givenScalars = await parseScalarOptions(options.scalar);
    const sources = readDocuments(operands);

    const supergraph = await composeConfig(options.config);
    const scalars = settleScalars(supergraph.apiSchema, givenScalars);
    const { definitions, warnings } = checkDocuments(sources, supergraph);
    const documents = toTypedDocuments(definitions, { addTypename: options.typename });
    const { code, untyped } = await printModule(documents, supergraph.apiSchema, scalars);
    const formatted = await formatCode(
      code,
      await projectStyle(out === "-" ? "operations.ts" : out),
    );

    for (const warning of [...warnings, ...untyped.map(untypedWarning)]) {
      printMessage(`Warning: ${warning}`);
    }
    const fragments = definitions.filter(({ kind }) => kind === Kind.FRAGMENT_DEFINITION).length;
    const operations = counted(definitions.length - fragments, "operation");
    printMessage(`Checked ${operations} and ${counted(fragments, "fragment")}.`);
    // The manifest goes first, so that --out changes only if all went well.
    if (manifest) deliverResult(printManifest(documents), manifest);
    deliverResult(formatted, out);
  },
});

/** This also keeps `--out *.graphql` from writing over the first document. */
function assertTargets(out: string, manifest: string | undefined): void {
  if (out !== "-" && !/(?<!\.d)\.(ts|mts|cts|tsx)$/.test(out)) {
    throw new UsageError(`--out must name a TypeScript module, such as operations.ts, not ${out}.`);
  }
  if (manifest !== undefined && !manifest.endsWith(".json")) {
    throw new UsageError(`--manifest must name a .json file, not ${manifest}.`);
  }
}

function untypedWarning(scalar: string): string {
  return `The scalar ${scalar} has the type unknown. Give it one, as with --scalar ${scalar}=string.`;
}
