import { dataFolder } from "../store/data-folder";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { createPgConfig } from "@electric-sql/pglite/node-postgres";
import { buildSubgraph, describeObject, describeQuery } from "subgraft";
import { External, Key, Reference, ReferenceResolver, Requires } from "subgraft";
import { Field, FieldResolver, ID, Int, ObjectType, Resolver, Root } from "type-graphql";
import { BaseEntity, Column, DataSource, Entity, In, ManyToOne, PrimaryColumn } from "typeorm";
import library, { Author, Book } from "../../docs/examples/typeorm/library";
import { withStatements } from "../store/statements";
import { entitiesQuery } from "../support/subgraphs";
import { serveGraph, type Graph } from "./serve-graph";

@Entity()
@ObjectType()
class Shelf extends BaseEntity {
  @PrimaryColumn("text") @Field(() => ID) code: string;
  @Column("text") @Field(() => String) room: string;
}

/** An active record whose key goes through a lazy relation. */
@Entity()
@ObjectType()
@Key("position shelf { code }")
class Slot extends BaseEntity {
  @PrimaryColumn("integer") @Field(() => Int) position: number;
  @PrimaryColumn("text") shelfCode: string;
  @ManyToOne(() => Shelf, { lazy: true }) @Field(() => Shelf) shelf: Promise<Shelf>;
  @Column("integer", { default: 0 }) visits: number;
  @Field(() => Int) @External() visitors: number;
}

@Resolver(() => Slot)
class SlotVisits {
  @FieldResolver(() => String)
  @Requires("visitors")
  async visit(@Root() slot: Slot) {
    const { room } = await slot.shelf;
    slot.visits += slot.visitors;
    await slot.save();
    return `${room} ${slot.visits}`;
  }
}

let folder: string;
let pglite: PGlite;
let source: DataSource;
let graph: Graph;

beforeAll(async () => {
  folder = await dataFolder();
  cpSync(join(folder, "blank"), join(folder, "db"), { recursive: true, dereference: true });
  pglite = await PGlite.create(join(folder, "db"));
  source = await new DataSource({
    type: "postgres",
    extra: { ...createPgConfig(pglite), max: 1, idleTimeoutMillis: 0 },
    entities: [Author, Book, Shelf, Slot],
    synchronize: true,
  }).initialize();
  await source.query(`
    insert into author values (1, 'Austen', 'GB00'), (2, 'Borges', 'AR00');
    insert into book (isbn, title, subtitle, "royaltyPercent", "authorId")
      values ('a', 'Emma', 'A novel', 10, 1), ('b', 'Ficciones', null, 20, 2);
    insert into shelf values ('x', 'attic'), ('y', 'cellar');
    insert into slot (position, "shelfCode") values (1, 'x'), (1, 'y');
  `);
}, 180_000);

afterAll(async () => {
  await source.destroy();
  await pglite.close();
  rmSync(folder, { recursive: true });
});

describe("the recipe", () => {
  beforeAll(async () => {
    const prices = { a: 1000, b: 2000 };
    const book = describeObject("Book")
      .key("isbn")
      .field("isbn", { type: () => ID })
      .field("priceCents", { type: () => Int, resolve: ({ isbn }) => prices[isbn] });
    const author = describeObject("Author")
      .key("id")
      .field("id", { type: () => ID });
    const query = describeQuery()
      .field("offers", { type: () => [book], resolve: () => [{ isbn: "b" }, { isbn: "a" }] })
      .field("guests", { type: () => [author], resolve: () => [{ id: 2 }, { id: 1 }] });
    graph = await serveGraph(
      [await library, await buildSubgraph({ name: "shop", types: [query] })],
      {
        context: () => ({ manager: source.manager }),
      },
    );
  });
  afterAll(() => graph.stop());

  test("rows, required values and lazy relations cross the gateway", async () => {
    const offer = (title, royaltyCents, name, priceCents) => {
      return { title, royaltyCents, author: { name, books: [{ priceCents }] } };
    };
    for (let run = 0; run < 3; run++) {
      const query = `{
        offers { title royaltyCents author { name books { priceCents } } }
        guests { name }
      }`;
      expect((await graph.send(query)).data).toEqual({
        offers: [offer("Ficciones", 400, "Borges", 2000), offer("Emma", 100, "Austen", 1000)],
        guests: [{ name: "Borges" }, { name: "Austen" }],
      });
    }
  });

  const books = (selection) => entitiesQuery(`... on Book { ${selection} }`);
  test.each([
    ["a batch, with no relation asked for", 1, books("title royaltyCents")],
    ["a lazy relation of two rows, read twice", 3, books("author { name } again: author { id }")],
    ["a joined relation", 1, "{ books { author { name } } }"],
  ])("%s takes %i statement(s)", async (_title, count, query) => {
    const all = ["a", "b"].map((isbn) => ({ __typename: "Book", isbn, priceCents: 5 }));
    for (let run = 0; run < 3; run++) {
      const { result, statements } = await withStatements(() =>
        graph.sendTo("library")(query, { all }),
      );
      expect(result.errors).toBeUndefined();
      expect(statements).toHaveLength(count);
    }
  });

  test("an id that is no integer costs only its own entry", async () => {
    const all = ["abc", "1", "99999999999"].map((id) => ({ __typename: "Author", id }));
    expect(await graph.sendTo("library")(entitiesQuery("... on Author { name }"), { all })).toEqual(
      {
        data: { _entities: [null, { name: "Austen" }, null] },
      },
    );
  });

  test("a column with no @Field is not in the schema", () => {
    expect(graph.supergraph.sdl).not.toMatch(/bankAccount|royaltyPercent/);
  });

  test("a patch saves what was sent", async () => {
    const { data } = await graph.send(
      `mutation { updateBook(isbn: "a", patch: { subtitle: null }) { author { name } } }`,
    );
    expect(data).toEqual({ updateBook: { author: { name: "Austen" } } });
    expect(await source.query("select * from book where isbn = 'a'")).toEqual([
      { isbn: "a", title: "Emma", subtitle: null, royaltyPercent: 10, authorId: 1 },
    ]);
  });
});

describe("a key through a lazy relation", () => {
  @Resolver(() => Slot)
  class Single {
    @ReferenceResolver()
    find(@Reference("position") position: number, @Reference("shelf.code") shelfCode: string) {
      return Slot.findOneBy({ position, shelfCode });
    }
  }
  @Resolver(() => Slot)
  class Lazy {
    @ReferenceResolver({ batch: true })
    find(@Reference("position") positions: number[], @Reference("shelf.code") codes: string[]) {
      return Slot.findBy({ position: In(positions), shelfCode: In(codes) });
    }
  }
  @Resolver(() => Slot)
  class Joined {
    @ReferenceResolver({ batch: true })
    find(@Reference("position") positions: number[], @Reference("shelf.code") codes: string[]) {
      const where = { position: In(positions), shelfCode: In(codes) };
      return Slot.find({ where, relations: { shelf: true } });
    }
  }
  afterEach(() => graph.stop());

  test.each([Single, Lazy, Joined])("finds the row, which can be saved: %p", async (Finder) => {
    await source.query("update slot set visits = 0");
    const unused = describeQuery().field("unused", { type: () => Int });
    const resolvers = [Finder, SlotVisits];
    const stub = describeObject("Slot")
      .key("position shelf { code }")
      .field("position", { type: () => Int })
      .field("shelf", { type: () => shelf })
      .field("visitors", { type: () => Int });
    const shelf = describeObject("Shelf").field("code", { type: () => ID });
    const rows = ["y", "x"].map((code, i) => ({ position: 1, shelf: { code }, visitors: i + 2 }));
    const query = describeQuery().field("slots", { type: () => [stub], resolve: () => rows });
    graph = await serveGraph([
      await buildSubgraph({ name: "slots", resolvers, types: [unused] }),
      await buildSubgraph({
        name: "counter",
        types: [query],
        acceptWarnings: { REFERENCE_RESOLVER_MISSING: ["Slot"] },
      }),
    ]);

    expect(await graph.send("{ slots { visit } }")).toEqual({
      data: { slots: [{ visit: "cellar 2" }, { visit: "attic 3" }] },
    });
    expect(await source.query('select visits from slot order by "shelfCode"')).toEqual([
      { visits: 3 },
      { visits: 2 },
    ]);
  });
});
