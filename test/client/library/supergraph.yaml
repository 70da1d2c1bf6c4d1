subgraphs:
  library:
    routing_url: http://127.0.0.1:1/graphql
    schema:
      file: ./schema.graphql
