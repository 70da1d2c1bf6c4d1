import { buildSubgraph, Key, Reference, ReferenceResolver } from "subgraft";
import { Ctx, Field, ObjectType } from "type-graphql";

interface Context {
  sql<Row>(statement: string, values: unknown[]): Promise<Row[]>;
}

@ObjectType()
@Key("name")
class Region {
  @Field(() => String) name!: string;

  @ReferenceResolver({
    batch: true,
    maxBatchSize: 1000,
    compareBy: (name) => name.toLowerCase(),
  })
  static byNames(@Reference("name") names: string[], @Ctx() { sql }: Context) {
    const lower = names.map((name) => name.toLowerCase());
    return sql<Region>("select * from region where lower(name) = any($1)", [lower]);
  }
}

export default buildSubgraph({ name: "regions", types: [Region] });
