// One shape for every error about a field's arguments, whichever check found it.
import { GraphQLError } from "graphql";
import { kindOf } from "../common/instances";
import type { Member, TypeDeclaration } from "../model/declarations";
import { memberByProperty } from "../model/declarations";

export type InputPath = readonly (string | number)[];

export interface InputIssue {
  /** From the argument down, by the names in the schema: `["input", "lines", 0, "quantity"]`. */
  readonly path: InputPath;
  readonly message: string;
}

/** A list can hold far more mistakes than a form can show. */
export const maxIssues = 100;

const issuesByError = new WeakMap<object, readonly InputIssue[]>();

/**
 * An error about a field's arguments, with the code `BAD_USER_INPUT` and `extensions.issues`. Throw one
 * for what only the resolver can know. Among the `errors` of `describeResult`, it stands for all input errors.
 */
export class InputError extends GraphQLError {
  constructor(issues: readonly InputIssue[], message?: string) {
    assertIssues(issues);
    // An issue's own message may quote the value, and this one may be logged.
    const places = [...new Set(issues.map(({ path }) => printPath(path)).filter(Boolean))];
    const list = `${places.slice(0, 3).join(", ")}${places.length > 3 ? ", …" : ""}`;
    super(message ?? `The input is not valid${list && `: ${list}`}`, {
      extensions: { code: "BAD_USER_INPUT" },
    });
    withIssues(this, issues);
  }

  get issues(): readonly InputIssue[] {
    return issuesByError.get(this)!;
  }
}

function assertIssues(issues: unknown): void {
  const isIssue = (it: Partial<InputIssue> | null): boolean =>
    Array.isArray(it?.path) && typeof it.message === "string";
  if (Array.isArray(issues) && issues.every(isIssue)) return;
  throw new TypeError(
    `InputError takes a list of issues, such as [{ path: ["input", "email"], message: "Is taken." }], but got ${kindOf(issues)} of another shape.`,
  );
}

export function withIssues<Failure extends GraphQLError>(
  error: Failure,
  issues: readonly InputIssue[],
): Failure {
  const distinct = new Map(
    issues.map(({ path, message }) => [JSON.stringify([path, message]), { path, message }]),
  );
  issuesByError.set(error, (error.extensions.issues = [...distinct.values()].slice(0, maxIssues)));
  return error;
}

/** Undefined for anything but an input error. */
export function issuesOf(thrown: unknown): readonly InputIssue[] | undefined {
  return issuesByError.get(thrown as object);
}

/** One error with the issues of all. class-validator's is the one that programs may be looking for. */
export function mergeInputErrors(errors: readonly unknown[]): unknown {
  if (errors.length === 1) return errors[0];
  const issues = errors.flatMap((it) => issuesOf(it)!);
  const kept = errors.find((it) => !(it instanceof InputError));
  return kept ? withIssues(kept as GraphQLError, issues) : new InputError(issues);
}

/** As `Promise.all`, but an input error waits for the others, so that a form gets all its issues at once. */
export function withAllInputs<Result>(
  values: readonly unknown[],
  next: (settled: unknown[]) => Result,
): Promise<Result> {
  return Promise.all(values).then(next, async (first: unknown) => {
    if (!issuesOf(first)) throw first;
    const outcomes = await Promise.allSettled(values);
    throw mergeInputErrors(
      outcomes.flatMap((it) =>
        it.status === "rejected" && issuesOf(it.reason) ? [it.reason as unknown] : [],
      ),
    );
  });
}

/** Turns a path of properties within a value of `type` into one of the schema's names. */
export function schemaPathOf(
  type: TypeDeclaration | undefined,
  keys: readonly PropertyKey[],
): InputPath {
  return keys.map((key) => {
    if (typeof key === "number") return key;
    const member: Member | undefined = type && memberByProperty(type, String(key));
    type = member?.target;
    return member?.name ?? String(key);
  });
}

export function printPath(path: InputPath): string {
  return path
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`))
    .join("")
    .replace(/^\./, "");
}
