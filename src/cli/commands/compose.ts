import { printSchema } from "graphql";
import { defineCommand } from "../command";
import { loadEnvFiles } from "../env-files";
import { composeSubgraphsOf } from "../compose-config";
import type { SupergraphConfig } from "../config/config";
import { readConfig } from "../config/read-config";
import { outputResult, printMessage } from "../../common/output";
import { printHint, reportAsJson } from "../report";
import { configOption, contractOptions, envOptions, reportOptions } from "../shared-options";

export const compose = defineCommand({
  options: {
    config: configOption,
    out: { value: "FILE", help: "Write the supergraph to this file. Default: standard output." },
    api: { help: "Print the schema that clients see, in place of the supergraph." },
    ...contractOptions,
    ...reportOptions,
    ...envOptions,
  },
  async run({ options }) {
    const { out, json, api } = options;
    const compose = async () => {
      loadEnvFiles(options);
      const config = await readConfig(options);
      const { sdl, apiSchema, hints, warnings } = await composeSubgraphsOf(config, options);
      warningsAbout(config).forEach(printMessage);
      if (!json) hints.filter(({ level }) => level !== "debug").forEach(printHint);
      const printed = api ? printSchema(apiSchema) : undefined;
      if (!json || (out !== undefined && out !== "-")) outputResult(printed ?? sdl, out);
      return { ok: true, supergraph: sdl, api: printed, hints, warnings };
    };
    return json ? reportAsJson(compose) : void (await compose());
  },
});

/** Warnings about a supergraph that composes but may not work in a router. */
function warningsAbout({ subgraphs, federation }: SupergraphConfig): string[] {
  const warnings = subgraphs
    .filter(({ routingUrl, supergraphUrl }) => (routingUrl ?? supergraphUrl) === undefined)
    .map(({ name }) => `The subgraph "${name}" has no routing_url, so a router cannot reach it.`);
  if (federation?.major === 1) {
    warnings.push("The result is a Federation 2 supergraph, though federation_version is 1.");
  }
  return warnings.map((warning) => `Warning: ${warning}`);
}
