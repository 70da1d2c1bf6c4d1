// subgraft with an ORM's entry, as that ORM's guide advises.
/* eslint-disable no-useless-assignment -- It does not see the decorators of parameters. */
import { openPool } from "../tracker/pool.mjs";
import { columns } from "../tracker/table.mjs";
import { requireFrom } from "./checkout.mjs";
import { drizzleTables } from "./drizzle-tables.mjs";

const require = requireFrom();
const { BatchResolver, buildSubgraph, describeConnection, Key, PageArgs } = require("subgraft");
const { Reference, ReferenceResolver, Roots, Selected } = require("subgraft");
const { Arg, Ctx, Field, ID, Int, ObjectType, Query, Resolver } = require("type-graphql");

/** The repository's own copy, as an ES module like the peers'. */
const load = (path) => import(`../../${path}`);

const integers = (ids) => ids.filter((id) => /^\d{1,9}$/.test(id)).map(Number);

const orms = {
  async drizzle(pool) {
    const { sql } = await load("node_modules/drizzle-orm/index.js");
    const { findPage, findRows } = await load("dist/orms/drizzle.mjs");
    const { drizzle } = await load("node_modules/drizzle-orm/node-postgres/index.js");
    const db = drizzle({ client: pool });
    const { issues, projects } = drizzleTables(
      await load("node_modules/drizzle-orm/pg-core/index.js"),
    );
    return {
      projects: (limit, selection) =>
        findRows(db, projects, { selection, orderBy: projects.id, limit }),
      issues: (ids, selection) =>
        findRows(db, issues, { selection, where: sql`${issues.id} = any(${sql.param(ids)})` }),
      pages: (options) => findPage(db, issues, options),
    };
  },
  async kysely(pool) {
    const { Kysely, PostgresDialect, sql } = await load("node_modules/kysely/dist/esm/index.js");
    const { findPage, findRows } = await load("dist/orms/kysely.mjs");
    const db = new Kysely({ dialect: new PostgresDialect({ pool }) });
    const projects = db.selectFrom("project").select(["id", "name"]).orderBy("id");
    const issues = db.selectFrom("issue").select(columns.map(({ property }) => property));
    return {
      projects: (limit, selection) => findRows(db, projects.limit(limit), { selection }),
      issues: (ids, selection) =>
        findRows(db, issues.where("id", "=", sql`any(${ids})`), { selection }),
      pages: (options) => findPage(db, issues, options),
    };
  },
};

@ObjectType()
@Key("id")
class Issue {
  @Field(() => ID) id: number;
  @Field() title: string;
  @Field() status: string;
  @Field(() => Int) priority: number;
  @Field() body: string;
  @Field() createdAt: Date;
}

@ObjectType()
class Project {
  @Field(() => ID) id: number;
  @Field() name: string;
}

const Issues = describeConnection(Issue, {
  cursor: { id: "int" },
  orders: { NEWEST: { createdAt: "desc" }, URGENT: { priority: "desc" } },
  filter: { status: ["eq"] },
  totalCount: true,
});

@Resolver(() => Issue)
class IssueResolver {
  @ReferenceResolver({ batch: true })
  byIds(@Reference("id") ids: string[], @Selected() selection, @Ctx() { find }) {
    return find.issues(integers(ids), selection);
  }
}

@Resolver(() => Project)
class ProjectResolver {
  @Query(() => [Project])
  projects(@Arg("first", () => Int) first: number, @Selected() selection, @Ctx() { find }) {
    return find.projects(first, selection);
  }

  @BatchResolver(() => Issues, { match: "projectId" })
  issues(@Roots("id") ids: number[], @PageArgs() page, @Selected() selection, @Ctx() { find }) {
    return find.pages({ page, selection, parents: { projectId: ids } });
  }
}

export async function start({ database, orm }) {
  const find = await orms[orm](openPool(database));
  const resolvers = [IssueResolver, ProjectResolver];
  const subgraph = await buildSubgraph({ name: "tracker", resolvers });
  const options = { host: "127.0.0.1", port: 0, context: () => ({ find }) };
  return (await require("subgraft/server").serveSubgraph(subgraph, options)).url;
}
