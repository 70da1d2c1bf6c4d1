import {
  aFunction,
  aString,
  describeValue,
  type Expectation,
  validateOptions,
} from "../../common/option-checks";
import { isPromiseLike } from "../../common/promises";
import type { SourceLocation } from "../../common/call-site";
import { isObject } from "../../common/instances";
import type { SubgraphGuards } from "../../model/guards";

/** A subgraph as composition sees it. `{ ...builtSubgraph, url }` is one. */
export interface SubgraphSource {
  /** Its name in the supergraph. */
  readonly name: string;
  /** The subgraph's schema, as its `_service.sdl` answers. */
  readonly sdl: string;
  /** Where a gateway reaches the subgraph. It is only written into the supergraph. */
  readonly url: string;
  /** Finds a coordinate in the code that made `sdl`. Default: problems show the lines of `sdl`. */
  readonly locate?: (coordinate: string) => SourceLocation | undefined;
  /** The file that holds `sdl` and nothing else, for problems to point at. Default: none. */
  readonly file?: string;
  /** In place of `file`, if `sdl` joins several files: each in order, with its offset in `sdl`. */
  readonly files?: readonly { readonly path: string; readonly offset: number }[];
  /** A built subgraph's guards, printed or not. Default: the access directives in `sdl`. */
  readonly guards?: SubgraphGuards;
  /**
   * For a subgraph without `guards`: it leaves the access directives in `sdl` to the gateway.
   * Default: it is taken to enforce them itself, so other subgraphs have to as well.
   */
  readonly access?: "gateway";
}

const expectations: Record<Exclude<keyof SubgraphSource, "name">, Expectation> = {
  sdl: aString,
  url: aString,
  locate: aFunction,
  file: aString,
  files: [
    "an array of { path, offset }",
    (value) =>
      Array.isArray(value) &&
      value.every(
        (it) => isObject(it) && typeof it.path === "string" && Number.isInteger(it.offset),
      ),
  ],
  guards: [
    "those of a built subgraph",
    (value) => isObject(value) && isObject(value.coordinates) && isObject(value.entities),
  ],
  access: ['"gateway"', (value) => value === "gateway"],
};

export function assertSources(sources: readonly SubgraphSource[]): void {
  if (!Array.isArray(sources) || sources.length === 0) {
    throw new TypeError(
      `Expected an array of at least one { name, sdl, url }, but got ${describeValue(sources)}.`,
    );
  }
  const names = new Set<string>();
  for (const [index, source] of sources.entries()) {
    assertSource(source, index);
    if (names.has(source.name)) {
      throw new TypeError(`Two subgraphs are named "${source.name}". Give each its own name.`);
    }
    names.add(source.name);
  }
}

function assertSource(source: SubgraphSource, index: number): void {
  if (isPromiseLike(source)) {
    throw new TypeError(`The subgraph at index ${index} is a promise. Await it first.`);
  }
  if (typeof source?.name !== "string" || source.name === "") {
    throw new TypeError(
      `The subgraph at index ${index} has no name. Pass { name, sdl, url }, or { ...subgraph, url } ` +
        "once buildSubgraph has been awaited.",
    );
  }
  // A built subgraph has more properties, which are no mistake.
  const known = Object.keys(expectations).map((key) => [key, source[key as keyof SubgraphSource]]);
  const label = { owner: `the subgraph "${source.name}"` };
  const [error] = validateOptions(Object.fromEntries(known), expectations, label, ["sdl", "url"]);
  if (error) throw new TypeError(error);
}
