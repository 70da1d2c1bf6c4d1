import {
  BatchResolver,
  describeConnection,
  describeObject,
  ForeignKey,
  Int,
  Query,
} from "subgraft/typed";
import { ReferenceResolver, Roots, type PageOf } from "subgraft/typed";
import { Author, Book, Books, some, type BookRow } from "./library.js";

export class Review {
  authorId!: string | null;
  private bookId!: string;
  protected shopId!: string;
  // error: there is no property autorId
  @ForeignKey("autorId") a?: Author;
  @ForeignKey("authorId") a2?: Author;
  // error: there is no property writerId
  @ForeignKey({ id: "writerId" }) b?: Author;
  @ForeignKey({ id: "authorId" }) b2?: Author;
  // error: '"titel"' is not assignable
  @ForeignKey<BookRow>("titel") c?: Author;
  @ForeignKey<BookRow>("title") c2?: Author;
  @ForeignKey({ id: "bookId", shop: "shopId" }) hidden?: Book;
}

// error: there is no property idd
describeConnection(Book, { cursor: { idd: "int" } });
export const Sorted = describeConnection(Book, { cursor: { title: "string", id: "int" } });
some<PageOf<typeof Sorted>>().after?.id.toFixed();

// error: there is no property position
describeConnection(describeObject<BookRow>("Book"), { cursor: { position: "int" } });
describeConnection(describeObject<BookRow>("Book"), { cursor: { id: "int" } });
const ByPosition = describeConnection(Book, { cursor: { position: "int" } });
const Untyped = describeConnection(describeObject("Book"), { cursor: { position: "int" } });

// prettier-ignore
export class Shelf {
  code!: string;
  // error: there is no property cdoe
  @ForeignKey("cdoe") a?: Shop;
  @ForeignKey("onlyInTheRows") a2?: Shop;
  // error: there is no property position
  @Query(() => ByPosition) b() { return some<BookRow[]>(); }
  @Query(() => ByPosition) b2() { return some<(BookRow & { position: number })[]>(); }
  @Query(() => ByPosition) typedAsTheClass() { return some<Book[]>(); }
  @Query(() => Untyped) untyped() { return some<Record<string, unknown>[]>(); }
}

// prettier-ignore
export class Shop {
  id!: string;
  name!: string;
  /** As an `@External` field is declared. */
  readonly rating!: number;

  // error: a list, where one value is needed"; given: Shop[]; needed: RowOf<Shop> | null;
  @ReferenceResolver() static a() { return some<Shop[]>(); }
  @ReferenceResolver() static a2() { return some<Shop | undefined>(); }
  // error: one value, where a list is needed"; given: Promise<Shop>; needed: RowOf<Shop>[];
  @ReferenceResolver({ batch: true }) static b() { return some<Promise<Shop>>(); }
  @ReferenceResolver({ batch: true }) static b2() { return some<Promise<Shop[]>>(); }
  // error: the row lacks name
  @ReferenceResolver({ batch: true }) static c() { return [{ id: 1 }]; }
  @ReferenceResolver({ batch: true }) static c2() { return [{ id: 1, name: "" }]; }
  // error: the row lacks id
  @ReferenceResolver({ batch: true }) static d() { return [{ name: "" }]; }
  @ReferenceResolver({ batch: "ordered" }) static d2() { return [{ name: "" }, null, new Error()]; }
  @ReferenceResolver({ batch: some<boolean>() }) static undecided() { return some<Shop>(); }
}

// prettier-ignore
export class Resolvers {
  // error: the row lacks name
  @ReferenceResolver<Author>() a() { return some<BookRow>(); }
  @ReferenceResolver<Book>({ key: (book) => book.id }) a2() { return some<BookRow>(); }
  // error: a list, where one value is needed
  @ReferenceResolver() b() { return some<BookRow[]>(); }
  @ReferenceResolver({ batch: true }) b2() { return some<BookRow[]>(); }
  // error: one value, where a list is needed
  @ReferenceResolver({ batch: "ordered" }) c() { return some<BookRow>(); }
  @ReferenceResolver({ batch: false }) c2() { return some<BookRow>(); }

  // error: the row lacks title
  @BatchResolver(() => [Book], { match: "authorId" }) d() { return some<Omit<BookRow, "title">[]>(); }
  @BatchResolver(() => [Book], { match: "authorId" }) d2() { return some<Promise<BookRow[]>>(); }
  // error: there is no property autorId
  @BatchResolver(() => Books, { match: { id: "autorId" } }) e() { return some<BookRow[]>(); }
  @BatchResolver(() => Books, { match: { id: "authorId" } }) e2() { return some<(BookRow | Error | null)[]>(); }
  // error: one value, where a list is needed
  @BatchResolver(() => [Book]) f() { return some<BookRow[]>(); }
  @BatchResolver(() => [Book]) f2() { return some<(BookRow[] | Error | undefined)[]>(); }
  // error: one value, where one for each parent is needed
  @BatchResolver(() => Int) g() { return 1; }
  @BatchResolver(() => Int) g2() { return new Map<string, number>(); }
  // error: may be null
  @BatchResolver(() => Int) h() { return [1, null]; }
  @BatchResolver(() => Int, { nullable: true }) h2() { return [1, null]; }
  // error: may be null
  @BatchResolver(() => [[Int]], { nullable: [false, true, false] }) i() { return [[[null]]]; }
  @BatchResolver(() => [[Int]], { nullable: [false, true, false] }) i2() { return [[null, [1]]]; }
  // error: a list, where one value is needed
  @BatchResolver(() => [Book], { match: "authorId" }) j() { return some<BookRow[][]>(); }
  @BatchResolver(() => Book, { match: "authorId" }) j2() { return some<BookRow[]>(); }

  // error: '"idd"' is not assignable
  k(@Roots<Author>("idd") _ids: string[]) {}
  k2(@Roots<Author>("id") _ids: string[]) {}
  // error: one value, where a list is needed
  l(@Roots("id") _id: string) {}
  l2(@Roots("id") _ids: (string | null)[], @Roots() _authors: readonly Author[]) {}
}

// prettier-ignore
export abstract class Generic<Row extends { id: string }> {
  @ForeignKey("id") other?: Row;
  @ReferenceResolver({ batch: true }) byIds() { return some<Row[]>(); }
  @BatchResolver(() => [Book], { match: "id" }) matched() { return some<Row[]>(); }
  @BatchResolver(() => [Book]) mapped() { return some<Map<string, Row[]>>(); }
}
