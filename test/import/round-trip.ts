import { composeServices } from "@apollo/composition";
import { transformSync } from "@swc/core";
import { parse } from "graphql";
import * as typed from "subgraft/typed";
import { importSubgraph } from "../../src/codegen/classes/import-subgraph";
import { canonicalSdl } from "./canonical-sdl.cjs";

export const federation = (imports = "", version = "2.9") =>
  `extend schema @link(url: "https://specs.apollo.dev/federation/v${version}", import: ${JSON.stringify(imports.split(" ").filter(Boolean))})\n`;

export const generate = (sdl, name = "a", style = {}) =>
  importSubgraph(sdl, { origin: `${name}.graphql`, names: [name], style });

/** Runs generated code, and gives its exports. */
export function evaluate(code, decoratorMetadata = true) {
  const compiled = transformSync(code, {
    swcrc: false,
    jsc: {
      target: "es2022",
      parser: { syntax: "typescript", decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata },
    },
    module: { type: "commonjs" },
  });
  const exports = {};
  const modules = { "subgraft/typed": typed };
  new Function("require", "exports", compiled.code)((name) => modules[name], exports);
  return exports;
}

export async function rebuild(sdl, name = "a") {
  const { code, notes } = await generate(sdl, name);
  return { code, notes, ...(await evaluate(code).default) };
}

/** The supergraph of subgraphs given as SDL by name, in a form that can be compared. */
export function supergraphOf(subgraphs) {
  const { supergraphSdl, errors } = composeServices(
    Object.entries(subgraphs).map(([name, sdl]) => ({ name, url: name, typeDefs: parse(sdl) })),
  );
  if (errors) throw new Error(errors.map(({ message }) => message).join("\n"));
  return canonicalSdl(supergraphSdl);
}
