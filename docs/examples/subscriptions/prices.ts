import { GraphQLError } from "graphql";
import { buildSubgraph, createPubSub, Float, Resolver, Root, Subscription } from "subgraft/typed";
import { serveSubgraph, type SubgraphServer } from "subgraft/server";

export const pubSub = createPubSub<{ price: [number] }>();

@Resolver()
class PriceResolver {
  @Subscription(() => Float, { topics: "price" })
  priceChanged(@Root() price: number): number {
    return price;
  }
}

export async function servePrices(
  port: number,
  findUser: (token: unknown) => Promise<string | undefined>,
): Promise<SubgraphServer> {
  const prices = await buildSubgraph({ name: "prices", resolvers: [PriceResolver], pubSub });

  return serveSubgraph(prices, {
    port,
    async context({ req, connectionParams }) {
      const user = await findUser(connectionParams?.token ?? req.headers.authorization);
      if (!user) throw new GraphQLError("Sign in first.");
      return { user };
    },
  });
}
