// What is left in a program that came from NestJS or type-graphql 1. test/system/nestjs.test.ts has
// the cases that need NestJS itself.
import { buildSchema } from "graphql";
import { GraphQLDateTime, GraphQLTimestamp } from "graphql-scalars";
import * as T from "type-graphql";
import { PickType } from "subgraft";
import { findChanges } from "../../src/cli/check/find-changes";
import { createFolder } from "../cli/run-cli";
import { build, problemsOf } from "../support/subgraphs";

const saying = (code, coordinate, words) => ({
  code,
  coordinate,
  message: expect.stringContaining(words),
});

function withArgument(options) {
  @T.Resolver()
  class Books {
    @T.Query(() => String)
    book(@T.Arg("id", options) id: number) {
      return `${id}`;
    }
  }
  return { resolvers: [Books] };
}

describe("an option that only NestJS's decorator has", () => {
  test.each([
    [T.Int, "Int"],
    [T.ID, "ID"],
    [[T.Float], "[Float]"],
  ])("type fails the build where it would have changed the type: %s", async (type, name) => {
    expect(await problemsOf(withArgument({ type: () => type }))).toMatchObject([
      saying("TYPE_OPTION_IGNORED", "Books.book", `therefore Float. Pass () => ${name} as`),
    ]);
  });

  test.each([
    [{ type: () => T.Float }, 'no option "type"'],
    [{ nulable: true }, 'Did you mean "nullable"?'],
    ["name", "is given text"],
  ])("is a warning where nothing is known to be wrong: %j", async (options, words) => {
    expect((await build(withArgument(options))).warnings).toMatchObject([
      saying("DECORATOR_IGNORED", "Books.book", words),
    ]);
  });

  test("fails the build where it could have refused a caller, on any decorator", async () => {
    const middleware = [() => {}];
    @T.ObjectType()
    class Base {
      @T.Field(() => String, { middleware }) secret: string;
      @T.Field(() => String, { middleware }) omitted: string;
    }
    @T.ObjectType()
    class User extends PickType(Base, ["secret"]) {}
    @T.Resolver(() => User)
    class Users {
      @T.Query(() => User) me() {}
      @T.FieldResolver(() => String, { middleware }) email() {}
      @T.FieldResolver("secret", () => String) getSecret(): string {}
      @T.Subscription(() => String, { subscribe() {}, resolve: () => "masked" }) masked() {}
      @T.Subscription(() => String, { subscribe() {}, filter: (_a, _b) => true }) filtered() {}
    }
    expect(await problemsOf({ resolvers: [Users] })).toMatchObject([
      saying("NESTJS_CHECK_IGNORED", "Base.secret", '"middleware"'),
      saying("NESTJS_CHECK_IGNORED", "Users.email", '"middleware"'),
      saying("NESTJS_CHECK_IGNORED", "Users.getSecret", "is given text"),
      saying("NESTJS_CHECK_IGNORED", "Users.masked", '"resolve"'),
      saying("NESTJS_CHECK_IGNORED", "Users.filtered", "{ payload, args, context }"),
    ]);
  });
});

test("options that a field shares with an ORM's column are only warned of", async () => {
  const column = { type: "varchar", schema: "public", middleware: null };
  @T.ObjectType()
  class Book {
    @T.Field(() => String, column) title: string;
  }
  const { warnings } = await build({ ...withArgument({}), types: [Book] });
  expect(warnings).toMatchObject(
    Object.keys(column).map((name) => saying("DECORATOR_IGNORED", "Book.title", name)),
  );
});

test("a guard that has to stay can be accepted, at its own coordinate only", async () => {
  const options = withArgument({});
  Reflect.defineMetadata("__guards__", [class {}], options.resolvers[0].prototype.book);
  const accepting = (at) => ({ ...options, acceptWarnings: { NESTJS_CHECK_IGNORED: [at] } });
  expect(await problemsOf(accepting("Books"))).toMatchObject([
    saying("NESTJS_CHECK_IGNORED", "Books.book", 'NESTJS_CHECK_IGNORED: ["Books.book"]'),
  ]);
  expect((await build({ ...accepting("Books.book"), strict: true })).warnings).toEqual([]);
});

test("other libraries' metadata on a class is left alone", async () => {
  const options = withArgument({});
  for (const key of ["inversify:paramtypes", "di:scope", "oracle", "author", Symbol("tokens")])
    Reflect.defineMetadata(key, true, options.resolvers[0]);
  Reflect.defineMetadata(Object.create(null), true, options.resolvers[0]);
  Reflect.defineMetadata("sequelize:scopes", {}, options.resolvers[0].prototype);
  expect((await build(options)).warnings).toEqual([]);
});

test("metadata about roles fails the build only where NestJS is installed", async () => {
  const options = withArgument({});
  Reflect.defineMetadata("roles", ["admin"], options.resolvers[0].prototype.book);
  expect((await build(options)).warnings).toEqual([]);
  const project = createFolder({ "node_modules/@nestjs/common/index.js": "" });
  const argv = jest.replaceProperty(process, "argv", ["node", `${project}/main.js`]);
  const problems = await problemsOf(options).finally(() => argv.restore());
  expect(problems).toMatchObject([saying("NESTJS_CHECK_IGNORED", "Books.book", '"roles"')]);
});

test.each([
  [{ resolvers: ["src/**/*.ts"] }, "Import the classes"],
  [{ dateScalarMode: "isoDate" }, "scalarsMap: [{ type: Date, scalar }]"],
  [{ numberScalarMode: "integer" }, "{ type: Number, scalar: Int }"],
  [{ fieldMiddleware: [] }, "globalMiddlewares"],
  [{ autoSchemaFile: true }, "emitSchemaFile"],
])("the message for %j says what to do", async (options, words) => {
  expect(await problemsOf(options)).toMatchObject([saying("OPTION_INVALID", "schema", words)]);
});

test("check says how to keep the name DateTime, and the advised scalars have the old names", async () => {
  @T.Resolver()
  class Clock {
    @T.Query(() => Date) now() {}
    @T.Query(() => Number) count() {}
  }
  const typesWith = async (type, scalar) => {
    const { schema } = await build({ resolvers: [Clock], scalarsMap: [{ type, scalar }] });
    const { now, count } = schema.getQueryType().getFields();
    return `${now.type} ${count.type}`;
  };
  expect(await typesWith(Date, GraphQLDateTime)).toBe("DateTime! Float!");
  expect(await typesWith(Date, GraphQLTimestamp)).toBe("Timestamp! Float!");
  expect(await typesWith(Number, T.Int)).toBe("DateTimeISO! Int!");

  const [before, after] = ["DateTime", "DateTimeISO"].map((name) =>
    buildSchema(`scalar ${name} type Query { now: ${name} }`),
  );
  expect(await findChanges(before, after)).toContainEqual(
    expect.objectContaining({
      code: "TYPE_REMOVED",
      message: expect.stringContaining("scalar: GraphQLDateTime"),
    }),
  );
});
