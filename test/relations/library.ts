// One schema, written with batch resolvers and foreign keys, and with a plain resolver for each field.
import * as S from "subgraft";
import * as T from "type-graphql";
import { build } from "../support/subgraphs";

const authors = [1, 2, 3, 4].map((id) => ({ id, name: `Author ${id}`, mentorId: id - 1 || null }));
const books = [1, 1, 2, 1, 3, 9].map((authorId, id) => ({
  id,
  authorId,
  year: 2000 + id,
  editorIds: [[], [3, 1, 3], [2, 9]][id % 3],
}));
const authorWith = (id) => authors.find((it) => String(it.id) === String(id)) ?? null;
const booksOf = (id, since = 0) =>
  books.filter((it) => String(it.authorId) === String(id) && it.year >= (since ?? 0));
const scoreOf = (id) => (String(id) === "3" ? new Error("No score") : Number(id) * 10);

export const representation = (dice) => ({
  __typename: "Author",
  id: String(dice.below(6)),
  fans: dice.below(3),
});

/** `required` says which fields cannot be null, and so how far a failure spreads. */
export function buildLibrary(isBatched, required, options = {}) {
  const nullable = (name) => !required.includes(name);

  @T.ObjectType()
  @S.Key("id")
  class Author {
    @T.Field(() => T.ID) id;
    @T.Field(() => String) name;
    @T.Field(() => T.Int, { nullable: true }) @S.External() fans;
    @T.Field(() => Author, { nullable: nullable("mentor") }) mentor;
    @S.ReferenceResolver({ batch: true })
    static async find(@S.Reference("id") ids) {
      return authors.filter(({ id }) => ids.includes(String(id))).reverse();
    }
  }

  @T.ObjectType()
  class Book {
    @T.Field(() => T.ID) id;
    @T.Field(() => Author, { nullable: nullable("author") }) author;
    @T.Field(() => [Author], { nullable: nullable("editors") ? "items" : false }) editors;
    @T.Field(() => T.Int) async year(@T.Root() { id }) {
      return 2000 + id;
    }
  }
  const Work = T.createUnionType({
    name: "Work",
    types: () => [Author, Book],
    resolveType: (row) => ("authorId" in row ? "Book" : "Author"),
  });
  const workOf = (id) => booksOf(id)[1] ?? authorWith(id);
  const doubling = async ({ args }, next) => (await next()) * (args.factor ?? 2);

  @T.Resolver(() => Author)
  class Batched {
    @S.BatchResolver(() => [Book], { match: "authorId", nullable: nullable("books") })
    async books(@S.Roots("id") ids, @T.Arg("since", () => T.Int, { nullable: true }) since) {
      return ids.flatMap((id) => booksOf(id, since));
    }
    @S.BatchResolver(() => T.Int, { nullable: nullable("score") })
    score(@S.Roots("id") ids) {
      return new Map(ids.map((id) => [Number(id), scoreOf(id)]));
    }
    @S.BatchResolver(() => Work)
    work(@S.Roots() all) {
      return all.map(async ({ id }) => workOf(id));
    }
    @S.BatchResolver(() => String)
    @S.Requires("fans")
    fame(@S.Roots("id") ids, @S.Roots("fans") fans) {
      return ids.map((id, index) => `${id} has ${fans[index]}`);
    }
    @S.BatchResolver(() => T.Int, { nullable: true })
    @T.Authorized("owner")
    @T.UseMiddleware(doubling)
    royalties(@S.Roots("id") ids) {
      return ids.map(scoreOf);
    }
    @S.BatchResolver(() => String, { nullable: true })
    @S.Authenticated()
    email(@S.Roots("id") ids) {
      return ids.map((id) => `${id}@example.com`);
    }
  }

  const orThrow = (value) => (value instanceof Error ? Promise.reject(value) : value);

  @T.Resolver(() => Author)
  class Plain {
    @T.FieldResolver(() => [Book], { nullable: nullable("books") })
    books(@T.Root("id") id, @T.Arg("since", () => T.Int, { nullable: true }) since) {
      return booksOf(id, since);
    }
    @T.FieldResolver(() => T.Int, { nullable: nullable("score") })
    score(@T.Root("id") id) {
      return scoreOf(id);
    }
    @T.FieldResolver(() => Work)
    work(@T.Root("id") id) {
      return workOf(id);
    }
    @T.FieldResolver(() => String)
    @S.Requires("fans")
    fame(@T.Root("id") id, @T.Root("fans") fans) {
      return `${id} has ${fans}`;
    }
    @T.FieldResolver(() => T.Int, { nullable: true })
    @T.Authorized("owner")
    @T.UseMiddleware(doubling)
    royalties(@T.Root("id") id) {
      return orThrow(scoreOf(id));
    }
    @T.FieldResolver(() => String, { nullable: true })
    @S.Authenticated()
    email(@T.Root("id") id) {
      return `${id}@example.com`;
    }
  }

  const link = (foreignKey) =>
    isBatched
      ? { foreignKey }
      : {
          resolve: ({ [foreignKey]: id }) =>
            Array.isArray(id) ? id.map(authorWith) : authorWith(id),
        };
  const roots = [S.describeQuery(), S.describeMutation()].map((root) =>
    root
      .field("authors", {
        type: () => [Author],
        nullable: nullable("authors"),
        resolve: () => authors,
      })
      .field("shelves", {
        type: () => [[Book]],
        nullable: [false, true, nullable("shelves")],
        resolve: async () => [books.slice(0, 3), books.slice(2)],
      }),
  );
  return build({
    resolvers: [isBatched ? Batched : Plain],
    types: [
      ...roots,
      S.describeObject(Author).field("mentor", link("mentorId")),
      S.describeObject(Book).field("author", link("authorId")).field("editors", link("editorIds")),
    ],
    access: ({ user }) => (user ? {} : null),
    authChecker: async ({ root, context }) => String(root.id) === context.user,
    ...options,
  });
}
