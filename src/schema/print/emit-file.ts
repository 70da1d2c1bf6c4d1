import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { Kind, parse, print, visit, type ASTNode, type NameNode } from "graphql";
import type { BuildConfig } from "../resolve-options";

export async function emitSchemaFile(
  { emitSchemaFile: target }: BuildConfig,
  sdl: string,
): Promise<void> {
  if (!target) return;
  const options = typeof target === "object" ? target : { path: target === true ? "" : target };
  const path = options.path || "schema.graphql";
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, options.sortedSchema ? sortSdl(sdl) : sdl);
}

const sortedLists = [
  "definitions",
  "interfaces",
  "fields",
  "arguments",
  "types",
  "values",
  "locations",
];

/** Sorts what `lexicographicSortSchema` does, which cannot be used: it loses applied directives. */
function sortSdl(sdl: string): string {
  const sorted = visit(parse(sdl, { noLocation: true }), {
    enter: ({ kind }) =>
      kind === Kind.DIRECTIVE || kind === Kind.INPUT_VALUE_DEFINITION ? false : undefined,
    leave: (node) => {
      const lists = Object.entries(node).filter(
        ([key, list]) => sortedLists.includes(key) && Array.isArray(list),
      ) as [string, ASTNode[]][];
      return { ...node, ...Object.fromEntries(lists.map(([key, list]) => [key, sort(list)])) };
    },
  });
  return `${print(sorted)}\n`;
}

/** The schema's own definition comes first, then directives. Runs of digits count as numbers. */
function sort(nodes: readonly ASTNode[]): ASTNode[] {
  const keyOf = (node: ASTNode & { name?: NameNode }): string =>
    (node.kind === Kind.DIRECTIVE_DEFINITION ? "@" : "") +
    (node.kind === Kind.NAME ? node.value : (node.name?.value ?? "")).replace(/\d+/g, (digits) =>
      digits.padStart(20, "0"),
    );
  return nodes
    .map((node) => ({ node, key: keyOf(node) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ node }) => node);
}
