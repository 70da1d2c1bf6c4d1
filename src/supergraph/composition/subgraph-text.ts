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
    const { sdl, file, files = [], locate } = this.input;
    const inCode = coordinate === undefined ? undefined : locate?.(coordinate);
    if (inCode) {
      const frame = codeFrame(readFileOrEmpty(inCode.file), inCode);
      return { subgraph: this.name, coordinate, location: inCode, frame };
    }
    const at = Math.max(offset, element?.nameAt ?? 0);
    const index = files.findLastIndex((part) => part.offset <= at);
    const { path = file, offset: start = 0 } = files[index] ?? {};
    const text = sdl.slice(start, files[index + 1]?.offset);
    const position = getLocation(new Source(text), at - start);
    const location = path === undefined ? undefined : { file: resolve(path), ...position };
    return { subgraph: this.name, coordinate, location, frame: codeFrame(text, position) };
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
