import type { SourceLocation } from "../../common/call-site";

/** One subgraph's part in a problem. */
export interface CompositionPlace {
  readonly subgraph: string;
  /** Such as `Product.name`. Absent if the place is outside any definition. */
  readonly coordinate?: string;
  /** Absent if the subgraph came with no `file`, and no `locate` that knows the coordinate. */
  readonly location?: SourceLocation;
  /** The numbered lines around `location`, or else around the place in the subgraph's SDL. */
  readonly frame: string;
}

/** A reason why subgraphs do not compose. It is plain data, fit for `JSON.stringify`. */
export interface CompositionProblem {
  /** The composer's code, such as `INVALID_FIELD_SHARING`, or one of subgraft's own. */
  readonly code: string;
  readonly message: string;
  /** The coordinate of the first place. */
  readonly coordinate?: string;
  /** The first location among the places. */
  readonly location?: SourceLocation;
  /** The names of the subgraphs involved. */
  readonly subgraphs: readonly string[];
  readonly places: readonly CompositionPlace[];
  /** What would fix it: a decorator or descriptor for a subgraph in code, a directive for SDL. */
  readonly remedy?: string;
  /** All of the above, ready to print, with paths relative to the working directory. */
  readonly text: string;
}

/** Something that composes, but may not be meant. */
export interface CompositionHint extends CompositionProblem {
  /** `"warn"` is probably a mistake, `"info"` could be tidier, `"debug"` is usually intended. */
  readonly level: "warn" | "info" | "debug";
}

/** Subgraphs do not compose. The message lists every problem, ready to print. */
export class CompositionError extends Error {
  override readonly name = "CompositionError";

  constructor(readonly problems: readonly CompositionProblem[]) {
    const count = problems.length === 1 ? "1 problem" : `${problems.length} problems`;
    const texts = problems.map(({ text }) => text);
    super([`The subgraphs do not compose (${count}):`, ...texts].join("\n\n"));
  }
}
