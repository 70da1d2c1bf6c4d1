import {
  type ASTNode,
  type DefinitionNode,
  type DocumentNode,
  type GraphQLError,
  Kind,
  parse,
  Source,
  visit,
} from "graphql";
import { readDocuments } from "../../codegen/operations/find-documents";
import { manifestFormat } from "../../codegen/operations/typed-documents";
import { messageOf, UsageError } from "../../common/command-errors";
import { isRecord } from "../../common/instances";

/** A client's operation, with the fragments that it needs. */
export interface LocatedOperation {
  readonly name: string;
  readonly document: DocumentNode;
  readonly locate: (node: ASTNode) => { file: string; line: number };
}

/** Reads documents, which may share fragments, and persisted-query manifests. */
export function readOperations(paths: readonly string[]): LocatedOperation[] {
  const manifestLines = new Map<Source, number>();
  const locate: LocatedOperation["locate"] = ({ loc }) => ({
    file: loc!.source.name,
    line: manifestLines.get(loc!.source) ?? loc!.startToken.line,
  });
  const definitions = readDocuments(paths, true)
    .flatMap((file) => (/\.json$/i.test(file.name) ? readManifest(file, manifestLines) : file))
    .flatMap((source) => definitionsOf(source, manifestLines.get(source)));
  const fragments = new Map<string, DefinitionNode[]>();
  for (const node of definitions) {
    if (node.kind !== Kind.FRAGMENT_DEFINITION) continue;
    fragments.set(node.name.value, [...(fragments.get(node.name.value) ?? []), node]);
  }

  const operations = definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);
  if (operations.length === 0)
    throw new UsageError(`There is no operation in ${paths.join(", ")}.`);
  return operations.map((operation) => {
    const needed = new Set<DefinitionNode>([operation]);
    for (const definition of needed) {
      visit(definition, {
        FragmentSpread(spread) {
          // Two clients may have a fragment of one name. Outside its own file, either may be meant.
          const named = fragments.get(spread.name.value) ?? [];
          const own = named.filter(({ loc }) => loc!.source === spread.loc!.source);
          const found =
            own.length > 0 ? own : named.filter(({ loc }) => !manifestLines.has(loc!.source));
          for (const fragment of found) needed.add(fragment);
          if (found.length > 0) return;
          const { file, line } = locate(spread);
          throw new UsageError(
            `${file}:${line}  The fragment ${spread.name.value} is unknown. Add its file to --operations.`,
          );
        },
      });
    }
    const document = { kind: Kind.DOCUMENT, definitions: [...needed] } as const;
    return { name: operation.name?.value ?? "(anonymous)", document, locate };
  });
}

function definitionsOf(source: Source, manifestLine?: number): readonly DefinitionNode[] {
  try {
    return source.body.replace(/#.*/g, "").trim() === "" ? [] : parse(source).definitions;
  } catch (error) {
    const line = manifestLine ?? (error as GraphQLError).locations?.[0]?.line;
    throw new UsageError(`${source.name}:${line}  ${messageOf(error)}`);
  }
}

/** A source for each operation. `lines` gets the line of the file that holds its text. */
function readManifest({ name, body: text }: Source, lines: Map<Source, number>): Source[] {
  let manifest: unknown;
  try {
    manifest = JSON.parse(text);
  } catch (error) {
    throw new UsageError(`${name} is not JSON: ${messageOf(error)}`);
  }
  const operations = isRecord(manifest) && manifest.operations;
  if (!Array.isArray(operations) || !operations.every((it) => typeof it?.body === "string")) {
    throw new UsageError(
      `${name} is not an ${manifestFormat}, whose "operations" each have a "body". Write one with subgraft client --manifest.`,
    );
  }
  const bodyLines = text
    .split("\n")
    .flatMap((line, index) => (line.match(/"body"\s*:/g) ?? []).map(() => index + 1));
  return (operations as { body: string }[]).map(({ body }, index) => {
    const source = new Source(body, name);
    lines.set(source, bodyLines[index] ?? 1);
    return source;
  });
}
