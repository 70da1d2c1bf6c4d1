import { sql, type Kysely } from "kysely";
import { jsonObjectFrom } from "kysely/helpers/postgres";
import { findPage, findRows } from "subgraft/kysely";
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

interface Tables {
  person: { id: number; name: string };
  issue: {
    id: number;
    tenant: string;
    projectId: number;
    title: string;
    body: string;
    createdAt: Date;
    authorId: number | null;
  };
}

interface Context {
  db: Kysely<Tables>;
  tenant: string;
}

function selectIssues({ db, tenant }: Context) {
  return db
    .selectFrom("issue")
    .select(["id", "projectId", "title", "body", "createdAt"])
    .select((eb) =>
      jsonObjectFrom(
        eb.selectFrom("person").select("name").whereRef("person.id", "=", "authorId"),
      ).as("author"),
    )
    .where("tenant", "=", tenant);
}

@Resolver(() => Issue)
class IssueResolver {
  @Query(() => Issues)
  issues(
    @PageArgs() page: PageOf<typeof Issues>,
    @Selected() selection: Selection,
    @Ctx() context: Context,
  ) {
    return findPage(context.db, selectIssues(context), { page, selection });
  }

  @ReferenceResolver({ batch: true })
  byIds(@Reference("id") ids: string[], @Selected() selection: Selection, @Ctx() context: Context) {
    const query = selectIssues(context).where("id", "=", sql<number>`any(${integers(ids)})`);
    return findRows(context.db, query, { selection });
  }
}

@Resolver(() => Project)
class ProjectResolver {
  @BatchResolver(() => Issues, { match: "projectId" })
  issues(
    @Roots("id") ids: string[],
    @PageArgs() page: PageOf<typeof Issues>,
    @Selected() selection: Selection,
    @Ctx() context: Context,
  ) {
    const parents = { projectId: integers(ids) };
    return findPage(context.db, selectIssues(context), { page, selection, parents });
  }
}

export default buildSubgraph({ name: "issues", resolvers: [IssueResolver, ProjectResolver] });
