import { Column, Entity, In, JoinColumn, ManyToOne, PrimaryColumn } from "typeorm";
import type { EntityManager } from "typeorm";
import { findPage, findRows } from "subgraft/typeorm";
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

@Entity("person")
export class PersonRow {
  @PrimaryColumn("integer") id!: number;
  @Column("text") name!: string;
}

@Entity("issue")
export class IssueRow {
  @PrimaryColumn("integer") id!: number;
  @Column("text") tenant!: string;
  @Column("integer", { name: "project_id" }) projectId!: number;
  @Column("text") title!: string;
  @Column("text") body!: string;
  @Column("timestamptz", { name: "created_at" }) createdAt!: Date;
  @ManyToOne(() => PersonRow) @JoinColumn({ name: "author_id" }) author!: PersonRow | null;
}

interface Context {
  manager: EntityManager;
  tenant: string;
}

@Resolver(() => Issue)
class IssueResolver {
  @Query(() => Issues)
  issues(
    @PageArgs() page: PageOf<typeof Issues>,
    @Selected() selection: Selection,
    @Ctx() { manager, tenant }: Context,
  ) {
    const relations = { author: true };
    return findPage(manager, IssueRow, { page, selection, where: { tenant }, relations });
  }

  @ReferenceResolver({ batch: true })
  byIds(
    @Reference("id") ids: string[],
    @Selected() selection: Selection,
    @Ctx() { manager, tenant }: Context,
  ) {
    const where = { tenant, id: In(integers(ids)) };
    return findRows(manager, IssueRow, { selection, where, relations: { author: true } });
  }
}

@Resolver(() => Project)
class ProjectResolver {
  @BatchResolver(() => Issues, { match: "projectId" })
  issues(
    @Roots("id") ids: string[],
    @PageArgs() page: PageOf<typeof Issues>,
    @Selected() selection: Selection,
    @Ctx() { manager, tenant }: Context,
  ) {
    const own = { where: { tenant }, relations: { author: true } };
    const parents = { projectId: integers(ids) };
    return findPage(manager, IssueRow, { ...own, page, selection, parents });
  }
}

export default buildSubgraph({ name: "issues", resolvers: [IssueResolver, ProjectResolver] });
