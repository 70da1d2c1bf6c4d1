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
