import { UsageError } from "../../common/command-errors";
import { formatCode, type Style } from "../formatter";
import { type ImportedSubgraph, restrictsAccess } from "./model";
import { readSubgraph } from "./read/read-subgraph";
import { SdlSource } from "./read/sdl-source";
import { writeModule } from "./write/write-module";

export interface ImportOptions {
  /** The file or URL that the text came from, for messages. */
  readonly origin: string;
  /**
   * Candidate names for the subgraph, best first. A name used in an `@override(from:)` is skipped.
   */
  readonly names: readonly string[];
  /** Prettier's options. Default: its own defaults. */
  readonly style?: Style;
}

export interface ImportResult {
  readonly code: string;
  /** Notes on where the code differs from the SDL, or needs a decision. */
  readonly notes: readonly string[];
}

const accessNote =
  'The build has access: "gateway", so the subgraph itself does not enforce @authenticated, ' +
  "@requiresScopes or @policy. Give it a function if your gateway does not either.";

/** Turns a subgraph's SDL into the text of a TypeScript module that builds the same subgraph. */
export async function importSubgraph(
  text: string,
  { origin, names, style }: ImportOptions,
): Promise<ImportResult> {
  const subgraph = readSubgraph(new SdlSource(text, origin));
  const draft = writeModule(subgraph, chooseName(names, subgraph));
  const code = await formatCode(draft, style);
  return { code, notes: [...subgraph.notes, ...(restrictsAccess(subgraph) ? [accessNote] : [])] };
}

function chooseName(names: readonly string[], subgraph: ImportedSubgraph): string {
  const overrides = subgraph.uses.filter(({ name }) => name === "override");
  const name = names.find((it) => it !== "" && !overrides.some(({ args }) => args.from === it));
  if (name !== undefined) return name;
  throw new UsageError(
    `The subgraph cannot be called "${names[0]}", because it has @override(from: "${names[0]}"). Name it with --name.`,
  );
}
