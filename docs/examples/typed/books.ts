import {
  Arg,
  BatchResolver,
  buildSubgraph,
  Field,
  ForeignKey,
  ID,
  Int,
  Key,
  ObjectType,
  Query,
  Reference,
  ReferenceResolver,
  Resolver,
  Roots,
} from "subgraft/typed";

@ObjectType()
@Key("id")
class Author {
  @Field(() => ID) id!: string;
}

@ObjectType()
@Key("id")
class Book {
  @Field(() => ID) id!: string;
  @Field(() => String) title!: string;
  @Field(() => Int, { nullable: true }) pages!: number | null;

  authorId!: string;
  @Field(() => Author) @ForeignKey("authorId") author!: Author;
}

const rows = [{ id: 1, title: "Emma", pages: null, authorId: 7 }];

@Resolver(() => Book)
class BookResolver {
  @Query(() => Book, { nullable: true })
  book(@Arg("id", () => ID) id: string) {
    return rows.find((row) => row.id === Number(id));
  }

  @ReferenceResolver<Book>({ batch: true })
  byIds(@Reference("id") ids: string[]) {
    return rows.filter((row) => ids.includes(String(row.id)));
  }
}

@Resolver(() => Author)
class AuthorResolver {
  @BatchResolver(() => [Book], { match: "authorId" })
  books(@Roots<Author>("id") ids: string[]) {
    return rows.filter((row) => ids.includes(String(row.authorId)));
  }
}

export default buildSubgraph({ name: "books", resolvers: [BookResolver, AuthorResolver] });
