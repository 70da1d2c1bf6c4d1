import {
  buildSubgraph,
  Ctx,
  Field,
  ID,
  Key,
  ObjectType,
  Reads,
  Reference,
  ReferenceResolver,
  RowGuard,
} from "subgraft/typed";

interface IssueRow {
  id: number;
  projectId: number;
  title: string;
}

interface Context {
  viewer: { projects: Set<number> };
  findIssues(ids: string[]): Promise<IssueRow[]>;
}

@ObjectType()
@Key("id")
@RowGuard((issues: IssueRow[], { viewer }: Context) =>
  issues.map((issue) => viewer.projects.has(issue.projectId)),
)
@Reads("projectId")
class Issue {
  @Field(() => ID) id!: number;
  @Field(() => String) title!: string;

  @ReferenceResolver({ batch: true })
  static byIds(@Reference("id") ids: string[], @Ctx() { findIssues }: Context) {
    return findIssues(ids);
  }
}

export default buildSubgraph({ name: "issues", types: [Issue] });
