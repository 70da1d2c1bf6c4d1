import { buildSubgraph, describeObject, Field, ID, Int, ObjectType } from "subgraft/typed";

@ObjectType()
class PageInfo {
  @Field(() => Boolean) hasNextPage!: boolean;
}

interface UserRow {
  id: string;
  karma: number;
}

interface Context {
  findUser(id: string): Promise<UserRow | undefined>;
}

const user = describeObject<UserRow, Context>("User")
  .key((row) => row.id)
  .field("id", { type: () => ID })
  .field("karma", { type: () => Int, external: true })
  .field("rank", {
    type: () => String,
    requires: "karma",
    resolve: (row) => (row.karma > 100 ? "veteran" : "newcomer"),
  })
  .resolveReference(({ id }, context) => context.findUser(id));

const pageInfo = describeObject(PageInfo).shareable();

export default buildSubgraph({ name: "ranks", types: [user, pageInfo] });
