import { IsEmail, Length } from "class-validator";
import { applyPatch, describeInput, describeMutation, Key, Omittable } from "subgraft";
import {
  Arg,
  Args,
  ArgsType,
  Field,
  ID,
  InputType,
  Mutation,
  ObjectType,
  Resolver,
} from "type-graphql";
import { build, entities, run } from "../support/subgraphs";

const show = (value) =>
  JSON.stringify(value, (_key, item) => (item === undefined ? "(undefined)" : item));

function decorated(ran) {
  @InputType()
  class Line {
    @Field(() => String) @Omittable() sku?;
  }
  @InputType()
  class Patch {
    @Field(() => String, { description: "The name." }) @Omittable() @Length(2) name?;
    @Field(() => String, { nullable: true }) note?;
    @Omittable() @Field(() => [Line]) lines?;
  }
  @Resolver()
  class Updates {
    @Mutation(() => String, { nullable: true })
    update(@Arg("patch", () => Patch) patch, @Omittable() @Arg("reason", () => String) _reason) {
      return (ran(), show(patch));
    }
  }
  return { resolvers: [Updates] };
}

function described(ran) {
  const omittable = { type: () => String, omittable: true };
  const line = describeInput("Line").field("sku", omittable);
  class Patch {
    @Length(2) name?;
  }
  const patch = describeInput(Patch)
    .field("name", { ...omittable, description: "The name." })
    .field("note", { type: () => String, nullable: true })
    .field("lines", { type: () => [line], omittable: true });
  const args = { patch: { type: () => patch }, reason: omittable };
  return {
    types: [
      describeMutation().field("update", {
        type: () => String,
        nullable: true,
        args,
        resolve: (_, sent) => (ran(), show(sent.patch)),
      }),
    ],
  };
}

describe.each(Object.entries({ decorated, described }))("@Omittable, %s", (_, declare) => {
  const ran = jest.fn();
  let subgraph;
  beforeAll(async () => (subgraph = await build(declare(ran))));
  const update = (args, variables = {}, head = "") => (
    ran.mockClear(),
    run(subgraph, `mutation ${head} { update(${args}) }`, {}, variables)
  );

  test("is nullable in the schema, and says its rule", () => {
    const { name } = subgraph.schema.getType("Patch").getFields();
    expect([String(name.type), name.description]).toEqual([
      "String",
      "The name.\n\nMay be left out, but may not be null.",
    ]);
    expect(subgraph.sdl).not.toMatch(/omittable/i);
  });

  test("keeps left out and null apart, and validates only what was sent", async () => {
    expect(await update("patch: {}")).toEqual({ data: { update: "{}" } });
    expect(await update("patch: { name: $name, note: null }", {}, "($name: String)")).toEqual({
      data: { update: '{"note":null}' },
    });
    expect((await update('patch: { name: "x" }')).errors[0].extensions).toMatchObject({
      code: "BAD_USER_INPUT",
      validationErrors: [{ property: "name" }],
    });
  });

  test.each([
    ["patch: { name: null }", ["patch", "name"], "patch.name"],
    ["patch: { lines: null }", ["patch", "lines"], "patch.lines"],
    [
      'patch: { lines: [{ sku: "a" }, { sku: null }] }',
      ["patch", "lines", 1, "sku"],
      "patch.lines[1].sku",
    ],
    ["patch: {}, reason: null", ["reason"], "reason"],
  ])("refuses %s before the resolver runs", async (args, argumentPath, written) => {
    expect((await update(args)).errors).toMatchObject([
      {
        message: `${written} may be left out, but may not be null.`,
        extensions: { code: "BAD_USER_INPUT", argumentPath },
      },
    ]);
    expect(ran).not.toHaveBeenCalled();
  });
});

test("an @ArgsType may have omittable and renamed fields, and a class without rules passes", async () => {
  @ArgsType()
  class Rename {
    @Field(() => String, { name: "to" }) @Omittable() name?;
    @Field(() => String, { nullable: true }) toString?;
  }
  @Resolver()
  class Renames {
    @Mutation(() => String) rename(@Args(() => Rename) args) {
      return show(args);
    }
  }
  const subgraph = await build({ resolvers: [Renames] });
  expect((await run(subgraph, 'mutation { a: rename(to: "x") b: rename }')).data).toEqual({
    a: '{"name":"x"}',
    b: "{}",
  });
  expect(
    (await run(subgraph, "mutation { rename(to: null) }")).errors[0].extensions.argumentPath,
  ).toEqual(["to"]);
});

test("a representation is not validated as a whole entity", async () => {
  @ObjectType()
  @Key("id")
  class User {
    @Field(() => ID) id;
    @Field(() => String) @IsEmail() email;
  }
  const subgraph = await build({ types: [User], validate: { skipMissingProperties: false } });
  expect(await entities(subgraph, [{ __typename: "User", id: 1 }], "... on User { id }")).toEqual({
    rows: [{ id: "1" }],
    errors: [],
  });
});

describe("applyPatch", () => {
  test("copies what was sent, nulls too, and replaces lists whole", () => {
    const target = { name: "a", note: "b", tags: [1, 2, 3], kept: true };
    const input = { name: undefined, note: null, tags: [9] };
    expect(applyPatch(target, input)).toBe(target);
    input.tags.push(10);
    expect(target).toEqual({ name: "a", note: null, tags: [9], kept: true });
  });

  test("cannot touch a prototype", () => {
    class Row {}
    const target = applyPatch(
      new Row(),
      JSON.parse(
        '{"__proto__": {"admin": true}, "constructor": {"prototype": {"admin": true}}, "a": 1}',
      ),
    );
    expect([Object.getPrototypeOf(target), Object.keys(target), target.admin, {}.admin]).toEqual([
      Row.prototype,
      ["a"],
      undefined,
      undefined,
    ]);
  });

  test("says what it takes", () => {
    expect(() => applyPatch(undefined, {})).toThrow("takes two objects, but got undefined");
  });
});
