import { PGlite } from "@electric-sql/pglite";
import { PGLiteSocketServer } from "@electric-sql/pglite-socket";

const db = await PGlite.create();
await db.exec(`
  create table product (sku text primary key, name text not null, price_cents integer not null);
  insert into product values
    ('knife', 'Grafting knife', 1850), ('shears', 'Pruning shears', 2400), ('tape', 'Tape', 450);

  create table review (
    id serial primary key, product_sku text not null, rating integer not null, body text not null
  );
  insert into review (product_sku, rating, body) values
    ('shears', 5, 'Cuts cleanly.'), ('shears', 4, 'Stiff at first.'), ('knife', 5, 'Very sharp.');
`);

await new PGLiteSocketServer({ db, host: "127.0.0.1", port: 5544, maxConnections: 100 }).start();
console.log("The database is ready");
