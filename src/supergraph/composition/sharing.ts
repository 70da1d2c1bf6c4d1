import { GraphQLError } from "graphql";
import { groupBy } from "../../common/maps";
import { rootTypeNames } from "../../model/declarations";
import type { SubgraphText } from "./subgraph-text";

/** Whether the type has a key, or is a root type, so that its fields are shared one by one. */
export function isSharedByField(type: string, texts: readonly SubgraphText[]): boolean {
  return rootTypeNames.includes(type) || texts.some((text) => text.hasKey(type));
}

/** The composer reports each field of a value type that is not shareable. It is one mistake. */
export function groupSharingErrors(
  errors: readonly GraphQLError[],
  texts: readonly SubgraphText[],
): GraphQLError[] {
  const groups = groupBy(errors, (error) => {
    const { type } = partsOf(error);
    return type === undefined || isSharedByField(type, texts) ? error : type;
  });
  return [...groups.values()].map((group) => (group.length > 1 ? merge(group, texts) : group[0]));
}

function merge(errors: readonly GraphQLError[], texts: readonly SubgraphText[]): GraphQLError {
  const parts = errors.map(partsOf);
  const type = parts[0]!.type!;
  const sources = new Set(errors.flatMap(({ nodes = [] }) => nodes.map(({ loc }) => loc?.source)));
  const sentences = [...groupBy(parts, ({ detail }) => detail)].map(
    ([detail, same]) => `For ${same.map(({ field }) => field).join(", ")}: ${detail}.`,
  );
  return new GraphQLError(
    `Non-shareable type "${type}" is resolved from multiple subgraphs. ${sentences.join(" ")}`,
    {
      nodes: texts.flatMap((text) => (sources.has(text.source) && text.find(type)?.node) || []),
      extensions: errors[0]!.extensions,
    },
  );
}

function partsOf({ message }: GraphQLError): { type?: string; field?: string; detail?: string } {
  const pattern = /^Non-shareable field "(?<type>\w+)\.(?<field>\w+)"[^:]*: (?<detail>.*)/s;
  return pattern.exec(message)?.groups ?? {};
}
