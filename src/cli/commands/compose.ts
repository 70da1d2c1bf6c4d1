import type { Supergraph } from "../../supergraph";
import { defineCommand } from "../command";
import { composeSubgraphsOf } from "../compose-config";
import type { SupergraphConfig } from "../config/config";
import { configOption, readConfig } from "../config/read-config";
import { assertNotInput } from "../../common/files/assert-not-input";
import { jsonOption, reportAsJson } from "../json-report";
import { deliverResult, printMessage } from "../../common/output";

export const compose = defineCommand({
  options: {
    config: configOption,
    out: { value: "FILE", help: "Write the supergraph to this file. Default: standard output." },
    json: jsonOption,
  },
  async run({ options: { config, out, json } }) {
    if (json) {
      return reportAsJson(async () => {
        const { sdl, hints } = await composeFor(out, config);
        if (out !== undefined && out !== "-") deliverResult(sdl, out);
        return { ok: true, supergraph: sdl, hints };
      });
    }
    const { sdl, hints } = await composeFor(out, config);
    for (const { level, text } of hints) if (level !== "debug") printMessage(`Hint: ${text}\n\n`);
    return deliverResult(sdl, out);
  },
});

async function composeFor(
  out: string | undefined,
  option: string | undefined,
): Promise<Supergraph> {
  const config = await readConfig(option);
  const paths = config.subgraphs.flatMap(({ source }) => ("path" in source ? source.path : []));
  assertNotInput(out, config.file === undefined ? paths : [config.file, ...paths]);
  const supergraph = await composeSubgraphsOf(config);
  warningsAbout(config).forEach(printMessage);
  return supergraph;
}

/** What a router would miss in the supergraph, though it composes. */
function warningsAbout({ subgraphs, federation }: SupergraphConfig): string[] {
  const warnings = subgraphs
    .filter(({ routingUrl }) => routingUrl === undefined)
    .map(({ name }) => `The subgraph "${name}" has no routing_url, so a router cannot reach it.`);
  if (federation?.major === 1) {
    warnings.push("The result is a Federation 2 supergraph, though federation_version is 1.");
  }
  return warnings.map((warning) => `Warning: ${warning}`);
}
