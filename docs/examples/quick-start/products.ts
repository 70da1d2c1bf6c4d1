import {
  buildSubgraph,
  Field,
  ID,
  Key,
  ObjectType,
  Reference,
  ReferenceResolver,
} from "subgraft/typed";

const rows = [{ id: "1", name: "Kettle" }];

@ObjectType()
@Key("id")
class Product {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;

  @ReferenceResolver({ batch: true })
  static byIds(@Reference("id") ids: string[]) {
    return rows.filter((row) => ids.includes(row.id));
  }
}

export default buildSubgraph({ name: "products", types: [Product] });
