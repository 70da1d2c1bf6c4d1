import { Field, ObjectType } from "subgraft/typed";
import { Product } from "./product.js";

type Ref<Type> = Type;

@ObjectType()
export class Review {
  @Field(() => String) body!: string;
  @Field(() => Product) product!: Ref<Product>;
}
