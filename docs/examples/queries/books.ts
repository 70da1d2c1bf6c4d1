import {
  Arg,
  buildSubgraph,
  Ctx,
  Field,
  FieldResolver,
  ID,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  registerEnumType,
  Resolver,
  Root,
} from "subgraft/typed";
import type { ServerOptions } from "subgraft/server";

enum Genre {
  NOVEL = "novel",
  POETRY = "poetry",
}
registerEnumType(Genre, { name: "Genre" });

@ObjectType()
class Book {
  @Field(() => ID) id!: string;
  @Field(() => String) title!: string;
  @Field(() => Genre) genre!: Genre;
  @Field(() => Int, { nullable: true }) pages?: number | null;
}

const books: Book[] = [{ id: "1", title: "Emma", genre: Genre.NOVEL, pages: 474 }];

@Resolver()
class BookQueries {
  @Query(() => Book, { nullable: true })
  book(@Arg("id", () => ID) id: string) {
    return books.find((book) => book.id === id);
  }

  @Query(() => [Book])
  books(@Arg("genre", () => Genre, { nullable: true }) genre?: Genre | null) {
    return books.filter((book) => !genre || book.genre === genre);
  }
}

@InputType()
class NewBook {
  @Field(() => String) title!: string;
  @Field(() => Genre, { defaultValue: Genre.NOVEL }) genre!: Genre;
}

@Resolver()
class BookMutations {
  @Mutation(() => Book)
  addBook(@Arg("input", () => NewBook) input: NewBook) {
    const book = { id: String(books.length + 1), ...input };
    books.push(book);
    return book;
  }
}

interface Context {
  language: string;
}

export const serverOptions: ServerOptions<Context> = {
  context: ({ req }) => ({ language: req.headers["accept-language"] === "fr" ? "fr" : "en" }),
};

@Resolver(() => Book)
class BookFields {
  @FieldResolver(() => String)
  url(@Root() book: Book, @Ctx() { language }: Context) {
    return `/${language}/books/${book.id}`;
  }
}

export default buildSubgraph({
  name: "books",
  resolvers: [BookQueries, BookMutations, BookFields],
  strict: true,
});
