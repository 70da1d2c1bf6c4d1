import {
  applyPatch,
  Arg,
  buildSubgraph,
  Ctx,
  External,
  Field,
  ID,
  InputType,
  Int,
  Key,
  Mutation,
  ObjectType,
  Omittable,
  Query,
  Reference,
  ReferenceResolver,
  Requires,
  Resolver,
} from "subgraft/typed";
import { Column, Entity, In, ManyToOne, OneToMany, PrimaryGeneratedColumn } from "typeorm";
import type { EntityManager } from "typeorm";

export interface Context {
  manager: EntityManager;
}

@Entity()
@ObjectType()
@Key("id")
export class Author {
  @PrimaryGeneratedColumn()
  @Field(() => ID)
  id!: number;

  @Column("text")
  @Field(() => String)
  name!: string;

  @Column("text")
  bankAccount!: string; // No @Field, so it is never sent.

  @OneToMany(() => Book, (book) => book.author, { lazy: true })
  @Field(() => [Book])
  books!: Promise<Book[]>;

  @ReferenceResolver({ batch: true })
  static byIds(@Reference("id") ids: string[], @Ctx() { manager }: Context) {
    // One id that does not fit the integer column would fail the statement for all.
    const numbers = ids.filter((id) => /^\d{1,9}$/.test(id)).map(Number);
    return manager.findBy(Author, { id: In(numbers) });
  }
}

@Entity()
@ObjectType()
@Key("isbn")
export class Book {
  @Column("text", { primary: true })
  @Field(() => ID)
  isbn!: string;

  @Column("text")
  @Field(() => String)
  title!: string;

  @Column("text", { nullable: true })
  @Field(() => String, { nullable: true })
  subtitle!: string | null;

  @Column("integer")
  royaltyPercent!: number;

  @ManyToOne(() => Author, (author) => author.books, { lazy: true, nullable: false })
  @Field(() => Author)
  author!: Promise<Author>;

  @Field(() => Int)
  @External()
  priceCents!: number; // No @Column: another subgraph stores it.

  @Field(() => Int)
  @Requires("priceCents")
  get royaltyCents(): number {
    return Math.round((this.priceCents * this.royaltyPercent) / 100);
  }

  @ReferenceResolver({ batch: true })
  static byIsbns(@Reference("isbn") isbns: string[], @Ctx() { manager }: Context) {
    return manager.findBy(Book, { isbn: In(isbns) });
  }
}

@InputType()
class BookPatch {
  @Field(() => String)
  @Omittable()
  title?: string;

  @Field(() => String, { nullable: true })
  subtitle?: string | null;
}

@Resolver()
class BookResolver {
  @Query(() => [Book])
  books(@Ctx() { manager }: Context) {
    return manager.find(Book, { relations: { author: true }, order: { isbn: "ASC" } });
  }

  @Mutation(() => Book, { nullable: true })
  async updateBook(
    @Arg("isbn", () => ID) isbn: string,
    @Arg("patch", () => BookPatch) patch: BookPatch,
    @Ctx() { manager }: Context,
  ) {
    const book = await manager.findOneBy(Book, { isbn });
    return book && manager.save(applyPatch(book, patch));
  }
}

export default buildSubgraph({ name: "library", resolvers: [BookResolver] });
