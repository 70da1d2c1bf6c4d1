subgraphs:
  products:
    schema: { module: ./products.ts }
  reviews:
    schema: { module: ./reviews.ts }
