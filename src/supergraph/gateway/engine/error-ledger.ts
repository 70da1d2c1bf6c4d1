import { type ExecutionResult, GraphQLError } from "graphql";
import { isRecord } from "../../../common/option-checks";
import { restoreAlias } from "./aliases";

type Path = readonly (string | number)[];

/** The errors of a subgraph that lie at or under one null in its answer. */
class Loss extends Error {
  constructor(
    readonly errors: GraphQLError[],
    /** How many steps of their paths lead to the null. */
    readonly depth: number,
  ) {
    super("A subgraph gave an error.");
  }
}

/** The engine puts this before each root field when it joins several requests into one. */
const joinedPrefix = /^_v\d+_/;

/**
 * The subgraphs' errors in one operation. Left to itself the engine forgets list indexes, joins
 * errors into one, and drops those that it cannot place. So it only gets a token for each null to
 * carry, which is exchanged here for the real errors when it reaches its place in the response.
 */
export class ErrorLedger {
  private readonly unplaced = new Set<GraphQLError>();
  private alongside: GraphQLError[] = [];
  private readonly missing = new Set<string>();

  /** Takes the errors out of a subgraph's answer, and gives what the engine is to see. */
  admit({ data, errors }: ExecutionResult): ExecutionResult {
    if (!errors) return { data };
    const losses = new Map<string, Loss>();
    for (const error of errors) {
      this.unplaced.add(error);
      const position = findNull(data, error.path ?? []);
      if (!position) continue;
      const key = position.join(".");
      if (!losses.has(key)) losses.set(key, new Loss([], position.length));
      losses.get(key)!.errors.push(error);
    }
    const tokens = [...losses.values()].map((loss) => {
      const path = loss.depth > 0 ? loss.errors[0]!.path!.slice(0, loss.depth) : undefined;
      return new GraphQLError(loss.message, { path, originalError: loss });
    });
    return { data, errors: tokens };
  }

  /** The error for a value that the engine could not give at `path`. */
  place(failure: Error, path: Path): Error {
    const losses = lossesIn(failure);
    if (losses.length === 0) return failure;
    const errors = losses.flatMap((loss) => this.locate(loss, path));
    const cause = errors.pop()!;
    this.alongside.push(...errors);
    return cause;
  }

  /** Notes that a subgraph answered null for an entity of this type. */
  noteMissing(subgraph: string, type: string): void {
    this.missing.add(`${type} ${subgraph}`);
  }

  isMissing(subgraph: string, type: string): boolean {
    return this.missing.has(`${type} ${subgraph}`);
  }

  /** Adds the errors that found no place of their own, and starts afresh for the next event. */
  close(result: ExecutionResult): ExecutionResult {
    const errors = [...(result.errors ?? []), ...this.alongside];
    const told = new Set(errors.map(identify));
    for (const error of this.unplaced) {
      if (told.has(identify(error))) continue;
      told.add(identify(error));
      errors.push(moved(error, undefined));
    }
    this.unplaced.clear();
    this.missing.clear();
    this.alongside = [];
    return errors.length > 0 ? { ...result, errors } : result;
  }

  private locate({ errors, depth }: Loss, path: Path): GraphQLError[] {
    const put = (error: GraphQLError, below: Path = []): GraphQLError => {
      this.unplaced.delete(error);
      return moved(error, [...path, ...below.map(restoreAlias)]);
    };
    const isEntity = depth === 2 && unjoined(errors[0]!.path![0]) === "_entities";
    if (depth > 0 && !isEntity) return errors.map((error) => put(error, error.path!.slice(depth)));
    // The loss of a whole answer or entity shows at each of the fields that were asked of it.
    const own = errors.filter(
      (error) => restoreAlias(unjoined(error.path?.[depth])) === path.at(-1),
    );
    if (own.length === 0) return [put(errors.at(-1)!)];
    return own.map((error) => put(error, error.path!.slice(depth + 1)));
  }
}

function unjoined(step: string | number | undefined): string | number {
  return typeof step === "string" ? step.replace(joinedPrefix, "") : (step ?? "");
}

/** The part of a path that leads to a null, if it meets one. */
function findNull(data: unknown, path: Path): Path | undefined {
  let value = data ?? null;
  for (const [depth, step] of path.entries()) {
    if (value === null) return path.slice(0, depth);
    if (!isRecord(value) && !Array.isArray(value)) return undefined;
    value = (value as Record<string | number, object | null>)[step] as object | null;
  }
  return value === null ? path : undefined;
}

function lossesIn(error: unknown): Loss[] {
  if (error instanceof Loss) return [error];
  if (error instanceof GraphQLError) return lossesIn(error.originalError);
  return error instanceof AggregateError ? error.errors.flatMap(lossesIn) : [];
}

function moved({ message, extensions }: GraphQLError, path: Path | undefined): GraphQLError {
  return new GraphQLError(message, { path, extensions });
}

function identify({ message, extensions }: GraphQLError): string {
  return JSON.stringify([extensions.subgraph, extensions.code, message]);
}
