import { GraphQLError } from "graphql";
import { Arg, buildSubgraph, ID, Mutation, Resolver } from "subgraft/typed";

const shipped = new Set(["1"]);

@Resolver()
class OrderResolver {
  @Mutation(() => Boolean)
  cancelOrder(@Arg("id", () => ID) id: string) {
    if (shipped.has(id))
      throw new GraphQLError("The order has shipped.", { extensions: { code: "ALREADY_SHIPPED" } });
    return true;
  }
}

export default buildSubgraph({ name: "orders", resolvers: [OrderResolver] });
