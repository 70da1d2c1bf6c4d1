import {
  type ConstDirectiveNode,
  type DocumentNode,
  Kind,
  parse,
  valueFromASTUntyped,
  visit,
} from "graphql";
import { isObject, type Row } from "../../common/instances";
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

export interface Directed {
  readonly directives?: readonly ConstDirectiveNode[];
}

export function argumentsOf(directive: ConstDirectiveNode): Row {
  const given = directive.arguments ?? [];
  return Object.fromEntries(
    given.map(({ name, value }) => [name.value, valueFromASTUntyped(value)]),
  );
}

/** The arguments of each application of a directive to a node. */
export function argumentsOfEach(directive: string, node: Directed | null | undefined): Row[] {
  return (node?.directives ?? []).filter(({ name }) => name.value === directive).map(argumentsOf);
}

/** Each subgraph's join of a field. One with no join at all is in each subgraph that has its type. */
export function joinsOfField(field: Directed, parent: Directed): Row[] {
  const joins = argumentsOfEach("join__field", field);
  return joins.length > 0
    ? joins
    : argumentsOfEach("join__type", parent).map(({ graph }) => ({ graph }));
}

/** Whether a subgraph's copy of a field answers for every request. */
export function isAlwaysResolved(join: Readonly<Row>): boolean {
  return !join.external && !join.usedOverridden && !join.overrideLabel;
}

export const accessSpecifications = ["authenticated", "requiresScopes", "policy"];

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
      const directiveName = importedAs(name, imports) ?? String(as ?? name);
      return { url: String(url), name, directiveName, purpose };
    });
}

/** What a schema calls a directive, if the `import` argument of its `@link` lists it. */
export function importedAs(directive: string, imports: unknown): string | undefined {
  for (const entry of [imports].flat()) {
    const { name, as = name } = isObject(entry) ? entry : { name: entry };
    if (name === `@${directive}`) return String(as).slice(1);
  }
  return undefined;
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
