import {
  Arg,
  describeInput,
  describeMutation,
  describeResult,
  Field,
  InputType,
  Int,
  Mutation,
} from "subgraft/typed";
import { OmitType, PartialType, PickType, Validate, type StandardSchema } from "subgraft/typed";
import { Author, Book, some, type BookRow } from "./library.js";

const text = some<StandardSchema<string>>();
const count = some<StandardSchema<number | undefined, number>>();

// prettier-ignore
@Validate(some<StandardSchema<{ title: string; pages?: number | undefined }>>())
export class NewBook {
  @Field(() => String) @Validate(text) title!: string;
  @Field(() => Int, { nullable: true }) @Validate(count) pages?: number | null;
  // error: wrong type
  @Field(() => String) @Validate(count) isbn!: string;
}

// error: there is no property titel
@Validate(some<StandardSchema<{ titel: string }>>())
export class Misspelled extends NewBook {}

// error: title has the wrong type
@Validate(some<StandardSchema<{ title: number }>>())
export class Mistyped extends NewBook {}

@InputType()
export class Patch extends PartialType(OmitType(NewBook, ["isbn"])) {}
export const title: string | undefined = some<Patch>().title;
// error: Property 'isbn' does not exist
export const isbn = some<Patch>().isbn;
// error: "titel"
PickType(NewBook, ["titel"], InputType);
// error: "titel"
describeInput(NewBook).partial("Patch").omit("Less", ["titel"]);

class Gone extends Error {}
const Result = describeResult(Book, { errors: [Gone] });
// error: Author
describeResult(Book, { errors: [Author] });

// prettier-ignore
export class Mutations {
  // error: wrong type
  a(@Arg("a", () => String) @Validate(count) _a: string) {}
  a2(@Arg("a", () => Int) @Validate(count) _a: number, @Validate(some<StandardSchema<string[]>>()) _b: string[]) {}
  // error: the row lacks title
  @Mutation(() => Result) b() { return some<Author>(); }
  @Mutation(() => Result) b2() { return some<BookRow | Gone>(); }
}

describeMutation().field("c", {
  type: () => String,
  args: { at: { type: () => String, validate: some<StandardSchema<string, Date>>() } },
  resolve: (_, { at }) => at.toISOString(),
});
