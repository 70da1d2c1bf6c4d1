# `subgraft dev` serves each module on a free port. The URLs are for `subgraft compose`.
subgraphs:
  accounts:
    routing_url: ${env.ACCOUNTS_URL:-http://127.0.0.1:4001/graphql}
    schema: { module: ./accounts/index.ts }
  products:
    routing_url: ${env.PRODUCTS_URL:-http://127.0.0.1:4002/graphql}
    schema: { module: ./products/index.ts }
  inventory:
    routing_url: ${env.INVENTORY_URL:-http://127.0.0.1:4003/graphql}
    schema: { module: ./inventory/index.ts }
  reviews:
    routing_url: ${env.REVIEWS_URL:-http://127.0.0.1:4004/graphql}
    schema: { module: ./reviews/index.ts }
