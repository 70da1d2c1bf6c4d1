import type { DocumentNode } from "graphql";
import type { GatewayConfig } from "./config";
import { percentOf } from "./planning/override-labels";
import { accessSpecifications, linksOf, overrideLabelsOf } from "./supergraph-document";

/** `cacheTag` asks nothing of a gateway that caches nothing. */
const supported = ["join", "inaccessible", "context", "cacheTag"];

const notes: Readonly<Record<string, string>> = {
  connect: "does not run connectors. Fields with @connect cannot be resolved.",
  cost: "does not enforce @cost and @listSize. Only its `limits` bound a query.",
};

/** A sentence for each feature of the supergraph that the gateway does not enforce or run. */
export function findUnsupported(document: DocumentNode, config: GatewayConfig): string[] {
  const found: string[] = [];
  for (const { url, name, purpose } of linksOf(document)) {
    if (accessSpecifications.includes(name)) {
      if (config.access) continue;
      found.push(
        `does not enforce @${name}. What it guards is open to every client, unless the subgraph ` +
          "checks for itself, as one built with an `access` function does. To enforce it here, " +
          "give the gateway an `access` function.",
      );
    } else if (Object.hasOwn(notes, name)) {
      found.push(notes[name]!);
    } else if (purpose !== undefined && !supported.includes(name)) {
      found.push(`does not know ${url}, which the supergraph links for ${String(purpose)}.`);
    }
  }
  for (const label of config.overrideLabels ? [] : overrideLabelsOf(document)) {
    if (percentOf(label) !== undefined) continue;
    found.push(
      `does not evaluate the @override label "${label}", so the old subgraph answers. ` +
        "To turn it on, list it in the gateway's option `overrideLabels`.",
    );
  }
  return found.map((note) => `The gateway ${note}`);
}
