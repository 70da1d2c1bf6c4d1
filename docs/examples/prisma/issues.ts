import type { PrismaClient } from "./client";
import { findPage, findRows } from "subgraft/prisma";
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

interface Context {
  prisma: PrismaClient;
  tenant: string;
}

@Resolver(() => Issue)
class IssueResolver {
  @Query(() => Issues)
  issues(
    @PageArgs() page: PageOf<typeof Issues>,
    @Selected() selection: Selection,
    @Ctx() { prisma, tenant }: Context,
  ) {
    const include = { author: true };
    return findPage(prisma, "issue", { page, selection, where: { tenant }, include });
  }

  @ReferenceResolver({ batch: true })
  byIds(
    @Reference("id") ids: string[],
    @Selected() selection: Selection,
    @Ctx() { prisma, tenant }: Context,
  ) {
    const where = { tenant, id: { in: integers(ids) } };
    return findRows(prisma, "issue", { selection, where, include: { author: true } });
  }
}

@Resolver(() => Project)
class ProjectResolver {
  @BatchResolver(() => Issues, { match: "projectId" })
  issues(
    @Roots("id") ids: string[],
    @PageArgs() page: PageOf<typeof Issues>,
    @Selected() selection: Selection,
    @Ctx() { prisma, tenant }: Context,
  ) {
    const own = { where: { tenant }, include: { author: true } };
    const parents = { projectId: integers(ids) };
    return findPage(prisma, "issue", { ...own, page, selection, parents });
  }
}

export default buildSubgraph({ name: "issues", resolvers: [IssueResolver, ProjectResolver] });
