import * as S from "subgraft";
import { ID } from "type-graphql";
import { build, entities } from "../support/subgraphs";

const id = { type: () => ID };
const rows = {
  1: { __typename: "Book", id: 1, isbn: "x", title: "secret" },
  2: { __typename: "Film", id: 2, title: "open" },
};
const find = (asked) => (Array.isArray(asked) ? asked.map(find) : rows[asked.id]);

function library({ media = {}, printed = undefined, book = undefined, ...options }) {
  const Media = S.describeInterface("Media").key("id").field("id", id).field("title", id);
  const Printed = S.describeInterface("Printed")
    .implements(() => Media)
    .key("id");
  const Book = S.describeObject("Book").implements(() => [Media, Printed]);
  Media.resolveReference(find, media);
  if (printed) Printed.resolveReference(find, printed);
  if (book) {
    Book.key("isbn").field("isbn", id);
    Book.resolveReference(find, { key: "id", ...book }).resolveReference(() => null, {
      key: "isbn",
    });
  }
  return build({
    types: [Book, S.describeObject("Film").implements(() => Media)],
    authChecker: async ({ context }) => context.signedIn,
    ...options,
  });
}

async function titles(subgraph, context = {}, first = {}) {
  const all = [
    { __typename: "Media", id: 1, ...first },
    { __typename: "Media", id: 2 },
  ];
  const { rows, errors } = await entities(await subgraph, all, "... on Media { title }", context);
  return [...rows.map((row) => row?.title ?? null), ...errors.map((it) => it.extensions.code)];
}
const refused = [null, "open", "UNAUTHENTICATED"];

describe.each([
  [false, false],
  [true, false],
  [false, true],
  ["ordered", true],
])("the interface has batch: %s, and the type batch: %s", (ofMedia, batch) => {
  const media = { batch: ofMedia };

  test("the type's @Authorized holds, whatever other key is sent along", async () => {
    const subgraph = library({ media, book: { batch, authorized: true } });
    expect(await titles(subgraph)).toEqual(refused);
    expect(await titles(subgraph, {}, { isbn: "x" })).toEqual(refused);
    expect(await titles(subgraph, { signedIn: true })).toEqual(["secret", "open"]);
  });

  test('authMode: "null" gives null', async () => {
    const subgraph = library({ media, book: { batch, authorized: true }, authMode: "null" });
    expect(await titles(subgraph)).toEqual([null, "open"]);
  });

  test("the type's middleware sees the reference, and what it redacts stays redacted", async () => {
    const redact = async ({ root }, next) => {
      const [[reference], [row]] = batch ? [root, await next()] : [[root], [await next()]];
      const redacted = { ...row, title: `${reference.__typename} ${reference.id}` };
      return batch ? [redacted] : redacted;
    };
    const subgraph = library({ media, book: { batch, middleware: [redact] } });
    expect(await titles(subgraph)).toEqual(["Book 1", "open"]);
  });

  test("a narrower interface's guard holds too", async () => {
    const subgraph = library({ media, printed: { batch, authorized: true } });
    expect(await titles(subgraph)).toEqual(refused);
    expect(await titles(subgraph, {}, { __typename: "Book" })).toEqual(refused);
  });
});

test("a resolver that the types share runs its middleware, and the global one, once", async () => {
  const calls = [];
  const note =
    (name) =>
    ({ info }, next) => (info.fieldName === "_entities" && calls.push(name), next());
  await titles(
    library({
      media: { batch: true, middleware: [note("own")] },
      globalMiddlewares: [note("global")],
    }),
  );
  expect(calls).toEqual(["global", "own"]);
});
