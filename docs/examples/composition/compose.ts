import { buildSubgraph, describeObject, describeQuery, type Subgraph } from "subgraft/typed";
import { composeSupergraph, type Supergraph } from "subgraft/supergraph";
import { PageInfo } from "./page-info";

export async function compose(products: Subgraph, reviews: Subgraph): Promise<Supergraph> {
  const supergraph = await composeSupergraph([
    { ...products, url: "http://127.0.0.1:4001/graphql" },
    { ...reviews, url: "http://127.0.0.1:4002/graphql" },
  ]);
  for (const hint of supergraph.hints) if (hint.level === "warn") console.warn(hint.text);
  return supergraph;
}

export function buildPaged(name: string): Promise<Subgraph> {
  const query = describeQuery().field(`${name}Page`, { type: () => PageInfo });
  return buildSubgraph({ name, types: [query, describeObject(PageInfo).shareable()] });
}
