// Mercurius with JIT, loaders and hand-written SQL.
import { mercuriusFederationPlugin } from "@mercuriusjs/federation";
import Fastify from "fastify";
import { openPool } from "../tracker/pool.mjs";
import { firstProjects, issuePages, issuesWithIds } from "../tracker/sql.mjs";

const schema = `
  type Issue @key(fields: "id") { id: ID!  title: String!  status: String!  priority: Int!  body: String! }
  type Project {
    id: ID!
    name: String!
    issues(first: Int = 20, orderBy: IssueOrder = NEWEST, filter: IssueFilter): IssueConnection!
  }
  type IssueConnection { totalCount: Int!  nodes: [Issue!]!  pageInfo: PageInfo! }
  type PageInfo { hasNextPage: Boolean!  endCursor: String }
  enum IssueOrder { NEWEST  URGENT }
  input IssueFilter { status: IssueStatusFilter }
  input IssueStatusFilter { eq: String }
  type Query { projects(first: Int!): [Project!]! }`;

export async function start({ database }) {
  const pool = openPool(database);
  const byIds = (load) => ({
    // The workloads give all parents the same arguments.
    loader: (queries) =>
      load(
        pool,
        queries.map(({ obj }) => obj.id),
        queries[0].params,
      ),
    opts: { cache: false },
  });
  const app = Fastify();
  await app.register(mercuriusFederationPlugin, {
    schema,
    resolvers: { Query: { projects: (_root, { first }) => firstProjects(pool, first) } },
    loaders: {
      Issue: { __resolveReference: byIds(issuesWithIds) },
      Project: { issues: byIds(issuePages) },
    },
    jit: 1,
  });
  return `${await app.listen({ host: "127.0.0.1", port: 0 })}/graphql`;
}
