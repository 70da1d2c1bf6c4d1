import { BatchResolver, describeConnection, describeObject, pageRows, Query } from "subgraft/typed";
import { PageArgs, Selected, type PageOf, type PageSource, type Selection } from "subgraft/typed";
import { Author, Book, Books, some, type BookRow } from "./library.js";

const cursor = { position: "int" } as const;
// error: there is no property titel
describeConnection(Book, { cursor, orders: { A: { id: "asc" }, B: { titel: "desc" } } });
describeConnection(Book, { cursor, orders: { A: { position: "asc" }, B: { title: "desc" } } });
// error: there is no property titel
describeConnection(Book, { cursor, filter: { titel: ["eq"] } });
describeConnection(Book, { cursor, filter: { title: ["eq", "contains"] }, totalCount: true });

const source = some<PageSource<BookRow>>();

// prettier-ignore
export class Lists {
  // error: the row lacks title
  @Query(() => Books) a() { return some<PageSource<Author>>(); }
  @Query(() => Books) a2() { return { rows: async () => some<BookRow[]>(), count: () => 1 }; }
  // error: one value, where a list is needed
  @Query(() => [Book]) b() { return source; }
  @Query(() => Books) b2(@PageArgs() page: PageOf<typeof Books>) { return pageRows(some<BookRow[]>(), page); }
  // error: there is no property autorId
  @BatchResolver(() => Books, { match: "autorId" }) c() { return source; }
  @BatchResolver(() => Books, { match: "authorId" }) async c2() { return source; }
  @BatchResolver(() => Books) oneForEach() { return [source]; }
  // error: wrong type
  d(@Selected() _selected: string[]) {}
  d2(@Selected() _selected: Selection<BookRow>) {}
  // error: wrong type
  e(@PageArgs() _page: { first: number }) {}
  e2(@PageArgs() _page: { limit: number }) {}
}

describeObject<{ id: string }>("Author")
  .field("books", { type: () => Books, resolve: () => source })
  .batchField("books", { type: () => Books, match: "authorId", resolve: () => source });
