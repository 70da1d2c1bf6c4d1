// Shared by the tests and by scripts/check-corpus.mjs, which runs without a compiler.
const { parse, print, visit } = require("graphql");

const unordered = [
  "definitions",
  "directives",
  "fields",
  "arguments",
  "interfaces",
  "types",
  "locations",
  "operationTypes",
];

/** The same text for schemas that differ only in order, in link versions, or in how strings are quoted. */
function canonicalSdl(sdl) {
  const sorted = (nodes) =>
    nodes
      .map((node) => [print(node), node])
      .sort(([a], [b]) => (a < b ? -1 : Number(a > b)))
      .map(([, node]) => node);
  const document = visit(parse(sdl, { noLocation: true }), {
    leave(node) {
      if (node.kind === "StringValue") {
        const value = node.value.replace(/^(https:\/\/specs\.apollo\.dev\/\w+)\/v[\d.]+$/, "$1");
        return { ...node, value, block: false };
      }
      // The values of a list are in an order that matters; those of an enum are not.
      const keys = node.kind === "EnumTypeDefinition" ? ["values", "directives"] : unordered;
      const lists = keys.filter((key) => Array.isArray(node[key]));
      return { ...node, ...Object.fromEntries(lists.map((key) => [key, sorted(node[key])])) };
    },
  });
  return print(document);
}

module.exports = { canonicalSdl };
