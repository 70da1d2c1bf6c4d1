// A test and not ESLint's rule against cycles, which overlooks the imports of types.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

const source = join(__dirname, "../../src");

function importsOf(file) {
  return [...readFileSync(file, "utf8").matchAll(/\bfrom "(\.[^"]*?)(?:\.m?js)?"/g)].flatMap(
    ([, path]) =>
      [".ts", ".tsx", ".mts", "/index.ts"]
        .map((end) => join(dirname(file), path + end))
        .find(existsSync) ?? [],
  );
}

test("src/ has no import cycle, of values or of types", () => {
  const visited = new Set();
  const cycles = [];
  const visit = (file, path) => {
    if (path.includes(file))
      cycles.push(path.slice(path.indexOf(file)).map((it) => relative(source, it)));
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of importsOf(file)) visit(next, [...path, file]);
  };
  for (const file of readdirSync(source, { recursive: true }))
    if (/\.m?tsx?$/.test(file)) visit(join(source, file), []);
  expect(importsOf(join(source, "index.ts")).length).toBeGreaterThan(10);
  expect(cycles).toEqual([]);
});
