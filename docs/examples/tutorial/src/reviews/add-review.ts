import {
  Arg,
  describeResult,
  Field,
  ID,
  InputError,
  InputType,
  Int,
  Mutation,
  Resolver,
  Validate,
} from "subgraft/typed";
import { z } from "zod";
import { db } from "../db.js";
import { Review, reviewTable } from "./review.js";

@InputType()
class NewReview {
  @Field(() => ID) productSku!: string;
  @Field(() => Int) @Validate(z.number().min(1).max(5)) rating!: number;
  @Field(() => String) @Validate(z.string().trim().min(1)) body!: string;
}

const ReviewResult = describeResult(Review, { errors: [InputError] });

@Resolver()
export class AddReview {
  @Mutation(() => ReviewResult)
  async addReview(@Arg("input", () => NewReview) input: NewReview) {
    const [review] = await db
      .insert(reviewTable)
      .values({ ...input })
      .returning();
    return review!;
  }
}
