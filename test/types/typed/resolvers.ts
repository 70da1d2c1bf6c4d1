import { GraphQLJSONObject } from "graphql-scalars";
import { Arg, Args, FieldResolver, ID, Int, Mutation, Query, Subscription } from "subgraft/typed";
import type { ClassType } from "subgraft/typed";
import { Author, Book, BookInput, Books, Found, Genre, Media, Money, some } from "./library.js";
import type { BookRow, Cents } from "./library.js";

const rows = some<BookRow[]>();

// prettier-ignore
export class Results {
  // error: a list, where one value is needed"; given: BookRow[]; needed: RowOf<Book>;
  @Query(() => Book) a() { return rows; }
  @Query(() => [Book]) a2() { return rows; }
  // error: may be null or undefined, but is not nullable"; given: BookRow | undefined;
  @Query(() => Book) b() { return rows.find(Boolean); }
  @Query(() => Book, { nullable: true }) b2() { return rows.find(Boolean); }
  // error: the row lacks title
  @Query(() => Book) async c() { return { id: "1", genre: Genre.Prose }; }
  @Query(() => Book) async c2() { return { id: "1", genre: Genre.Prose, title: "" }; }
  // error: the row's title has the wrong type
  @Query(() => [Book]) d() { return [{ id: 1, genre: "PROSE", title: 1 }]; }
  @Query(() => [Book]) d2() { return [{ id: 1, genre: "PROSE", title: "", note: null }]; }
  // error: the row's title may be null or undefined
  @Mutation(() => Book) e() { return some<Omit<Book, "title"> & { title?: string }>(); }
  @Mutation(() => Book) e2() { return some<Omit<Book, "note" | "author" | "loud" | "cite">>(); }
  // error: may be null
  @Mutation(() => Boolean) async f() {}
  @Mutation(() => Boolean, { nullable: true }) async f2() {}
  // error: the row lacks name
  @Query(() => Found) g() { return { id: "1" }; }
  @Query(() => Found) g2() { return { id: "1", name: "" }; }
  // error: the row lacks id
  @Query(() => Media) h() { return { title: "" }; }
  @Query(() => Media) h2() { return some<Book>(); }
  // error: one value, where a list is needed
  @Query(() => Books) i() { return { nodes: rows }; }
  @Query(() => Books) i2() { return rows; }
  // error: wrong type
  @FieldResolver(() => Int) j() { return ""; }
  @FieldResolver(() => Int) j2() { return 1; }
  // error: wrong type
  @Subscription(() => Genre, { topics: "a" }) k() { return some<string>(); }
  @Subscription(() => Genre, { topics: "a" }) k2() { return some<Genre>(); }
  // error: may be null
  @Subscription(() => Int, { topics: "a" }) l() { return some<number | null>(); }
  @Subscription(() => Int, { topics: "a", nullable: true }) l2() { return some<number | null>(); }

  @FieldResolver() declaredElsewhere() { return some<string | null>(); }
  @Query(() => [Book]) lateItems() { return some<(Promise<Book> | Error)[]>(); }
  @Query(() => [Book]) builder() { return some<PromiseLike<BookRow[]>>(); }
  @Query(() => [Book]) untypedRows() { return some<Record<string, unknown>[]>(); }
  @Query(() => [Book]) empty() { return []; }
  @Query(() => Book) throws(): never { throw new Error(); }
  @Query(() => Book) genericMethod<Row>() { return some<Row>(); }
  @Query(() => Book) private hidden() { return 1; }
}

type BookId = string & { readonly brand: "book" };

// prettier-ignore
export class Arguments {
  // error: wrong type"; given: number; needed: string;
  a(@Arg("id", () => ID) _id: number) {}
  a2(@Arg("id", () => ID) _id: string) {}
  // error: given: string; needed: string | null | undefined;
  b(@Arg("b", () => String, { nullable: true }) _b: string) {}
  b2(@Arg("b", () => String, { nullable: true }) _b?: string | null) {}
  // error: a client may send null
  c(@Arg("c", () => Int, { nullable: true, defaultValue: 1 }) _c: number) {}
  c2(@Arg("c", () => Int, { nullable: true, defaultValue: 1 }) _c: number | null) {}
  // error: a client may omit it
  d(@Arg("d", () => Int, { nullable: true }) _d: number | null) {}
  d2(@Arg("d", () => Int, { defaultValue: 1 }) _d: number) {}
  // error: a client may send null"; given: string[]; needed: (string | null)[];
  e(@Arg("e", () => [ID], { nullable: "items" }) _e: string[]) {}
  e2(@Arg("e", () => [ID], { nullable: "items" }) _e: readonly (string | null)[]) {}
  // error: one value, where a list is needed
  f(_first: number, @Arg("f", () => [String]) _f: string) {}
  f2(_first: number, @Arg("f", () => [String]) _f: string[]) {}
  // error: a list, where one value is needed
  g(@Arg("g", () => BookInput) _g: BookInput[]) {}
  g2(@Arg("g", () => [BookInput]) _g: BookInput[]) {}
  // error: given: Author; needed: BookInput;
  h(@Arg("h", () => BookInput) _h: Author) {}
  h2(@Arg("h", () => BookInput) _h: { title: string }) {}
  // error: wrong type
  i(@Arg("i", () => Genre) _i: Genre.Prose) {}
  i2(@Arg("i", () => Genre) _i: Genre) {}
  // error: wrong type
  j(@Arg("j", () => Money) _j: string) {}
  j2(@Arg("j", () => Money) _j: Cents) {}
  // error: wrong type
  k(@Arg("k", () => Date) _k: string) {}
  k2(@Arg("k", () => Date) _k: Date) {}
  // error: wrong type
  l(@Args(() => BookInput) _l: Author) {}
  l2(@Args(() => BookInput) _l: BookInput) {}
  // error: defaultValue: wrong type
  m(@Arg("m", () => Genre, { defaultValue: "DRAMA" }) _m: Genre) {}
  m2(@Arg("m", () => Genre, { defaultValue: Genre.Prose }) _m: Genre) {}
  // error: a client may send null
  n(@Arg("n", { nullable: true }) _n?: string) {}
  n2(@Arg("n") _n: string) {}
  // error: wrong type
  o(_first?: number, @Arg("o", () => Int) _o?: string) {}
  o2(_first?: number, @Arg("o", () => Int) _o = 1) {}

  branded(@Arg("id", () => ID) _id: BookId) {}
  shaped(@Arg("json", () => GraphQLJSONObject) _json: { a: number }) {}
  untyped(@Arg("a", () => [Int], { nullable: true }) _a: unknown, @Args() _b: BookInput) {}
  partialDefault(@Arg("a", () => BookInput, { defaultValue: {} }) _a: BookInput) {}
}

// prettier-ignore
export function resolverOf<Row extends object, Input extends object>(row: ClassType<Row>, input: ClassType<Input>) {
  abstract class Base {
    @Query(() => [row]) all() { return some<Promise<Row[]>>(); }
    @Mutation(() => row, { nullable: true }) add(@Arg("input", () => input) _input: Input) { return some<Row | undefined>(); }
  }
  return Base;
}
