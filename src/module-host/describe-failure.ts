import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import type { SubgraphBuildError } from "../schema/problems";
import type { SourceLocation } from "../common/call-site";
import { codeOf, messageOf } from "../common/command-errors";
import { displayPath } from "../common/files/display-path";
import { readTextFile } from "../common/files/read-text-file";
import { isUserFile } from "./loader/project";
import { fromBuildProblem, problem } from "./problems";
import type { ModuleFailure } from "./messages";
import { NoSubgraphError } from "./subgraph-module";

const framePattern = /^\s+at (?:async )?(?:.*? \()?(.+):(\d+):(\d+)\)?$/;
/** Node prints the location of a syntax error above the stack trace. */
const headerPattern = /^(\S.*):(\d+)$/;

const advice: readonly (readonly [RegExp, string])[] = [
  [
    /^Cannot access '.+' before initialization/,
    "If two files import each other, use the other's class only inside a function, such as () => Review.",
  ],
  [
    /does not provide an export named|^Named export '.+' not found/,
    "If that name is a type, write import type or export type.",
  ],
];

/**
 * Describes a module's failure by its cause and the line in the user's code, instead of a stack
 * trace.
 */
export function describeFailure(
  error: unknown,
  file: string,
  phase: "loading" | "running",
): ModuleFailure {
  if ((error as Error | undefined)?.name === "SubgraphBuildError") {
    const { message, problems } = error as SubgraphBuildError;
    return { message, problems: problems.map(fromBuildProblem) };
  }
  const heading = `${displayPath(file)} ${phase === "loading" ? "failed to load" : "crashed"}:`;
  const message = causeOf(error);
  const location = findUserLocation(error);
  const details = [
    message,
    ...(location ? [excerptAt(location)] : []),
    ...advice.filter(([pattern]) => pattern.test(messageOf(error))).map(([, text]) => text),
    ...(process.env.SUBGRAFT_DEBUG ? [inspect(error)] : []),
  ];
  const text = `${heading}\n${details.join("\n").replace(/^(?=.)/gm, "  ")}`;
  const problems = [problem("MODULE_FAILED", message, { text, location })];
  return { message: text, problems, reason: reasonOf(error) };
}

function reasonOf(error: unknown): ModuleFailure["reason"] {
  if (error instanceof NoSubgraphError) return "no subgraph";
  const codes = [error, (error as Error | undefined)?.cause].map((cause) => codeOf(cause) ?? "");
  return codes.some((code) => /^EADDRINUSE$|(LOCKED|BUSY)$/.test(code))
    ? "resource busy"
    : undefined;
}

function causeOf(error: unknown, depth = 0): string {
  if (!(error instanceof Error)) return `It threw ${inspect(error)}`;
  if (error.name === "SchemaError" || error.name === "UsageError") return error.message;
  if (/MODULE_NOT_FOUND$|^ERR_INVALID_MODULE_SPECIFIER$/.test(codeOf(error) ?? "")) {
    return error.message
      .replace(/^Invalid module "(.+)" is not a valid package name/, "Cannot find module '$1'")
      .replace(/\nRequire stack:\n- (.*)[^]*/, " imported from $1")
      .replace(/'(.+?)'/, (_, name: string) => `'${isAbsolute(name) ? displayPath(name) : name}'`)
      .replace(/(?<= imported from ).*/, displayPath);
  }
  const inner: unknown[] = error instanceof AggregateError ? error.errors : [error.cause];
  const causes = inner.filter((cause) => cause instanceof Error && depth < 3);
  return [
    error.message ? `${error.name}: ${error.message}` : error.name,
    ...causes.map((cause) => `Caused by ${causeOf(cause, depth + 1)}`),
  ].join("\n");
}

function findUserLocation(error: unknown): SourceLocation | undefined {
  if (!(error instanceof Error) || error.name === "SchemaError") return undefined;
  for (const [index, text] of (error.stack ?? "").split("\n").entries()) {
    const match = framePattern.exec(text) ?? (index === 0 ? headerPattern.exec(text) : null);
    const [, path = "", line, column = 1] = match ?? [];
    const file = path.startsWith("file:") ? fileURLToPath(path) : path;
    if (isAbsolute(file) && isUserFile(file) && !/\b_ts_(decorate|param)\b/.test(text)) {
      return { file, line: Number(line), column: Number(column) };
    }
  }
  return undefined;
}

function excerptAt({ file, line }: SourceLocation): string {
  const place = `${displayPath(file)}:${line}`;
  try {
    return `${place}  ${readTextFile(file).split("\n")[line - 1]?.trim().slice(0, 160) ?? ""}`;
  } catch {
    return place;
  }
}
