import { resolve } from "node:path";
import { messageOf } from "../../common/command-errors";
import { readTextFile } from "../../common/files/read-text-file";
import { didYouMean } from "../../common/suggestions";
import { type ExtractedSubgraph, extractSubgraphs } from "../../supergraph/internal";
import { isHttpUrl } from "../../common/urls";
import { isFile } from "../../common/files/file-stamp";
import type { FileGlob, SchemaSource, SubgraphConfig, SupergraphConfig } from "./config";
import { readYaml, type YamlEntry } from "./yaml-entry";

const sourceKeys = ["module", "file", "sdl", "subgraph_url"] as const;
const schemaKeys = [...sourceKeys, "introspection_headers", "graphref", "subgraph"] as const;

/** Parses and validates a supergraph.yaml, and reports all errors at once. */
export function parseConfig(text: string, name: string, folder: string): SupergraphConfig {
  return readYaml(name, text, (root) => readRoot(root, folder));
}

function readRoot(root: YamlEntry, folder: string): SupergraphConfig {
  const { found, complete } = root.fields(
    ["federation_version", "supergraph", "subgraphs"],
    "subgraphs: ...",
  );
  const federation = found.federation_version && readFederationVersion(found.federation_version);

  const path = found.supergraph?.text();
  const supergraph = path === undefined ? undefined : findPath(path, folder);
  const known = supergraph === undefined ? [] : readSupergraphFile(supergraph, found.supergraph!);

  const entries = found.subgraphs?.entries("products: { schema: { module: ./products.ts } }");
  if (!found.supergraph && (entries?.size === 0 || (complete && !found.subgraphs))) {
    (found.subgraphs ?? root).report('It names no subgraph. List them under "subgraphs:".');
  }
  const listed = [...(entries ?? [])].flatMap(
    ([subgraph, entry]) => readSubgraphEntry(subgraph, entry, folder, known) ?? [],
  );
  const rest = (known ?? []).filter(({ name }) => !entries?.has(name)).map(fromSupergraph);
  return { federation, supergraph, subgraphs: [...listed, ...rest] };
}

function fromSupergraph(subgraph: ExtractedSubgraph): SubgraphConfig {
  const { name, url } = subgraph;
  return { name, supergraphUrl: url || undefined, source: { kind: "supergraph", subgraph } };
}

function readSupergraphFile(path: string, entry: YamlEntry): ExtractedSubgraph[] | undefined {
  try {
    return extractSubgraphs(readTextFile(path, "the supergraph"));
  } catch (error) {
    return entry.report(
      messageOf(error).replace(/Pass what .*/, "Name a file that subgraft compose or rover wrote."),
    );
  }
}

function readFederationVersion(entry: YamlEntry): SupergraphConfig["federation"] {
  const text = entry.text();
  if (text === undefined) return undefined;
  const [, major, minor] =
    /^(?:latest-|=?v?)([012])(?:\.(\d+)(?:\.\d+(?:-.+)?)?)?$/.exec(text) ?? [];
  if (!major)
    return entry.report(`Expected 2 or an exact version such as =2.9.0, but found "${text}".`);
  return major === "2" ? { major: 2, minor: minor ? Number(minor) : undefined } : { major: 1 };
}

function readSubgraphEntry(
  name: string,
  entry: YamlEntry,
  folder: string,
  /** The subgraphs of the given supergraph. Absent if it could not be read. */
  known: readonly ExtractedSubgraph[] | undefined,
): SubgraphConfig | undefined {
  if (name.trim() === "") return entry.report("A subgraph needs a name.");
  const { found, complete } = entry.fields(
    ["routing_url", "schema", "access", "mock"],
    "schema: ...",
  );
  const routingUrl = found.routing_url && readUrl(found.routing_url, isRoutingUrl);
  const given = known?.map(fromSupergraph).find((it) => it.name === name);
  if (!found.schema && !given) {
    if (!complete || !known) return undefined;
    const names = known.map((it) => it.name);
    const more =
      names.length > 0 ? ` The supergraph has no such subgraph.${didYouMean(name, names)}` : "";
    return entry.report(`It has no "schema", which says where its schema is.${more}`);
  }
  const source = found.schema ? readSource(found.schema, folder) : given?.source;
  if (!source) return undefined;
  const fallback = source.kind === "subgraph_url" ? source.url : undefined;
  const access = found.access && readAccess(found.access, source);
  const mock = found.mock && readMock(found.mock, source, folder);
  return { ...given, name, routingUrl: routingUrl ?? fallback, access, mock, source };
}

function readMock(
  entry: YamlEntry,
  { kind }: SchemaSource,
  folder: string,
): SubgraphConfig["mock"] {
  const text = entry.text();
  if (text === undefined || text === "false") return undefined;
  if (kind === "module")
    return entry.report('A module is run, not mocked. Remove "mock" or "schema".');
  return text === "true" || findPath(text, folder);
}

function readAccess(entry: YamlEntry, { kind }: SchemaSource): SubgraphConfig["access"] {
  if (kind === "module")
    return entry.report("A module says this itself, in buildSubgraph. Remove it here.");
  const text = entry.text();
  if (text === undefined || text === "gateway") return text;
  return entry.report(
    `Expected "gateway", but found "${text}". Leave it out if the subgraph enforces its own directives.`,
  );
}

function readSource(schema: YamlEntry, folder: string): SchemaSource | undefined {
  const { found, complete } = schema.fields(schemaKeys, "file: ./products.graphql");
  const fromRegistry = found.graphref ?? found.subgraph;
  if (fromRegistry) {
    return fromRegistry.report(
      "subgraft works offline and does not read GraphOS. Save the schema with " +
        '"rover subgraph fetch" and name it as "file", or give the running subgraph as "subgraph_url".',
    );
  }
  const kinds = sourceKeys.filter((key) => found[key]);
  const [kind] = kinds;
  if (kinds.length > 1) return schema.report(`It has ${kinds.join(" and ")}. Keep one of them.`);
  if (!kind) return complete ? schema.report(`Give one of ${sourceKeys.join(", ")}.`) : undefined;

  const entry = found[kind] as YamlEntry;
  if (kind === "subgraph_url") {
    const url = readUrl(entry, isHttpUrl);
    const headers = found.introspection_headers ? readHeaders(found.introspection_headers) : {};
    return url === undefined ? undefined : { kind, url, headers };
  }
  found.introspection_headers?.report('These headers go with "subgraph_url" only.');
  if (kind === "file")
    return { kind, files: entry.items().flatMap((item) => readFile(item, folder) ?? []) };
  const text = entry.text();
  if (text === undefined) return undefined;
  if (kind === "sdl") return { kind, sdl: text };

  if (/\.(graphqls?|gql)$/.test(text)) {
    return entry.report('This is SDL, not code. Write "file" in place of "module".');
  }
  return { kind, path: findPath(text, folder) };
}

function readFile(entry: YamlEntry, folder: string): string | FileGlob | undefined {
  const text = entry.text();
  if (text === undefined) return undefined;
  if (/\.[cm]?[jt]s$/.test(text)) {
    return entry.report('This is code, not SDL. Write "module" in place of "file".');
  }
  const path = findPath(text, folder);
  const isGlob = /[*?[{]/.test(text) && !isFile(path);
  return isGlob ? { pattern: text.replaceAll("\\", "/"), folder } : path;
}

function readUrl(entry: YamlEntry, isValid: (text: string) => boolean): string | undefined {
  const text = entry.text()?.trim();
  if (text === undefined || isValid(text)) return text;
  return entry.report("Expected a whole URL, such as http://localhost:4001/graphql.");
}

/** Routers also take `unix://` and `ws://`. */
function isRoutingUrl(text: string): boolean {
  return /^[a-z][a-z\d+.-]*:\/\//i.test(text) && URL.canParse(text);
}

function readHeaders(entry: YamlEntry): Record<string, string> {
  const headers = [...(entry.entries("authorization: Bearer ${env.TOKEN}") ?? [])];
  return Object.fromEntries(headers.map(([name, value]) => [name, value.text() ?? ""]));
}

/** Tolerates Windows backslashes, and macOS's different Unicode normalization of file names. */
function findPath(text: string, folder: string): string {
  const slashed = text.replaceAll("\\", "/");
  const variants = [text, slashed, slashed.normalize("NFC"), slashed.normalize("NFD")];
  const paths = variants.map((variant) => resolve(folder, variant));
  return paths.find(isFile) ?? resolve(folder, slashed);
}
