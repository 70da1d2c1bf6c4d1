// The types that the cases share.
import { GraphQLScalarType } from "graphql";
import { createUnionType, describeConnection, describeEnum, describeScalar } from "subgraft/typed";

export declare function some<Value>(): Value;

export enum Genre {
  Poetry = "POETRY",
  Prose = "PROSE",
}
export enum Rank {
  Low,
  High,
}

export abstract class Media {
  id!: string;
}
export class Author {
  id!: string;
  name!: string;
  books!: Book[];
}
export class Book extends Media {
  title!: string;
  genre!: Genre;
  note?: string | null;
  author!: Author;
  get loud(): string {
    return this.title.toUpperCase();
  }
  cite(): string {
    return this.title;
  }
}
export class BookInput {
  title!: string;
  pages?: number;
}

export interface BookRow {
  id: number;
  title: string;
  genre: "POETRY" | "PROSE";
  authorId: string;
}

export interface Cents {
  cents: number;
}
export const Money = new GraphQLScalarType<Cents, string>({ name: "Money" });
export const Price = describeScalar<Cents>("Price");
export const Tone = describeEnum<"warm" | "cold">("Tone");
export const Found = createUnionType({ name: "Found", types: () => [Book, Author] as const });
export const Books = describeConnection(Book, { cursor: { id: "int" } });
