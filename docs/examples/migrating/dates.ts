import { GraphQLDateTime } from "graphql-scalars";
import { buildSubgraph, Query, Resolver } from "subgraft/typed";

@Resolver()
class Clock {
  @Query(() => Date)
  now() {
    return new Date();
  }
}

export default buildSubgraph({
  name: "clock",
  resolvers: [Clock],
  scalarsMap: [{ type: Date, scalar: GraphQLDateTime }],
});
