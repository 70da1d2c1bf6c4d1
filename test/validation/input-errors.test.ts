import { inspect } from "node:util";
import { Min, MinLength, ValidateNested } from "class-validator";
import * as S from "subgraft";
import { testSubgraph } from "subgraft/testing";
import * as T from "type-graphql";
import { z } from "zod";
import { build, run } from "../support/subgraphs";

@T.InputType()
class Line {
  @T.Field(() => T.Int) @Min(1) count;
}

@T.InputType()
class Order {
  @T.Field(() => String) @MinLength(12) password;
  @T.Field(() => [Line], { nullable: true }) @ValidateNested() lines;
  @T.Field(() => String) @S.Omittable() @S.Validate(z.string().min(2)) note;
}

class Queries {
  @T.Query(() => Boolean)
  go(
    @T.Arg("orders", () => [Order]) _orders,
    @T.Arg("line", () => Line, { nullable: true }) _line,
  ) {
    return true;
  }
}

const options = {
  resolvers: [Queries],
  types: [S.describeInput(Line).field("quantity", { property: "count" })],
};
const source = `{
  go(orders: [{ password: "hunter2", note: "" }, { password: "long enough!", lines: [{ quantity: 0 }] }], line: { quantity: 0 })
}`;
const issues = [
  {
    path: ["orders", 0, "password"],
    message: "password must be longer than or equal to 12 characters",
  },
  { path: ["orders", 1, "lines", 0, "quantity"], message: "count must not be less than 1" },
  { path: ["orders", 0, "note"], message: expect.stringContaining("Too small") },
  { path: ["line", "quantity"], message: "count must not be less than 1" },
];

test("class-validator's error keeps validationErrors, and gets the issues of every argument and check", async () => {
  let thrown;
  const watch = (_, next) => next().catch((error) => (thrown = error));
  const { errors } = await run(await build({ ...options, globalMiddlewares: [watch] }), source);
  expect(thrown).toBeInstanceOf(T.ArgumentValidationError);
  expect(errors[0].extensions).toEqual({
    code: "BAD_USER_INPUT",
    issues,
    validationErrors: [expect.objectContaining({ property: "password", value: "hunter2" })],
  });
});

test("with validationErrors: false the input is not repeated", async () => {
  const { errors } = await run(await build({ ...options, validationErrors: false }), source);
  expect(errors[0].extensions).toEqual({ code: "BAD_USER_INPUT", issues });
});

test("each null for an omittable field is an issue", async () => {
  const nulls = '{ go(orders: [{ password: "", note: null }, { password: "", note: null }]) }';
  const { errors } = await run(await build(options), nulls);
  expect(errors[0].message).toBe("orders[0].note may be left out, but may not be null.");
  expect(errors[0].extensions).toEqual({
    code: "BAD_USER_INPUT",
    argumentPath: ["orders", 0, "note"],
    issues: [0, 1].map((at) => ({
      path: ["orders", at, "note"],
      message: "May be left out, but may not be null.",
    })),
  });
});

test.each([
  ["is the cause of an unexpected error", (cause) => new Error("Failed", { cause })],
  [
    "lends its extensions to one",
    ({ extensions: { validationErrors } }) =>
      Object.assign(new Error("Failed"), { extensions: { validationErrors } }),
  ],
  ["is among the errors of one", (cause) => new AggregateError([cause], "Failed")],
])("the log does not hold an input whose error %s", async (_, wrap) => {
  const lines = [];
  const write = (message, thrown) =>
    void lines.push(message, inspect(thrown, { depth: null, customInspect: false }));
  const rethrow = (_, next) => next().catch((error) => Promise.reject(wrap(error)));
  const logger = { debug: write, info: write, warn: write, error: write };
  const server = testSubgraph(build({ ...options, globalMiddlewares: [rethrow] }), {
    logger,
    maskErrors: true,
  });
  await server.execute(source);
  expect(lines.join()).toContain("Failed");
  expect(lines.join()).not.toContain("hunter2");
});

test("InputError refuses anything but issues", () => {
  expect(() => new S.InputError("Wrong")).toThrow(/takes a list of issues/);
  expect(() => new S.InputError([{ path: "a", message: "" }])).toThrow(/takes a list of issues/);
});
