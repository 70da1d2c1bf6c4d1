import { Authenticated, buildSubgraph, Policy, Query, Resolver } from "subgraft/typed";

interface Context {
  user?: { id: string };
  country?: string;
}

@Resolver()
class Articles {
  @Query(() => String, { nullable: true })
  @Policy([["inRegion"]])
  headline(): string {
    return "Rain at last";
  }

  @Query(() => [String], { nullable: true })
  @Authenticated()
  bookmarks(): string[] {
    return [];
  }
}

export default buildSubgraph({
  name: "articles",
  resolvers: [Articles],
  access: ({ user, country }: Context) => ({
    authenticated: user !== undefined,
    policies: country === "NZ" ? ["inRegion"] : [],
  }),
});
