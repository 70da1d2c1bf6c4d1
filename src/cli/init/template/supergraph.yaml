# routing_url is where a deployed gateway finds a subgraph. `subgraft dev` picks free ports itself.
subgraphs:
  products:
    routing_url: ${env.PRODUCTS_URL:-http://127.0.0.1:4001/graphql}
    schema:
      module: ./src/products/subgraph.ts
  reviews:
    routing_url: ${env.REVIEWS_URL:-http://127.0.0.1:4002/graphql}
    schema:
      module: ./src/reviews/subgraph.ts
