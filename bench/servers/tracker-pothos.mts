// Pothos with its Drizzle, Relay and federation plugins. `select: {}` loads only the columns asked for.
import SchemaBuilder from "@pothos/core";
import DirectivesPlugin from "@pothos/plugin-directives";
import DrizzlePlugin from "@pothos/plugin-drizzle";
import FederationPlugin from "@pothos/plugin-federation";
import RelayPlugin from "@pothos/plugin-relay";
import DataLoader from "dataloader";
import { defineRelations } from "drizzle-orm";
import { drizzle } from "drizzle-orm/node-postgres";
import * as core from "drizzle-orm/pg-core";
import { openPool } from "../tracker/pool.mjs";
import { serveOnApollo } from "./apollo-server.mjs";
import { drizzleTables } from "./drizzle-tables.mjs";

const relations = defineRelations(drizzleTables(core), (r) => ({
  projects: { issues: r.many.issues({ from: r.projects.id, to: r.issues.projectId }) },
}));
const orders = {
  NEWEST: { createdAt: "desc", id: "asc" },
  URGENT: { priority: "desc", id: "asc" },
};

export function start({ database }) {
  const db = drizzle({ client: openPool(database), relations });
  const builder = new SchemaBuilder({
    plugins: [RelayPlugin, DrizzlePlugin, DirectivesPlugin, FederationPlugin],
    drizzle: { client: db, getTableConfig: core.getTableConfig, relations },
    relay: { nodesOnConnection: true },
    defaultFieldNullability: false,
  });
  let queryFromInfo;
  const Issue = builder.drizzleObject("issues", {
    name: "Issue",
    select: {},
    fields(t) {
      queryFromInfo = (options) => t.drizzleQueryFromInfo(Issue, options);
      return {
        id: t.exposeID("id"),
        title: t.exposeString("title"),
        status: t.exposeString("status"),
        priority: t.exposeInt("priority"),
        body: t.exposeString("body"),
      };
    },
  });
  const issueLoader = (context, info) =>
    new DataLoader(
      async (ids) => {
        const own = { columns: { id: true }, where: { id: { in: ids } } };
        const rows = await db.query.issues.findMany(queryFromInfo({ context, info, ...own }));
        const byId = new Map(rows.map((row) => [row.id, row]));
        return ids.map((id) => byId.get(id));
      },
      { cache: false },
    );
  builder.asEntity(Issue, {
    key: builder.selection("id"),
    resolveReference: ({ id }, context, info) =>
      (context.issues ??= issueLoader(context, info)).load(Number(id)),
  });

  const Order = builder.enumType("IssueOrder", { values: Object.keys(orders) });
  const Status = builder.inputType("IssueStatusFilter", { fields: (t) => ({ eq: t.string() }) });
  const Filter = builder.inputType("IssueFilter", {
    fields: (t) => ({ status: t.field({ type: Status }) }),
  });
  builder.drizzleObject("projects", {
    name: "Project",
    select: {},
    fields: (t) => ({
      id: t.exposeID("id"),
      name: t.exposeString("name"),
      issues: t.relatedConnection("issues", {
        args: {
          orderBy: t.arg({ type: Order, defaultValue: "NEWEST" }),
          filter: t.arg({ type: Filter }),
        },
        query: ({ orderBy, filter }) => ({
          where: { status: filter?.status?.eq },
          orderBy: orders[orderBy],
        }),
        totalCount: true,
      }),
    }),
  });
  builder.queryType({
    fields: (t) => ({
      projects: t.drizzleField({
        type: ["projects"],
        args: { first: t.arg.int({ required: true }) },
        resolve: (query, _root, { first }) =>
          db.query.projects.findMany(query({ orderBy: { id: "asc" }, limit: first })),
      }),
    }),
  });
  return serveOnApollo({ schema: builder.toSubGraphSchema({}) });
}
