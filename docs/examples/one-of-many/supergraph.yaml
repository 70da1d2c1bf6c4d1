supergraph: ./production.graphql # Every subgraph that is not listed comes from here.
subgraphs:
  reviews: { schema: { module: ./reviews.ts } }
  accounts: { mock: ./accounts.mock.ts }
