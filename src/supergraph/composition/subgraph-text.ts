import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { type DocumentNode, getLocation, GraphQLError, parse, Source } from "graphql";
import { codeFrame } from "./code-frame";
import { type Element, outline } from "./outline";
import type { CompositionPlace } from "./problems";
import type { SubgraphSource } from "./sources";

/** A subgraph's parsed SDL, which maps an offset in it back to the user's source. */
export class SubgraphText {
  readonly name: string;
  readonly source: Source;
  readonly parsed: DocumentNode | GraphQLError;
  private outlined: readonly Element[] | undefined;

  constructor(readonly input: SubgraphSource) {
    this.name = input.name;
    this.source = new Source(input.sdl, input.name);
    try {
      this.parsed = parse(this.source);
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      this.parsed = error;
    }
  }

  /** Whether the user wrote classes and descriptors rather than SDL. */
  get isCode(): boolean {
    return this.input.locate !== undefined;
  }

  find(coordinate: string): Element | undefined {
    return this.elements.find((element) => element.coordinate === coordinate);
  }

  /** Whether the type's definition or one of its extensions has a `@key`. */
  hasKey(type: string): boolean {
    return this.elements.some(
      ({ coordinate, node }) =>
        coordinate === type &&
        "directives" in node &&
        node.directives?.some(({ name }) => /(^|__)key$/.test(name.value)),
    );
  }

  placeAt(offset: number): CompositionPlace {
    const element = this.elements.findLast(({ start, end }) => start <= offset && offset < end);
    const coordinate = element?.coordinate;
    const { sdl, file, locate } = this.input;
    const position = getLocation(this.source, Math.max(offset, element?.nameAt ?? 0));
    const inCode = coordinate === undefined ? undefined : locate?.(coordinate);
    if (inCode) {
      const frame = codeFrame(readFileOrEmpty(inCode.file), inCode);
      return { subgraph: this.name, coordinate, location: inCode, frame };
    }
    const location = file === undefined ? undefined : { file: resolve(file), ...position };
    return { subgraph: this.name, coordinate, location, frame: codeFrame(sdl, position) };
  }

  private get elements(): readonly Element[] {
    return (this.outlined ??= this.parsed instanceof GraphQLError ? [] : outline(this.parsed));
  }
}

/** A bundle's source map may name files that were not deployed. */
function readFileOrEmpty(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}
