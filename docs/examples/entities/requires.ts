import {
  buildSubgraph,
  External,
  Field,
  Float,
  ID,
  Key,
  ObjectType,
  Requires,
} from "subgraft/typed";

@ObjectType()
@Key("id")
class Product {
  @Field(() => ID) id!: string;
  @Field(() => Float) @External() weight!: number;

  @Field(() => Float)
  @Requires("weight")
  get shipping(): number {
    return this.weight * 0.5;
  }
}

export default buildSubgraph({ name: "shipping", types: [Product] });
