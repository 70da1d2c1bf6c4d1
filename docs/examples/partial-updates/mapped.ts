import {
  applyPatch,
  Arg,
  buildSubgraph,
  Ctx,
  Field,
  InputType,
  Int,
  Mutation,
  ObjectType,
  OmitType,
  PartialType,
  PickType,
  Resolver,
  Validate,
} from "subgraft/typed";
import { z } from "zod";

@InputType()
class NewBook {
  @Field(() => String) isbn!: string;
  @Field(() => String) @Validate(z.string().trim().min(1)) title!: string;
  @Field(() => String, { nullable: true }) subtitle?: string | null;
  @Field(() => Int, { defaultValue: 1 }) edition!: number;
}

@InputType()
class BookPatch extends PartialType(OmitType(NewBook, ["isbn"])) {}

@ObjectType()
class BookSummary extends PickType(NewBook, ["title", "edition"]) {}

@Resolver()
class BookResolver {
  @Mutation(() => BookSummary)
  updateBook(@Arg("patch", () => BookPatch) patch: BookPatch, @Ctx("book") book: NewBook) {
    return applyPatch(book, patch);
  }
}

export default buildSubgraph({ name: "books", resolvers: [BookResolver] });
