import { type CallExpression, parseSync, type Program } from "@swc/core";
import { type AnyNode, nodesIn, ownNodesIn } from "../loader/syntax-tree";
import { isMainVariable } from "./formats";

const surelyStrict = /^["']use strict["']|^(import|export) /m;
/** esbuild follows `require("./locale/" + name)` too, but only in code that it sees. */
const computedPath = /^\w+\s*\(\s*(`|(["']).*?\2\s*\+)/;
const scope = ["exports", "require", "module", "__filename", "__dirname", isMainVariable];
/** The syntax context that SWC gives a name which the file does not declare. */
const undeclared = 1;

/**
 * A bundle is strict code throughout, and a CommonJS file need not be. One that visibly depends on
 * that is compiled at run time instead. Its imports stay outside, where the bundler finds them.
 */
export function keepingSloppyMode(code: string): string {
  if (surelyStrict.test(code)) return code;
  const source = code.replace(/^#!/, "//");
  const strict = tryParse(source, true);
  const tree = strict ?? tryParse(source, false);
  if (!tree || tree.body.some(({ type }) => /^(Import|Export)/.test(type))) return code;
  const nodes = nodesIn(tree);
  const bytes = Buffer.from(source);
  const loads = nodes.filter(isImport);
  const hasComputedPath = loads.some(({ span }) =>
    computedPath.test(bytes.toString("utf8", span.start - 1, span.end - 1)),
  );
  if (strict && (hasComputedPath || !nodes.some(needsSloppyMode))) return code;

  const imports: string[] = [];
  let [body, done] = ["", 0];
  const literal = loads.filter((it) => it.arguments[0]?.expression.type === "StringLiteral");
  for (const { span } of literal.sort((a, b) => a.span.start - b.span.start)) {
    // SWC counts bytes, from 1.
    body += `${bytes.toString("utf8", done, span.start - 1)}__subgraftImports[${imports.length}]()`;
    const call = bytes.toString("utf8", span.start - 1, (done = span.end - 1));
    // The file may expect it to be missing, which a bundler allows only inside a `try`.
    const start = call.startsWith("import")
      ? "async () => { try { return await"
      : "() => { try { return";
    imports.push(`${start} ${call}; } catch (error) { throw error; } }`);
  }
  const text = [...scope, "__subgraftImports", body + bytes.toString("utf8", done)];
  return `Function(...${JSON.stringify(text)}).call(exports, ${scope.join()}, [${imports.join()}]);`;
}

function tryParse(source: string, isModule: boolean): Program | undefined {
  const options = { syntax: "ecmascript", isModule, allowReturnOutsideFunction: true } as const;
  try {
    return parseSync(source, options);
  } catch {
    return undefined;
  }
}

function needsSloppyMode({ type, left, object, property, callee }: AnyNode): boolean {
  if (/^(AssignmentExpression|For(In|Of)Statement)$/.test(type) && left?.ctxt === undeclared) {
    return !scope.includes(left.value as string) && !((left.value as string) in globalThis);
  }
  if (object?.value === "arguments") return property?.value === "callee";
  // `(function () { return this; })()` is an old way to reach the global object.
  const called = callee?.expression ?? callee;
  if (type !== "CallExpression" || called?.type !== "FunctionExpression") return false;
  const uses = ownNodesIn(called).filter(
    (node) => (node.argument ?? node).type === "ThisExpression",
  );
  // Code that asks `typeof this` has another way.
  return uses.length > 0 && !uses.some((node) => node.type === "UnaryExpression");
}

function isImport(node: AnyNode): node is AnyNode & CallExpression {
  const { type, callee } = node;
  const loads =
    callee?.type === "Import" || (callee?.value === "require" && callee.ctxt === undeclared);
  return type === "CallExpression" && loads;
}
