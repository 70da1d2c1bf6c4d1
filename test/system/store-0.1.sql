-- The store's database at version 0.1, after a few changes to its rows. Never edit this file.
CREATE SCHEMA accounts;
CREATE SCHEMA inventory;
CREATE SCHEMA products;
CREATE SCHEMA reviews;
CREATE TABLE accounts.kysely_migration (
    name character varying(255) NOT NULL,
    "timestamp" character varying(255) NOT NULL
);
CREATE TABLE accounts.kysely_migration_lock (
    id character varying(255) NOT NULL,
    is_locked integer DEFAULT 0 NOT NULL
);
CREATE TABLE accounts.users (
    id text NOT NULL,
    username text NOT NULL,
    name text NOT NULL,
    email text NOT NULL,
    joined_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE inventory.kysely_migration (
    name character varying(255) NOT NULL,
    "timestamp" character varying(255) NOT NULL
);
CREATE TABLE inventory.kysely_migration_lock (
    id character varying(255) NOT NULL,
    is_locked integer DEFAULT 0 NOT NULL
);
CREATE TABLE inventory.stock (
    brand_id text NOT NULL,
    sku text NOT NULL,
    quantity integer NOT NULL
);
CREATE TABLE products.brands (
    id text NOT NULL,
    name text NOT NULL
);
CREATE TABLE products.kysely_migration (
    name character varying(255) NOT NULL,
    "timestamp" character varying(255) NOT NULL
);
CREATE TABLE products.kysely_migration_lock (
    id character varying(255) NOT NULL,
    is_locked integer DEFAULT 0 NOT NULL
);
CREATE TABLE products.products (
    id text NOT NULL,
    brand_id text NOT NULL,
    sku text NOT NULL,
    name text NOT NULL,
    description text,
    price_cents integer NOT NULL,
    weight_grams integer NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE reviews.authors (
    id text NOT NULL,
    username text NOT NULL
);
CREATE TABLE reviews.kysely_migration (
    name character varying(255) NOT NULL,
    "timestamp" character varying(255) NOT NULL
);
CREATE TABLE reviews.kysely_migration_lock (
    id character varying(255) NOT NULL,
    is_locked integer DEFAULT 0 NOT NULL
);
CREATE TABLE reviews.reviews (
    id text DEFAULT gen_random_uuid() NOT NULL,
    product_id text NOT NULL,
    author_id text NOT NULL,
    rating integer NOT NULL,
    body text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
INSERT INTO accounts.kysely_migration VALUES
	('0001-tables', '2026-12-18T23:03:25.216Z'),
	('0002-sample-rows', '2026-12-18T23:03:25.223Z');
INSERT INTO accounts.kysely_migration_lock VALUES
	('migration_lock', 0);
INSERT INTO accounts.users VALUES
	('1', 'ada', 'Ada Okafor', 'ada@example.com', '2024-01-15 09:00:00+00'),
	('2', 'ben', 'Ben Lindqvist', 'ben@example.com', '2024-06-02 17:30:00+00'),
	('3', 'chen', 'Chen Wei', 'chen@example.com', '2025-03-20 12:00:00+00');
INSERT INTO inventory.kysely_migration VALUES
	('0001-tables', '2026-12-18T23:03:25.520Z'),
	('0002-sample-rows', '2026-12-18T23:03:25.526Z');
INSERT INTO inventory.kysely_migration_lock VALUES
	('migration_lock', 0);
INSERT INTO inventory.stock VALUES
	('alder', '100', 4),
	('alder', '200', 0),
	('lumen', '100', 25);
INSERT INTO products.brands VALUES
	('alder', 'Alder Works'),
	('lumen', 'Lumen');
INSERT INTO products.kysely_migration VALUES
	('0001-tables', '2026-12-18T23:03:25.382Z'),
	('0002-sample-rows', '2026-12-18T23:03:25.400Z');
INSERT INTO products.kysely_migration_lock VALUES
	('migration_lock', 0);
INSERT INTO products.products VALUES
	('2', 'alder', '200', 'Chair', 'Stacks four high.', 12900, 5500, '2026-12-18 23:03:25.334797+00'),
	('1', 'alder', '100', 'Desk', NULL, 89900, 42000, '2026-12-18 23:03:25.334797+00');
INSERT INTO reviews.authors VALUES
	('1', 'ada'),
	('2', 'ben'),
	('3', 'chen');
INSERT INTO reviews.kysely_migration VALUES
	('0001-tables', '2026-12-18T23:03:25.711Z'),
	('0002-sample-rows', '2026-12-18T23:03:25.779Z');
INSERT INTO reviews.kysely_migration_lock VALUES
	('migration_lock', 0);
INSERT INTO reviews.reviews VALUES
	('1', '1', '1', 5, 'Sturdy and handsome.', '2025-04-01 10:00:00+00'),
	('2', '1', '2', 3, 'It takes two to carry.', '2025-05-12 08:15:00+00'),
	('3', '2', '1', 4, 'Comfortable for hours.', '2025-06-30 19:45:00+00'),
	('3057ba5d-cf8e-451e-99fc-40e2fdf73f92', '2', '3', 2, 'It creaks — a little.', '2026-12-18 23:03:25.882826+00');
ALTER TABLE ONLY accounts.kysely_migration_lock
    ADD CONSTRAINT kysely_migration_lock_pkey PRIMARY KEY (id);
ALTER TABLE ONLY accounts.kysely_migration
    ADD CONSTRAINT kysely_migration_pkey PRIMARY KEY (name);
ALTER TABLE ONLY accounts.users
    ADD CONSTRAINT users_email_key UNIQUE (email);
ALTER TABLE ONLY accounts.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
ALTER TABLE ONLY accounts.users
    ADD CONSTRAINT users_username_key UNIQUE (username);
ALTER TABLE ONLY inventory.kysely_migration_lock
    ADD CONSTRAINT kysely_migration_lock_pkey PRIMARY KEY (id);
ALTER TABLE ONLY inventory.kysely_migration
    ADD CONSTRAINT kysely_migration_pkey PRIMARY KEY (name);
ALTER TABLE ONLY inventory.stock
    ADD CONSTRAINT stock_pkey PRIMARY KEY (brand_id, sku);
ALTER TABLE ONLY products.brands
    ADD CONSTRAINT brands_pkey PRIMARY KEY (id);
ALTER TABLE ONLY products.kysely_migration_lock
    ADD CONSTRAINT kysely_migration_lock_pkey PRIMARY KEY (id);
ALTER TABLE ONLY products.kysely_migration
    ADD CONSTRAINT kysely_migration_pkey PRIMARY KEY (name);
ALTER TABLE ONLY products.products
    ADD CONSTRAINT products_brand_sku UNIQUE (brand_id, sku);
ALTER TABLE ONLY products.products
    ADD CONSTRAINT products_pkey PRIMARY KEY (id);
ALTER TABLE ONLY reviews.authors
    ADD CONSTRAINT authors_pkey PRIMARY KEY (id);
ALTER TABLE ONLY reviews.kysely_migration_lock
    ADD CONSTRAINT kysely_migration_lock_pkey PRIMARY KEY (id);
ALTER TABLE ONLY reviews.kysely_migration
    ADD CONSTRAINT kysely_migration_pkey PRIMARY KEY (name);
ALTER TABLE ONLY reviews.reviews
    ADD CONSTRAINT reviews_pkey PRIMARY KEY (id);
CREATE INDEX reviews_by_author_id ON reviews.reviews USING btree (author_id, created_at);
CREATE INDEX reviews_by_product_id ON reviews.reviews USING btree (product_id, created_at);
ALTER TABLE ONLY products.products
    ADD CONSTRAINT products_brand_id_fkey FOREIGN KEY (brand_id) REFERENCES products.brands(id);
ALTER TABLE ONLY reviews.reviews
    ADD CONSTRAINT reviews_author_id_fkey FOREIGN KEY (author_id) REFERENCES reviews.authors(id);
