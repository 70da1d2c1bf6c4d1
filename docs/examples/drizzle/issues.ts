import { and, eq, relations, sql } from "drizzle-orm";
import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import { integer, pgTable, text, timestamp } from "drizzle-orm/pg-core";
import { findPage, findRows } from "subgraft/drizzle";
import {
  BatchResolver,
  buildSubgraph,
  Ctx,
  PageArgs,
  Query,
  Reference,
  ReferenceResolver,
  Resolver,
  Roots,
  Selected,
  type PageOf,
  type Selection,
} from "subgraft/typed";
import { integers, Issue, Issues, Project } from "../lists/tracker";

const people = pgTable("person", { id: integer().primaryKey(), name: text().notNull() });
const issues = pgTable("issue", {
  id: integer().primaryKey(),
  tenant: text().notNull(),
  projectId: integer("project_id").notNull(),
  title: text().notNull(),
  body: text().notNull(),
  createdAt: timestamp("created_at", { withTimezone: true }).notNull(),
  authorId: integer("author_id"),
});
const ofIssues = relations(issues, ({ one }) => ({
  author: one(people, { fields: [issues.authorId], references: [people.id] }),
}));
export const schema = { people, issues, ofIssues };

interface Context {
  db: NodePgDatabase<typeof schema>;
  tenant: string;
}

@Resolver(() => Issue)
class IssueResolver {
  @Query(() => Issues)
  issues(
    @PageArgs() page: PageOf<typeof Issues>,
    @Selected() selection: Selection,
    @Ctx() { db, tenant }: Context,
  ) {
    const where = eq(issues.tenant, tenant);
    return findPage(db, issues, { page, selection, where, with: { author: true } });
  }

  @ReferenceResolver({ batch: true })
  byIds(
    @Reference("id") ids: string[],
    @Selected() selection: Selection,
    @Ctx() { db, tenant }: Context,
  ) {
    const hasId = sql`${issues.id} = any(${sql.param(integers(ids))})`;
    const where = and(eq(issues.tenant, tenant), hasId);
    return findRows(db, issues, { selection, where, with: { author: true } });
  }
}

@Resolver(() => Project)
class ProjectResolver {
  @BatchResolver(() => Issues, { match: "projectId" })
  issues(
    @Roots("id") ids: string[],
    @PageArgs() page: PageOf<typeof Issues>,
    @Selected() selection: Selection,
    @Ctx() { db, tenant }: Context,
  ) {
    const own = { where: eq(issues.tenant, tenant), with: { author: true } } as const;
    const parents = { projectId: integers(ids) };
    return findPage(db, issues, { ...own, page, selection, parents });
  }
}

export default buildSubgraph({ name: "issues", resolvers: [IssueResolver, ProjectResolver] });
