import { getLocation, GraphQLError, parse, Source, type DocumentNode } from "graphql";
import { isObject } from "../../../common/instances";
import { codeFrame, outline } from "../../../supergraph/internal";
import { SchemaError } from "../../../common/command-errors";
import { counted } from "../../../common/output";

/** A subgraph's parsed SDL. It formats errors with their location and a code frame. */
export class SdlSource {
  readonly document: DocumentNode;
  private readonly source: Source;

  /** `text` is SDL, or a saved answer to `{ _service { sdl } }`. `name` is its file or URL. */
  constructor(text: string, name: string) {
    const saved = savedSdl(text, name);
    this.source = new Source(saved ?? text, saved === undefined ? name : `${name} (its sdl)`);
    if (/^\s*$/.test(this.source.body)) throw new SchemaError(`${name} is empty.`);
    try {
      this.document = parse(this.source);
    } catch (error) {
      throw error instanceof GraphQLError ? this.toError([error]) : error;
    }
  }

  toError(errors: readonly GraphQLError[]): SchemaError {
    const texts = [...new Set(errors.map((error) => this.explain(error)))];
    const head = `${this.source.name} cannot be imported (${counted(texts.length, "problem")}):`;
    // The SDL may come from a remote server, which must not be able to inject terminal escapes.
    return new SchemaError([head, ...texts].join("\n\n").replace(/[^\P{Cc}\n]/gu, "\uFFFD"));
  }

  private explain(error: GraphQLError): string {
    const offset = this.offsetOf(error);
    if (offset === undefined) return `${this.source.name}  ${error.message}`;
    const at = getLocation(this.source, offset);
    const place = `${this.source.name}:${at.line}:${at.column}`;
    return `${place}  ${error.message}\n${codeFrame(this.source.body, at)}`.trimEnd();
  }

  private offsetOf({ nodes = [], source, positions, message }: GraphQLError): number | undefined {
    // An error in a field set also has nodes from the field set's own source.
    const node = nodes.findLast(({ loc }) => loc?.source === this.source);
    if (node) return (("name" in node && node.name?.loc) || node.loc!).start;
    if (source === this.source) return positions?.[0];
    // Some of the composer's errors name their element in the message alone.
    const elements = outline(this.document);
    return (message.match(/@?\w+(\.\w+)?/g) ?? [])
      .map((word) => elements.find(({ coordinate }) => coordinate === word)?.nameAt)
      .find((offset) => offset !== undefined);
  }
}

/** No SDL starts with a brace, so text that does is read as JSON. */
function savedSdl(text: string, name: string): string | undefined {
  if (!/^\s*\{\s*"/.test(text)) return undefined;
  let saved: unknown;
  try {
    saved = JSON.parse(text);
  } catch {
    throw new SchemaError(`${name} is neither SDL nor valid JSON.`);
  }
  const data =
    isObject(saved) && isObject(saved.data) ? saved.data : (saved as Record<string, unknown>);
  if (isObject(data._service) && typeof data._service.sdl === "string") return data._service.sdl;
  const what = data.__schema
    ? "an introspection result, which lacks @key and every other applied directive"
    : "JSON with no schema in it";
  throw new SchemaError(
    `${name} is ${what}. Import the subgraph's SDL, its URL, or its answer to { _service { sdl } }.`,
  );
}
