// A case as one file: each subgraph after `# subgraph NAME`, and then `# operation`.
import { federated } from "../shop";

export function toSource(name, types) {
  return {
    ...federated(name, types, undefined, ["interfaceObject", "context", "fromContext"]),
    types,
  };
}

export function printCase(sources, query) {
  const subgraphs = sources.map(({ name, types }) => `# subgraph ${name}\n${types}\n\n`);
  return `${subgraphs.join("")}# operation\n${query}\n`;
}

export function parseCase(text) {
  const [schemas, query] = text.split(/^# operation$/m);
  const parts = schemas.split(/^# subgraph /m).slice(1);
  return {
    sources: parts.map((part) => toSource(/\w+/.exec(part)[0], part.replace(/\w+/, ""))),
    query,
  };
}
