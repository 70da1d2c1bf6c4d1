import { Max, Min } from "class-validator";
import { ArgsType, Field, ID, Int } from "subgraft/typed";

@ArgsType()
export class Page {
  @Field(() => Int)
  @Min(1)
  @Max(500)
  first: number = 20;

  @Field(() => ID, { nullable: true, description: "The id that the previous page ended with." })
  after?: string | null;
}

/** These arguments, for `findPage`. A connection makes its own. */
export function pageById({ first, after }: Page) {
  return {
    where: { operator: "gt", property: "id", value: after ?? "" },
    orderBy: [{ property: "id", direction: "asc" }],
    limit: first,
  } as const;
}
