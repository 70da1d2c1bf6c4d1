import { type CallExpression, parseSync } from "@swc/core";
import { nodesIn } from "../loader/syntax-tree";

const helper = "__name";

/**
 * esbuild's `keepNames` redefines the name of every function each time that one is made, which
 * slows each request and the start. This takes out the calls that no class needs. It writes spaces
 * over them, so the source map stays right. The code must have its whitespace minified.
 */
export function withoutFunctionNaming(code: string): string {
  const bytes = Buffer.from(code);
  // SWC counts bytes, from 1.
  const blank = (start: number, end: number): Buffer => bytes.fill(" ", start - 1, end - 1);

  const tree = parseSync(code, { syntax: "ecmascript", target: "esnext" });
  for (const node of nodesIn(tree)) {
    if (!isNaming(node)) continue;
    const [target, name] = node.arguments.map(({ expression }) => expression);
    if (name?.type !== "StringLiteral") continue;
    const isUnneeded =
      target?.type === "ArrowFunctionExpression" ||
      (target?.type === "Identifier" && target.value === name.value) ||
      (target?.type === "FunctionExpression" && target.identifier?.value === name.value);
    if (!isUnneeded) continue;
    // What is left is the function in parentheses, which takes the name of its variable.
    blank(node.span.start, node.span.start + helper.length);
    blank(name.span.start - ",".length, name.span.end);
  }
  return bytes.toString();
}

function isNaming(node: object): node is CallExpression {
  const { type, callee } = node as Partial<CallExpression>;
  return type === "CallExpression" && callee?.type === "Identifier" && callee.value === helper;
}
