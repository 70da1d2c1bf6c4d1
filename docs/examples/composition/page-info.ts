import { Field, ObjectType } from "subgraft/typed";

/** Stands for a class from a package. */
@ObjectType()
export class PageInfo {
  @Field(() => Boolean) hasNextPage!: boolean;
}
