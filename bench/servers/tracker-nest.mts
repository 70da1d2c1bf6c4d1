// NestJS with TypeORM's repositories and DataLoader, on Fastify with the Mercurius driver and JIT.
import "reflect-metadata";
import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import {
  Args,
  Context,
  Directive,
  Field,
  GraphQLModule,
  ID,
  InputType,
  Int,
  ObjectType,
  Parent,
  Query,
  registerEnumType,
  ResolveField,
  Resolver,
  ResolveReference,
} from "@nestjs/graphql";
import { MercuriusFederationDriver } from "@nestjs/mercurius";
import { FastifyAdapter } from "@nestjs/platform-fastify";
import { InjectRepository, TypeOrmModule } from "@nestjs/typeorm";
import DataLoader from "dataloader";
import { Column, Entity, In, PrimaryColumn } from "typeorm";
import { poolOptions } from "../tracker/pool.mjs";
import { connectionsOf } from "../tracker/sql.mjs";
import { columns } from "../tracker/table.mjs";

@Entity("issue")
@ObjectType()
@Directive('@key(fields: "id")')
class Issue {
  @Field(() => ID) @PrimaryColumn() id: number;
  @Field() title: string;
  @Field() status: string;
  @Field(() => Int) priority: number;
  @Field() body: string;
}
for (const { property, type } of columns.slice(1)) Column(type)(Issue.prototype, property);

@Entity("project")
@ObjectType()
class Project {
  @Field(() => ID) @PrimaryColumn() id: number;
  @Field() @Column() name: string;
}

@ObjectType()
class PageInfo {
  @Field() hasNextPage: boolean;
  @Field({ nullable: true }) endCursor: string;
}

@ObjectType()
class IssueConnection {
  @Field(() => Int) totalCount: number;
  @Field(() => [Issue]) nodes: Issue[];
  @Field() pageInfo: PageInfo;
}

@InputType()
class IssueStatusFilter {
  @Field({ nullable: true }) eq: string;
}

@InputType()
class IssueFilter {
  @Field({ nullable: true }) status: IssueStatusFilter;
}

const IssueOrder = { NEWEST: "createdAt", URGENT: "priority" };
registerEnumType(IssueOrder, { name: "IssueOrder" });

@Resolver(() => Issue)
class IssueResolver {
  constructor(@InjectRepository(Issue) private readonly issues) {}

  @ResolveReference()
  resolveReference(@Parent() { id }, @Context() context) {
    context.issues ??= new DataLoader((ids) => this.load(ids), { cache: false });
    return context.issues.load(Number(id));
  }

  private async load(ids) {
    const rows = await this.issues.findBy({ id: In(ids) });
    const byId = new Map(rows.map((row) => [row.id, row]));
    return ids.map((id) => byId.get(id));
  }
}

@Resolver(() => Project)
class ProjectResolver {
  constructor(
    @InjectRepository(Project) private readonly projectRows,
    @InjectRepository(Issue) private readonly issueRows,
  ) {}

  @Query(() => [Project])
  projects(@Args("first", { type: () => Int }) first: number) {
    return this.projectRows.find({ order: { id: "ASC" }, take: first });
  }

  @ResolveField(() => IssueConnection)
  issues(
    @Parent() { id }: Project,
    @Args("first", { type: () => Int, defaultValue: 20 }) first: number,
    @Args("orderBy", { type: () => IssueOrder, defaultValue: IssueOrder.NEWEST }) orderBy: string,
    @Args("filter", { nullable: true }) filter: IssueFilter,
    @Context() context,
  ) {
    // The workloads give all parents the same arguments.
    context.pages ??= new DataLoader((ids) => this.load(ids, first, orderBy, filter), {
      cache: false,
    });
    return context.pages.load(id);
  }

  /** TypeORM cannot limit each parent's rows, so that part is SQL. */
  private async load(ids, first, orderBy, filter) {
    const values = { ids, status: filter?.status?.eq ?? null, limit: first + 1 };
    const matches = "(cast(:status as text) is null or status = :status)";
    const isOnPage = `issue.id in (select page.id from unnest(cast(:ids as int[])) parent(id), lateral (
      select id from issue where "projectId" = parent.id and ${matches}
      order by "${orderBy}" desc, id limit :limit) page)`;
    const query = () => this.issueRows.createQueryBuilder("issue");
    const [rows, counts] = await Promise.all([
      query()
        .where(isOnPage, values)
        .orderBy({ [`issue.${orderBy}`]: "DESC", "issue.id": "ASC" })
        .getMany(),
      query()
        .select("issue.projectId", "projectId")
        .addSelect("cast(count(*) as int)", "count")
        .where(`issue.projectId = any(:ids) and ${matches}`, values)
        .groupBy("issue.projectId")
        .getRawMany(),
    ]);
    return connectionsOf(ids, rows, counts, first);
  }
}

export async function start({ database }) {
  const entities = [Issue, Project];

  @Module({
    imports: [
      TypeOrmModule.forRoot({ type: "postgres", url: database, entities, extra: poolOptions }),
      TypeOrmModule.forFeature(entities),
      GraphQLModule.forRoot({
        driver: MercuriusFederationDriver,
        autoSchemaFile: { federation: 2 },
        jit: 1,
        context: () => ({}),
      }),
    ],
    providers: [IssueResolver, ProjectResolver],
  })
  class TrackerModule {}

  const options = { logger: false, abortOnError: false };
  const app = await NestFactory.create(TrackerModule, new FastifyAdapter(), options);
  await app.listen(0, "127.0.0.1");
  return `${await app.getUrl()}/graphql`;
}
