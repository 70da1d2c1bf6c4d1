subgraphs:
  products:
    routing_url: http://127.0.0.1:4001/graphql
    schema:
      module: ./src/products/subgraph.ts
  reviews:
    routing_url: http://127.0.0.1:4002/graphql
    schema:
      module: ./src/reviews/subgraph.ts
