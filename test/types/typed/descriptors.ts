import { describeInput, describeInterface, describeObject, describeQuery } from "subgraft/typed";
import { describeSubscription, ID, Int } from "subgraft/typed";
import type { ObjectDescriptor } from "subgraft";
import { Author, Book, BookInput, Books, Tone, some, type BookRow } from "./library.js";

interface Row {
  id: number;
  full_name: string;
  nick: string | null;
  bossId: number;
  tags?: string[];
}

export const user = describeObject<Row, { rank: number }>("User")
  // error: wrong type"; given: "x"; needed: number;
  .field("a", { type: () => Int, resolve: () => "x" })
  .field("a2", { type: () => Int, resolve: () => 1 })
  // error: wrong type"; given: Promise<string>; needed: number;
  .field("b", { type: () => Int, resolve: async (row) => row.full_name })
  .field("b2", { type: () => Int, resolve: async (row, _args, { rank }) => row.id + rank })
  // error: may be null or undefined, but is not nullable"; given: string | null; needed: string;
  .field("nick", { type: () => String })
  .field("nick", { type: () => String, nullable: true })
  // error: there is no property name
  .field("name", { type: () => String })
  .field("name", { type: () => String, property: "full_name" })
  // error: a list, where one value is needed
  .field("tags", { type: () => String })
  .field("tags", { type: () => [String] })
  // error: there is no property bosId
  .field("boss", { type: () => user, foreignKey: "bosId" })
  .field("boss", { type: () => user, foreignKey: "bossId" })
  // error: wrong type
  .field("tone", { type: () => Tone, resolve: () => "hot" })
  .field("tone", { type: () => Tone, resolve: () => "warm" })
  // error: may be null
  .field("friend", { type: () => user, resolve: () => some<Row | null>() })
  .field("friend", { type: () => user, nullable: true, resolve: () => some<Row | null>() })
  // error: wrong type
  .batchField("c", { type: () => Int, roots: "id", resolve: (ids) => ids.map(String) })
  .batchField("c2", { type: () => Int, roots: "id", resolve: (ids) => ids })
  // error: there is no property autorId
  .batchField("d", { type: () => Books, match: "autorId", resolve: () => some<BookRow[]>() })
  .batchField("d2", { type: () => Books, match: "authorId", resolve: () => some<BookRow[]>() })
  // error: 'nulable' does not exist
  .field("id", { type: () => ID, nulable: true })
  .field("id", { type: () => ID, nullable: true })
  .field("karma", { type: () => Int, external: true })
  .field("declaredElsewhere", { shareable: true })
  .field("teams", { type: () => [team], resolve: () => [{ id: 1 }] })
  .field("none", { type: () => [team], resolve: () => [] })
  .batchField("staff", { type: () => [user], resolve: (rows) => rows.map((row) => [row]) })
  .field("sum", {
    type: () => Int,
    args: { id: { type: () => ID }, by: { type: () => Int, defaultValue: 1 } },
    resolve: (row, { id, by }) => row.id + id.length + by,
  });

export const team = describeObject<{ id: number; lead?: Row }>("Team").field("lead", {
  type: () => user,
});

export const query = describeQuery()
  // error: a list, where one value is needed
  .field("a", { type: () => user, resolve: () => some<Row[]>() })
  .field("a2", { type: () => [user], resolve: () => some<Row[]>() })
  // error: the row lacks name
  .field("b", { type: () => Author, resolve: (_root) => some<BookRow>() })
  .field("b2", { type: () => Book, resolve: (_root) => some<BookRow>() })
  .field("relay", { type: () => query, resolve: () => ({}) });

const subscribe = (_root: unknown) => some<AsyncIterable<string>>();
describeSubscription()
  // error: wrong type
  .field("a", { type: () => Int, subscribe })
  .field("a2", { type: () => Int, subscribe, resolve: (event) => event.length });

describeInput(BookInput)
  // error: wrong type
  .field("title", { type: () => Int })
  .field("title", { type: () => String })
  // error: there is no property page
  .field("page", { type: () => Int })
  .field("pages", { type: () => Int, defaultValue: 1 });

// error: wrong type
Books.field("total", { type: () => Int, resolve: ({ nodes }) => nodes.join() });
Books.field("total", { type: () => Int, resolve: ({ nodes }) => nodes.length });

export const filter = describeInput("Filter").field("or", { type: () => [filter] });
export const untyped = describeObject("Untyped").field("any", { type: () => [untyped] });
describeInterface<Row>("Named").field("resolvedByEach", { type: () => String });
export const asUnchecked: ObjectDescriptor<Row, { rank: number }> = user;

export function stamped<Stamped extends { at: Date }>(name: string) {
  return describeObject<Stamped>(name).field("at", { type: () => Date });
}
