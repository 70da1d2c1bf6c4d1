// A subgraph behind graphql-upload, which is an ES module that Jest cannot load.
import { createHash } from "node:crypto";
import express from "express";
import GraphQLUpload from "graphql-upload/GraphQLUpload.mjs";
import graphqlUploadExpress from "graphql-upload/graphqlUploadExpress.mjs";
import { buildSubgraph, describeMutation, describeQuery } from "../../dist/index.mjs";
import server from "../../dist/server/index.js";

const query = describeQuery().field("up", { type: () => Boolean, resolve: () => true });
const mutation = describeMutation().field("digest", {
  type: () => String,
  args: { file: { type: () => GraphQLUpload } },
  async resolve(_root, { file }) {
    const { filename, createReadStream } = await file;
    const hash = createHash("sha256");
    for await (const chunk of createReadStream()) hash.update(chunk);
    return `${filename} ${hash.digest("hex")}`;
  },
});

const subgraph = await buildSubgraph({ name: "files", types: [query, mutation] });
const handler = await server.createHandler(subgraph, { limits: { bodyBytes: 1000 } });
const listener = express()
  .use("/unparsed", handler)
  .use(graphqlUploadExpress(), handler)
  .listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${listener.address().port}`));
