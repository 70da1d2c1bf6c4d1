import {
  type ConstDirectiveNode,
  type DocumentNode,
  Kind,
  parse,
  valueFromASTUntyped,
  visit,
} from "graphql";
import { isPromiseLike } from "../../common/promises";

export interface SubgraphEntry {
  /** The value of the enum `join__Graph` by which the supergraph's directives refer to it. */
  readonly id: string;
  readonly name: string;
  readonly url: string;
}

export interface SupergraphDocument {
  readonly sdl: string;
  readonly document: DocumentNode;
  readonly subgraphs: readonly SubgraphEntry[];
}

const remedy = "Pass what composeSupergraph returns, or the text that `subgraft compose` prints.";

export function readSupergraph(supergraph: { readonly sdl: string } | string): SupergraphDocument {
  const sdl = typeof supergraph === "string" ? supergraph : supergraph?.sdl;
  if (typeof sdl !== "string") {
    const advice = isPromiseLike(supergraph) ? "Await it first." : remedy;
    throw new TypeError(`The first argument is not a supergraph. ${advice}`);
  }
  let document: DocumentNode;
  try {
    document = parse(sdl, { noLocation: true });
  } catch (cause) {
    throw new TypeError(`The supergraph is not SDL. ${(cause as Error).message} ${remedy}`, {
      cause,
    });
  }
  const graphs = document.definitions
    .filter((node) => node.kind === Kind.ENUM_TYPE_DEFINITION)
    .find((node) => node.name.value === "join__Graph");
  if (!graphs?.values?.length) {
    throw new TypeError(`The schema is not a supergraph: it has no enum join__Graph. ${remedy}`);
  }
  const subgraphs = graphs.values.map((node) => {
    const [{ name, url } = {}] = argumentsOfEach("join__graph", node);
    return { id: node.name.value, name: String(name), url: String(url) };
  });
  return { sdl, document, subgraphs };
}

/** The arguments of each application of a directive to a node. */
export function argumentsOfEach(
  directive: string,
  node: { readonly directives?: readonly ConstDirectiveNode[] },
): Record<string, unknown>[] {
  return (node.directives ?? [])
    .filter(({ name }) => name.value === directive)
    .map((applied) =>
      Object.fromEntries(
        (applied.arguments ?? []).map(({ name, value }) => [
          name.value,
          valueFromASTUntyped(value),
        ]),
      ),
    );
}

export interface LinkedSpec {
  readonly url: string;
  /** The specification's name if it is one of Apollo's, or else empty. */
  readonly name: string;
  /** What the supergraph calls the directive that has the specification's name. */
  readonly directiveName: string;
  readonly purpose: unknown;
}

export function linksOf({ definitions }: DocumentNode): LinkedSpec[] {
  return definitions
    .filter((node) => node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION)
    .flatMap((node) => argumentsOfEach("link", node))
    .map(({ url, as, for: purpose, import: imports }) => {
      const name = /^https:\/\/specs\.apollo\.dev\/(\w+)\//.exec(String(url))?.[1] ?? "";
      const imported = ([imports ?? []].flat() as (string | { name: string; as?: string })[])
        .map((entry) => (typeof entry === "string" ? { name: entry } : entry))
        .find((entry) => entry.name === `@${name}`);
      const directiveName = imported ? (imported.as?.slice(1) ?? name) : String(as ?? name);
      return { url: String(url), name, directiveName, purpose };
    });
}

export function overrideLabelsOf(document: DocumentNode): string[] {
  const labels = new Set<string>();
  visit(document, {
    FieldDefinition(node) {
      for (const { overrideLabel } of argumentsOfEach("join__field", node)) {
        if (typeof overrideLabel === "string") labels.add(overrideLabel);
      }
      return false;
    },
  });
  return [...labels];
}
