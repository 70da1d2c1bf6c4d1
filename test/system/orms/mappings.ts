// The same tables in each ORM. `rows` and `page` take a tenant, and may load `author` and `labels`.
import { eq, inArray, relations, and, sql as drizzleSql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/node-postgres";
import { bigint, boolean, integer, jsonb, pgTable, text, timestamp } from "drizzle-orm/pg-core";
import { CamelCasePlugin, Kysely, PostgresDialect, sql } from "kysely";
import { jsonArrayFrom, jsonObjectFrom } from "kysely/helpers/postgres";
import { openPool } from "../services";
import * as withDrizzle from "subgraft/drizzle";
import * as withKysely from "subgraft/kysely";
import * as withPrisma from "subgraft/prisma";
import * as withTypeorm from "subgraft/typeorm";
import {
  Column,
  DataSource,
  Entity,
  In,
  JoinColumn,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
} from "typeorm";
import { connectPrisma } from "./prisma-client";

export const createTables = `
  create table person (id int primary key, name text not null, bio text not null);
  create table issue (
    id int primary key, tenant text not null, project_id int not null, title text not null,
    body text not null, created_at timestamptz not null, due_at timestamptz, size bigint,
    rank int not null, is_pinned boolean not null, meta jsonb, author_id int
  );
  create table label (id int primary key, name text not null, issue_id int not null);
`;

const person = pgTable("person", {
  id: integer().primaryKey(),
  name: text().notNull(),
  bio: text().notNull(),
});
const label = pgTable("label", {
  id: integer().primaryKey(),
  name: text().notNull(),
  issueId: integer().notNull(),
});
const issue = pgTable("issue", {
  id: integer().primaryKey(),
  tenant: text().notNull(),
  projectId: integer().notNull(),
  title: text().notNull(),
  body: text().notNull(),
  createdAt: timestamp({ withTimezone: true }).notNull(),
  dueAt: timestamp({ withTimezone: true }),
  size: bigint({ mode: "bigint" }),
  rank: integer().notNull(),
  isPinned: boolean().notNull(),
  meta: jsonb(),
  authorId: integer(),
});
const schema = {
  people: person,
  labels: label,
  issues: issue,
  ofIssue: relations(issue, ({ one, many }) => ({
    author: one(person, { fields: [issue.authorId], references: [person.id] }),
    labels: many(label),
  })),
  ofLabel: relations(label, ({ one }) => ({
    issue: one(issue, { fields: [label.issueId], references: [issue.id] }),
  })),
};

@Entity("person")
class Person {
  @PrimaryColumn("int") id;
  @Column("text") name;
  @Column("text") bio;
}

@Entity("label")
class Label {
  @PrimaryColumn("int") id;
  @Column("text") name;
  @ManyToOne(() => Issue) @JoinColumn({ name: "issue_id" }) issue;
}

@Entity("issue")
export class Issue {
  @PrimaryColumn("int") id;
  @Column("text") tenant;
  @Column("int", { name: "project_id" }) projectId;
  @Column("text") title;
  @Column("text") body;
  @Column("timestamptz", { name: "created_at" }) createdAt;
  @Column("timestamptz", { name: "due_at", nullable: true }) dueAt;
  @Column("bigint", { nullable: true }) size;
  @Column("int") rank;
  @Column("boolean", { name: "is_pinned" }) isPinned;
  @Column("jsonb", { nullable: true }) meta;
  @Column("int", { name: "author_id", nullable: true }) authorId;
  @ManyToOne(() => Person) @JoinColumn({ name: "author_id" }) author;
  @OneToMany(() => Label, (it) => it.issue) labels;
}

/** Each ORM tells `log` of its statements and their parameters. */
export async function connect(url, prismaFolder, log) {
  const pool = openPool(url);
  const db = drizzle(pool, { schema, casing: "snake_case", logger: { logQuery: log } });
  const kysely = new Kysely({
    dialect: new PostgresDialect({ pool }),
    plugins: [new CamelCasePlugin()],
    log: ({ query }) => log(query.sql, query.parameters),
  });
  const source = await new DataSource({
    type: "postgres",
    url,
    entities: [Person, Label, Issue],
    logger: { logQuery: log, logQueryError() {}, log() {} },
  }).initialize();
  const prisma = connectPrisma(prismaFolder, url, { log: [{ emit: "event", level: "query" }] });
  prisma.$on("query", ({ query, params }) => log(query, JSON.parse(params)));

  // A condition with a bare OR must not let the conditions after it escape.
  const drizzleOptions = (tenant) => ({
    where: drizzleSql`${eq(issue.tenant, tenant)} or false`,
    with: { author: true, labels: true },
  });
  const kyselyQuery = (tenant) =>
    kysely
      .selectFrom("issue")
      .select(["issue.id", "tenant", "projectId", "title", "body", "createdAt", "dueAt", "size"])
      .select(["rank", "isPinned", "meta", "authorId"])
      .select((eb) => [
        jsonObjectFrom(
          eb.selectFrom("person").selectAll().whereRef("person.id", "=", "authorId"),
        ).as("author"),
        jsonArrayFrom(eb.selectFrom("label").selectAll().whereRef("issueId", "=", "issue.id")).as(
          "labels",
        ),
      ])
      .where(sql`false or tenant = ${tenant}`);
  const both = { author: true, labels: true };
  const orms = {
    drizzle: {
      page: (tenant, options) =>
        withDrizzle.findPage(db, issue, { ...drizzleOptions(tenant), ...options }),
      rows: (tenant, ids, selection) =>
        withDrizzle.findRows(db, issue, {
          with: both,
          where: and(eq(issue.tenant, tenant), inArray(issue.id, ids)),
          selection,
        }),
    },
    kysely: {
      page: (tenant, options) => withKysely.findPage(kysely, kyselyQuery(tenant), options),
      rows: (tenant, ids, selection) =>
        withKysely.findRows(kysely, kyselyQuery(tenant).where("id", "in", ids), { selection }),
    },
    prisma: {
      page: (tenant, options) =>
        withPrisma.findPage(prisma, "issue", { where: { tenant }, include: both, ...options }),
      rows: (tenant, ids, selection) =>
        withPrisma.findRows(prisma, "issue", {
          where: { tenant, id: { in: ids } },
          include: { author: { select: { id: true, name: true, bio: true } }, labels: true },
          selection,
        }),
    },
    typeorm: {
      page: (tenant, options) =>
        withTypeorm.findPage(source.manager, Issue, {
          where: { tenant },
          relations: both,
          ...options,
        }),
      rows: (tenant, ids, selection) =>
        withTypeorm.findRows(source.manager, Issue, {
          where: { tenant, id: In(ids) },
          relations: both,
          selection,
        }),
    },
  };
  const close = () => Promise.all([pool.end(), source.destroy(), prisma.$disconnect()]);
  return { orms, pool, kysely, prisma, close };
}
