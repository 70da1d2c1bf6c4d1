import {
  buildSubgraph,
  Ctx,
  Field,
  Key,
  ObjectType,
  Reference,
  ReferenceResolver,
} from "subgraft/typed";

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
