import {
  buildSubgraph,
  Ctx,
  describeConnection,
  Field,
  ID,
  ObjectType,
  PageArgs,
  pageRows,
  Query,
  Resolver,
  type PageOf,
} from "subgraft/typed";

@ObjectType()
class Issue {
  @Field(() => ID) id!: number;
  @Field(() => String) title!: string;
  @Field(() => Date, { nullable: true }) dueAt!: Date | null;
}

const Issues = describeConnection(Issue, {
  cursor: { id: "int" },
  orders: { NEWEST: { id: "desc" }, DUE: { dueAt: "asc", title: "asc" } },
  filter: { title: ["eq", "icontains"], dueAt: ["lt", "isNull"] },
  totalCount: true,
});

@Resolver()
class IssueResolver {
  @Query(() => Issues)
  issues(@PageArgs() page: PageOf<typeof Issues>, @Ctx() { issues }: { issues: Issue[] }) {
    return pageRows(issues, page);
  }
}

export default buildSubgraph({ name: "issues", resolvers: [IssueResolver] });
