// The types that the guide to each ORM serves.
import { describeConnection, Field, ID, Key, ObjectType } from "subgraft/typed";

@ObjectType()
@Key("id")
export class Project {
  @Field(() => ID) id!: string;
}

@ObjectType()
export class Person {
  @Field(() => String) name!: string;
}

@ObjectType()
@Key("id")
export class Issue {
  @Field(() => ID) id!: number;
  @Field(() => String) title!: string;
  @Field(() => String) body!: string;
  @Field(() => Date) createdAt!: Date;
  @Field(() => Person, { nullable: true }) author?: Person | null;
}

export const Issues = describeConnection(Issue, {
  cursor: { id: "int" },
  orders: { NEWEST: { createdAt: "desc" }, TITLE: { title: "asc" } },
  filter: { title: ["eq", "icontains"] },
  totalCount: true,
});

/** One id that does not fit an integer column would fail the statement for all. */
export function integers(ids: string[]): number[] {
  return ids.filter((id) => /^\d{1,9}$/.test(id)).map(Number);
}
