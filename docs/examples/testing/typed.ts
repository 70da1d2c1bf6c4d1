import type { TypedDocumentNode } from "@graphql-typed-document-node/core";
import { parse } from "graphql";
import { testSubgraph } from "subgraft/testing";
import reviews from "./reviews";

const AddReview: TypedDocumentNode<{ addReview: { body: string } }, { body: string }> = parse(
  "mutation ($body: String!) { addReview(body: $body) { body } }",
);
const subgraph = testSubgraph(reviews);

export async function addReview(): Promise<string | undefined> {
  const { data } = await subgraph.execute(AddReview, { variables: { body: "Fine" } });
  return data?.addReview.body;
}

export async function mistakes(): Promise<unknown> {
  // @ts-expect-error The variables are required.
  await subgraph.execute(AddReview);
  // @ts-expect-error A variable has the wrong type.
  const { data } = await subgraph.execute(AddReview, { variables: { body: 1 } });
  // @ts-expect-error The document does not select it.
  return data?.addReview.id;
}
