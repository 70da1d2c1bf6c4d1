// Rows whose fields are accessors on their prototype. Documents are hydrated, so no database is needed.
import { model, Schema } from "mongoose";
import { External, Key, Reference, ReferenceResolver, Requires } from "subgraft";
import { Field, FieldResolver, ID, Int, ObjectType, Query, Resolver, Root } from "type-graphql";
import { build, entities, run } from "../support/subgraphs";

const schema = new Schema({
  title: String,
  price: Number,
  tags: [String],
  size: { pages: Number },
});
schema.virtual("shout").get(function () {
  return this.title.toUpperCase();
});
schema.methods.describe = function () {
  return `${this.title}, ${this.price}`;
};
const Books = model("Book", schema);
const id = "507f1f77bcf86cd799439011";
const document = () =>
  Books.hydrate({ _id: id, title: "Emma", price: 10, tags: ["a", "b"], size: { pages: 300 } });

@ObjectType()
@Key("id")
class Book {
  @Field(() => ID) id: string;
  @Field() title: string;
  @Field(() => Int) price = 0;
  @Field(() => Int) @External() weight: number;
  @Field(() => String) get label() {
    return `${this.id} ${this.shout} ${this.price} ${this.tags.join("+")} ${this.size.pages}`;
  }
  @Field(() => Int) doubled() {
    return (this.price *= 2);
  }
  @Field(() => Int) @Requires("weight") get shipping() {
    return this.weight * this.price;
  }
}

@Resolver(() => Book)
class BookResolver {
  @Query(() => Book) book() {
    return document();
  }
  @FieldResolver(() => String) described(@Root() book: Book) {
    return `${book instanceof Book} ${book.title} ${book.describe()}`;
  }
  @FieldResolver(() => Book) itself(@Root() book: Book) {
    return book;
  }
  @ReferenceResolver({ batch: true }) find(@Reference("id") _ids: string[]) {
    return [document()];
  }
}

const label = `${id} EMMA 10 a+b 300`;

test("a Mongoose document works as `this` and as @Root(), and is not written to", async () => {
  const subgraph = await build({ resolvers: [BookResolver] });
  expect(
    await run(subgraph, "{ book { doubled label described price itself { title label } } }"),
  ).toEqual({
    data: {
      book: {
        doubled: 20,
        label,
        described: "true Emma Emma, 10",
        price: 10,
        itself: { title: "Emma", label },
      },
    },
  });
});

test("it works as an entity, beside a required value", async () => {
  const subgraph = await build({ resolvers: [BookResolver] });
  const representation = { __typename: "Book", id, weight: 3 };
  expect(await entities(subgraph, [representation], "... on Book { label shipping }")).toEqual({
    rows: [{ label, shipping: 30 }],
    errors: [],
  });
});

test("any row's accessors are read on the row itself, and only when they are asked for", async () => {
  class Stored {
    #values = { name: "ann", age: 30 };
    get name() {
      return this.#values.name;
    }
    get age() {
      return this.#values.age;
    }
    get relation() {
      throw new Error("It is not loaded.");
    }
    get summary() {
      return "the row's";
    }
  }
  @ObjectType()
  class Person {
    #months;
    set age(years) {
      this.#months = years * 12;
    }
    @Field(() => String) get summary() {
      return `${this.name} ${this.#months}`;
    }
  }
  @Resolver()
  class People {
    @Query(() => Person) person() {
      return new (class extends Stored {})();
    }
  }
  expect(await run(await build({ resolvers: [People] }), "{ person { summary } }")).toEqual({
    data: { person: { summary: "ann 360" } },
  });
});
