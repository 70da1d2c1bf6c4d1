import { Field, ObjectType } from "type-graphql";

/** Stands for a class from a package. */
@ObjectType()
export class PageInfo {
  @Field(() => Boolean) hasNextPage!: boolean;
}
