import { GraphQLID, GraphQLString } from "graphql";
import { GraphQLBigInt, GraphQLDate, GraphQLJSON } from "graphql-scalars";
import { Field, Float, ID, Int, type ClassType } from "subgraft/typed";
import { Author, Book, Found, Genre, Media, Money, Price, Rank, Tone, some } from "./library.js";
import type { Cents } from "./library.js";

export class Twins {
  // error: may be null or undefined, but is not nullable"; given: string | null; needed: string;
  @Field(() => String) a!: string | null;
  @Field(() => String, { nullable: true }) a2!: string | null;
  // error: wrong type"; given: string; needed: number;
  @Field(() => Int) b!: string;
  @Field(() => Int) b2!: number;
  // error: a list, where one value is needed
  @Field(() => String) c!: string[];
  @Field(() => [String]) c2!: readonly string[];
  // error: one value, where a list is needed"; given: string; needed: string[];
  @Field(() => [String]) d!: string;
  @Field(() => String) d2!: string;
  // error: one value, where a list is needed"; given: number[]; needed: number[][];
  @Field(() => [[Float]]) e!: number[];
  @Field(() => [[Float]]) e2!: number[][];
  // error: may be null
  @Field(() => [Int], { nullable: true }) f!: (number | null)[];
  @Field(() => [Int], { nullable: "items" }) f2!: (number | null)[];
  // error: may be null
  @Field(() => [[Int]], { nullable: "items" }) g!: (number | null)[][] | null;
  @Field(() => [[Int]], { nullable: "itemsAndList" }) g2!: ((number | null)[] | null)[] | null;
  // error: wrong type
  @Field(() => Genre) h!: Rank;
  @Field(() => Genre) h2!: Genre;
  // error: wrong type
  @Field(() => Genre) i!: "POETRY" | "DRAMA";
  @Field(() => Genre) i2!: "POETRY" | "PROSE";
  // error: given: number; needed: Cents;
  @Field(() => Money) j!: number;
  @Field(() => Money) j2!: Cents;
  // error: wrong type
  @Field(() => Price) k!: string;
  @Field(() => Price) k2!: Cents;
  // error: wrong type
  @Field(() => Tone) l!: "hot";
  @Field(() => Tone) l2!: "warm";
  // error: the row lacks name
  @Field(() => Author) m!: Book;
  @Field(() => Author) m2!: Promise<Author>;
  // error: wrong type
  @Field(() => Found) n!: string;
  @Field(() => Found) n2!: typeof Found;
  // error: wrong type
  @Field(() => ID) o!: boolean;
  @Field(() => ID) o2!: string | number | bigint;
  // error: wrong type
  @Field(() => Date) p!: number;
  @Field(() => Date) p2!: Date;
  // error: wrong type
  @Field(() => Boolean) q!: Promise<string>;
  @Field(() => Boolean) q2!: Promise<boolean>;
  // error: defaultValue: wrong type"; given: "ten"; needed: number;
  @Field(() => Int, { defaultValue: "ten" }) r!: number;
  @Field(() => Int, { defaultValue: 10 }) r2!: number;
  // error: may be null
  @Field({ description: "" }) s!: string | null;
  @Field({ nullable: true }) s2!: string | null;
  // error: 'nulable' does not exist
  @Field(() => Int, { description: "", nulable: true }) t!: number;
  @Field(() => Int, { description: "", nullable: true }) t2!: number;

  // error: wrong type
  @Field(() => String) w!: Date;
  @Field(() => ID) w2!: { toJSON(): string };

  // error: may be null
  @Field(() => String) get u() {
    return some<string | undefined>();
  }
  @Field(() => String, { nullable: true }) get u2() {
    return some<string | undefined>();
  }
  // error: wrong type"; given: Promise<string>; needed: number;
  @Field(() => Int) async v() {
    return some<string>();
  }
  @Field(() => Int) async v2() {
    return some<number>();
  }
}

declare const options: { nullable: boolean };

export class Passing<Value, Item extends Book> {
  @Field(() => String) optional?: string;
  @Field(() => String, { nullable: true }) neverNull!: string;
  @Field(() => String, options) unknownOption!: string | null;
  @Field((_type) => Int) namedParameter!: 1 | 2;
  @Field() inferred!: string;
  @Field(() => Int) widerInput!: number | string;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  @Field(() => [Int]) anything!: any;
  @Field(() => [Int]) unknown!: unknown;
  @Field(() => [Int]) unknownItems!: Promise<unknown[]>;
  @Field(() => Int) private hidden!: string;
  @Field(() => Int) protected inherited!: string;
  @Field(() => Int) generic!: Value;
  @Field(() => [Book]) genericItems!: Item[];
  @Field(() => [Book]) iterable!: Set<Book>;
  @Field(() => [Media]) implementations!: Book[];
  @Field(() => [Found]) members!: (Book | Author)[];
  @Field(() => Passing, { nullable: true }) itself?: this;
  @Field(() => Rank) rank = Rank.Low;
  @Field(() => GraphQLID) plainId!: number;
  @Field(() => GraphQLString) plainString!: string;
  @Field(() => GraphQLJSON) json!: { tags: string[] }[];
  @Field(() => GraphQLDate) day!: string;
  @Field(() => GraphQLBigInt) big!: string;
  @Field(() => [Genre], { defaultValue: [Genre.Prose] }) genres!: Genre[];
  @Field(() => String, { nullable: true, defaultValue: null }) nothing!: string | null;
}

export function pageOf<Item extends object>(type: ClassType<Item>, nullable: boolean) {
  abstract class Page {
    @Field(() => [type]) items!: Item[];
    @Field(() => type, { nullable }) first?: Item;
    @Field(() => Int) total!: number;
  }
  return Page;
}

export const OptionalText = (): PropertyDecorator => Field(() => String, { nullable: true });
Field(() => String)(Book.prototype, "title");
