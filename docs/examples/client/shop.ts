import { createClient, dataOrThrow } from "subgraft/client";
import { ProductPageDocument, ReviewAddedDocument, UpdateProductDocument } from "./operations";

export function openShop(url: string, getToken: () => Promise<string>) {
  const client = createClient({
    url,
    headers: async () => ({ authorization: `Bearer ${await getToken()}` }),
  });

  async function showProduct(id: string) {
    const { data, errors } = await client.query(ProductPageDocument, { id });
    if (errors) console.warn(errors);
    console.log(data?.product?.name, data?.product?.updatedAt.toISOString()); // A Date.
  }

  async function clearDescription(id: string) {
    const result = await client.mutate(UpdateProductDocument, { id, input: { description: null } });
    const { updateProduct } = dataOrThrow(result);
    return updateProduct;
  }

  async function followReviews(productId: string, signal: AbortSignal) {
    for await (const event of client.subscribe(ReviewAddedDocument, { productId }, { signal })) {
      const { author, rating } = dataOrThrow(event).reviewAdded;
      console.log(`${author.name} gives it ${rating}`);
    }
  }

  return { showProduct, clearDescription, followReviews };
}
