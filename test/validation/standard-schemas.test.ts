import { type } from "arktype";
import { parse, subscribe } from "graphql";
import * as S from "subgraft";
import * as T from "type-graphql";
import * as v from "valibot";
import { z } from "zod";
import signUp from "../../docs/examples/errors/sign-up";
import { runOn, tierNames } from "../relations/tiers";
import { build, codesOf, run } from "../support/subgraphs";

// The same rules in each library. None knows of the field `note`.
const libraries = {
  zod: () => {
    const line = z.object({ item_count: z.number().min(1) });
    return {
      name: z.string().trim().min(2),
      profile: z.object({
        name: z.string().trim().min(2),
        bio: z.string().max(5).optional(),
        rank: z.number().default(7),
      }),
      order: z.object({ lines: z.array(line) }),
      sorted: z.array(line).transform(byCount),
      password: z.object({ password: z.string().regex(/\d/) }),
      hashed: z.object({ password: z.string() }).transform(hash),
      range: z.object({ from: z.number().min(0), to: z.number() }).refine(isRange),
      withDefault: z.number().default(7),
      assigned: z.object({ to: z.string().nullish() }).refine(isAssigned, { path: ["to"] }),
      labels: z.array(z.object({ name: z.string().trim().toLowerCase() })),
      piped: (schema, transform) => schema.transform(transform),
      teams: z.array(z.object({ lead: line.optional(), item_count: z.number() })),
    };
  },
  valibot: () => {
    const name = v.pipe(v.string(), v.trim(), v.minLength(2));
    const line = v.object({ item_count: v.pipe(v.number(), v.minValue(1)) });
    return {
      name,
      profile: v.object({
        name,
        bio: v.optional(v.pipe(v.string(), v.maxLength(5))),
        rank: v.optional(v.number(), 7),
      }),
      order: v.object({ lines: v.array(line) }),
      sorted: v.pipe(v.array(line), v.transform(byCount)),
      password: v.object({ password: v.pipe(v.string(), v.regex(/\d/)) }),
      hashed: v.pipe(v.object({ password: v.string() }), v.transform(hash)),
      range: v.pipe(
        v.object({ from: v.pipe(v.number(), v.minValue(0)), to: v.number() }),
        v.check(isRange),
      ),
      withDefault: v.optional(v.number(), 7),
      assigned: v.pipe(
        v.object({ to: v.nullish(v.string()) }),
        v.forward(v.check(isAssigned), ["to"]),
      ),
      labels: v.array(v.object({ name: v.pipe(v.string(), v.trim(), v.toLowerCase()) })),
      piped: (schema, transform) => v.pipe(schema, v.transform(transform)),
      teams: v.array(v.object({ lead: v.optional(line), item_count: v.number() })),
    };
  },
  arktype: () => {
    const name = type("string.trim").to("string >= 2");
    const line = type({ "+": "delete", item_count: "number >= 1" });
    return {
      name,
      profile: type({ name, "bio?": "string <= 5", rank: "number = 7" }),
      order: type({ lines: line.array() }),
      sorted: line.array().pipe(byCount),
      password: type({ password: /\d/ }),
      hashed: type({ password: "string" }).pipe(hash),
      range: type({ from: "number >= 0", to: "number" }).narrow(isRange),
      withDefault: type("number | undefined").pipe((it) => it ?? 7),
      assigned: type({ "to?": "string | null" }).narrow(
        (it, context) => isAssigned(it) || context.reject({ path: ["to"], expected: "somebody" }),
      ),
      labels: type({ name: type("string.trim").to("string.lower") }).array(),
      piped: (schema, transform) => schema.pipe(transform),
      teams: type({ "lead?": line, item_count: "number" }).array(),
    };
  },
};
const byCount = (lines) => lines.toSorted((a, b) => a.item_count - b.item_count);
const hash = ({ password }) => ({ hash: password.length });
const isAssigned = ({ to }) => to !== null;
const isRange = ({ from, to }) => from <= to;

const text = { type: () => String };
const optionalText = { ...text, nullable: true };
const int = { type: () => T.Int };
const profileFields = {
  name: text,
  bio: optionalText,
  rank: { ...int, nullable: true },
  note: optionalText,
};

const styles = {
  decorators: {
    input(name, fields, schema) {
      const Class = { [name]: class {} }[name];
      for (const [property, { type, nullable, validate, omittable }] of Object.entries(fields)) {
        T.Field(type, { nullable })(Class.prototype, property);
        if (validate) S.Validate(validate)(Class.prototype, property);
        if (omittable) S.Omittable()(Class.prototype, property);
      }
      if (schema) S.Validate(schema)(Class);
      T.InputType()(Class);
      return Class;
    },
    map(how, source, properties) {
      const mapper = { pick: S.PickType, omit: S.OmitType, partial: S.PartialType }[how];
      @T.InputType()
      class Mapped extends mapper(source, properties) {}
      return Mapped;
    },
    field(args, resolve) {
      class Queries {
        go(...values) {
          return resolve(
            Object.fromEntries(Object.keys(args).map((name, at) => [name, values[at]])),
          );
        }
      }
      Object.entries(args).forEach(([name, { type, nullable, validate }], at) => {
        T.Arg(name, type, { nullable })(Queries.prototype, "go", at);
        if (validate) S.Validate(validate)(Queries.prototype, "go", at);
      });
      T.Query(() => Boolean)(Queries.prototype, "go", {});
      return { resolvers: [Queries] };
    },
  },
  descriptors: {
    input(name, fields, schema) {
      const input = S.describeInput(name);
      for (const [field, options] of Object.entries(fields)) input.field(field, options);
      return schema ? input.validate(schema) : input;
    },
    map: (how, source, properties) => source[how]("Mapped", properties),
    field: (args, resolve) => ({
      types: [
        S.describeQuery().field("go", {
          type: () => Boolean,
          args,
          resolve: (_, all) => resolve(all),
        }),
      ],
    }),
  },
};

const cases = Object.keys(libraries).flatMap((library) =>
  Object.keys(styles).map((style) => [library, style]),
);

describe.each(cases)("%s, with %s", (library, styleName) => {
  const schemas = libraries[library]();
  const style = styles[styleName];

  /** Gives the arguments that the resolver got, or the paths of the issues. */
  async function prepare(args) {
    let got;
    const subgraph = await build(style.field(args, (all) => Boolean((got = all))));
    const call = async (written, tier = "generated") => {
      got = undefined;
      const { errors } = await runOn(tier, subgraph, `{ go${written && `(${written})`} }`);
      if (!errors) return got;
      expect(got).toBeUndefined();
      call.error = errors[0];
      return errors[0].extensions?.issues.map(({ path }) => path.join("."));
    };
    return call;
  }
  const withInput = (Input, rest = {}) => prepare({ input: { type: () => Input, ...rest } });

  test.each(tierNames)(
    "the output reaches the resolver, and all issues the client, on %s",
    async (tier) => {
      const Profile = style.input("Profile", profileFields, schemas.profile);
      const call = await prepare({
        nick: { ...text, validate: schemas.name },
        input: { type: () => Profile },
      });
      expect(await call('nick: " al ", input: { name: " Ada " }', tier)).toEqual({
        nick: "al",
        input: { name: "Ada", rank: 7 },
      });
      expect(
        await call('nick: "a", input: { name: "A", bio: "too long" }', tier).then((it) =>
          it.sort(),
        ),
      ).toEqual(["input.bio", "input.name", "nick"]);
      expect(call.error.extensions).toEqual({
        code: "BAD_USER_INPUT",
        issues: Array(3).fill({
          path: expect.any(Array),
          message: expect.stringMatching(/\w+ \w+/),
        }),
      });
    },
  );

  test("a field that the schema lacks is kept, and so is a null for an optional one", async () => {
    const Profile = style.input("Profile", profileFields);
    const call = await withInput(Profile, { validate: schemas.profile });
    const { input } = await call('input: { name: "Ada ", bio: null, rank: null, note: "n" }');
    expect({ ...input }).toStrictEqual({ name: "Ada", bio: null, rank: null, note: "n" });
    if (styleName === "decorators") expect(input).toBeInstanceOf(Profile);
    expect(await call('input: { name: "A", bio: null }')).toEqual(["input.name"]);
  });

  test("a null for a property that the schema requires is refused", async () => {
    const call = await withInput(style.input("Profile", { name: optionalText }, schemas.profile));
    expect(await call("input: { name: null }")).toEqual(["input.name"]);
  });

  test("so is one that a rule of the user's refuses", async () => {
    const call = await withInput(style.input("Task", { to: optionalText }, schemas.assigned));
    expect(await call("input: { to: null }")).toEqual(["input.to"]);
    expect(await call("input: {}")).toEqual({ input: {} });
  });

  test("a default is no part of a patch", async () => {
    const omittable = { ...profileFields, name: { ...text, omittable: true } };
    const patch = await withInput(style.input("Patch", omittable, schemas.profile));
    expect({ ...(await patch('input: { name: "Ada" }')).input }).toStrictEqual({ name: "Ada" });
    expect(await patch("input: { name: null }")).toEqual(["input.name"]);

    const plain = await withInput(style.input("Profile", profileFields, schemas.profile));
    const { input } = await plain('input: { name: "Ada", bio: null }');
    expect(S.applyPatch({ name: "", bio: "b", rank: 1 }, input)).toEqual({
      name: "Ada",
      bio: null,
      rank: 1,
    });
  });

  test("an absent argument skips its schema, unless that has a default", async () => {
    const call = await prepare({
      nick: { ...optionalText, validate: schemas.name },
      size: { ...int, nullable: true, validate: schemas.withDefault },
    });
    expect(await call("")).toEqual({ size: 7 });
    expect(await call("nick: null, size: null")).toEqual({ nick: null, size: null });
  });

  test("the schemas of nested inputs and of fields run in lists too", async () => {
    const Person = style.input("Person", { name: { ...text, validate: schemas.name } });
    const Team = style.input("Team", {
      rows: { type: () => [[Person]] },
      sub: { type: () => Team, nullable: true },
    });
    const call = await withInput(Team);
    expect(await call('input: { rows: [], sub: { rows: [[{ name: " Al " }]] } }')).toEqual({
      input: { rows: [], sub: { rows: [[{ name: "Al" }]] } },
    });
    expect(await call('input: { rows: [[], [{ name: "Al" }, { name: "A" }]] }')).toEqual([
      "input.rows.1.1.name",
    ]);
    expect(call.error.extensions.issues[0].path).toEqual(["input", "rows", 1, 1, "name"]);
    expect(await call(`input: { rows: [[${'{ name: "" }'.repeat(500)}]] }`)).toHaveLength(100);
  });

  test("an item of a list never gets the fields of another", async () => {
    const Line = style.input("Line", { item_count: int, note: optionalText });
    const call = await withInput([Line], { validate: schemas.sorted });
    const lines = (...all) =>
      `input: [${all.map(([count, note]) => `{ item_count: ${count} ${note ? `note: "${note}"` : ""} }`)}]`;
    expect((await call(lines([1, "a"], [2, "b"]))).input).toEqual([
      { item_count: 1, note: "a" },
      { item_count: 2, note: "b" },
    ]);
    expect((await call(lines([2], [1]))).input).toEqual([{ item_count: 1 }, { item_count: 2 }]);
    await call(lines([2, "b"], [1, "a"]));
    expect(call.error.message).toMatch(/rearranges a list of Line, and would lose "note"/);
  });

  test("a list is seen to be sorted when its values change too, and only then", async () => {
    const Label = style.input("Label", { name: text, note: optionalText });
    const kept = await withInput([Label], { validate: schemas.labels });
    expect(await kept('input: [{ name: "A", note: "1" }, { name: "a", note: "2" }]')).toEqual({
      input: [
        { name: "a", note: "1" },
        { name: "a", note: "2" },
      ],
    });
    const validate = schemas.piped(schemas.labels, (all) => all.toReversed());
    const turned = await withInput([Label], { validate });
    const noted = await turned('input: [{ name: " B", note: "b" }, { name: " A", note: "a" }]');
    // Only arktype passes on what it does not know.
    if (library === "arktype") expect(noted.input[0]).toEqual({ name: "a", note: "a" });
    else expect(turned.error?.message).toMatch(/would lose "note"/);
    const { input } = await turned('input: [{ name: " B" }, { name: " A" }]');
    expect(input).toEqual([{ name: "a" }, { name: "b" }]);
    if (styleName === "decorators") expect(input[0]).toBeInstanceOf(Label);
  });

  test("a sorted list loses neither a nested field nor a null in silence", async () => {
    const Line = style.input("Line", { item_count: int, note: optionalText });
    const Team = style.input("Team", {
      item_count: int,
      lead: { type: () => Line, nullable: true },
    });
    const call = await withInput([Team], { validate: schemas.piped(schemas.teams, byCount) });
    const second = "{ item_count: 1, lead: { item_count: 1 } }";
    await call(`input: [{ item_count: 2, lead: { item_count: 1, note: "n" } }, ${second}]`);
    expect(call.error?.message).toMatch(/would lose "lead.note"/);
    await call(`input: [{ item_count: 2, lead: null }, ${second}]`);
    expect(call.error.message).toMatch(/would lose "lead"/);
  });

  test("what a transform takes out stays out", async () => {
    const call = await withInput(
      style.input("Login", { password: text, note: text }, schemas.hashed),
    );
    expect({ ...(await call('input: { password: "abc", note: "n" }')).input }).toStrictEqual({
      hash: 3,
      note: "n",
    });
  });

  test("an error does not quote the value", async () => {
    const call = await withInput(style.input("Login", { password: text }, schemas.password));
    expect(await call('input: { password: "hun\\"ter" }')).toEqual(["input.password"]);
    expect(JSON.stringify(call.error)).not.toContain("hun");
  });

  test("a partial type keeps the rules and transforms of a class's schema, but not its defaults", async () => {
    const call = await withInput(
      style.map("partial", style.input("Profile", profileFields, schemas.profile)),
    );
    expect({ ...(await call("input: {}")).input }).toStrictEqual({});
    expect({ ...(await call('input: { name: " Ada ", bio: null }')).input }).toStrictEqual({
      name: "Ada",
      bio: null,
    });
    expect(await call('input: { bio: "too long" }')).toEqual(["input.bio"]);
    expect(await call("input: { name: null }")).toEqual(["input.name"]);
  });

  test("a picked type keeps the rules of its fields, and those across them", async () => {
    const picked = await withInput(
      style.map("pick", style.input("Profile", profileFields, schemas.profile), ["bio"]),
    );
    expect({ ...(await picked('input: { bio: "ok" }')).input }).toStrictEqual({ bio: "ok" });
    expect(await picked('input: { bio: "too long" }')).toEqual(["input.bio"]);
    const range = await withInput(
      style.map("partial", style.input("Range", { from: int, to: int }, schemas.range)),
    );
    expect(await range("input: { from: 2, to: 1 }")).toEqual(["input"]);
    expect(await range("input: { from: -1 }")).toEqual(["input.from"]);
    expect(await range("input: { to: 1 }")).toEqual({ input: { to: 1 } });
  });

  test("a path has the names of the schema, and the validator those of the properties", async () => {
    const Line = S.describeInput("Line").field("count", { ...int, property: "item_count" });
    const call = await withInput(
      style.input("Order", { lines: { type: () => [Line] } }, schemas.order),
    );
    expect(await call("input: { lines: [{ count: 1 }, { count: 0 }] }")).toEqual([
      "input.lines.1.count",
    ]);
  });

  test("@Args takes a schema on its class and on its parameter", async () => {
    @T.ArgsType()
    @S.Validate(schemas.range)
    class Range {
      @T.Field(() => T.Int, { name: "start" }) from;
      @T.Field(() => T.Int) to;
      @T.Field(() => String) name;
    }
    class Queries {
      @T.Query(() => String)
      go(@T.Args(() => Range) @S.Validate(schemas.profile) range) {
        return `${range instanceof Range} ${range.name}${range.from}`;
      }
    }
    const subgraph = await build({ resolvers: [Queries] });
    expect((await run(subgraph, '{ go(start: 1, to: 2, name: " Al ") }')).data).toEqual({
      go: "true Al1",
    });
    const { errors } = await run(subgraph, '{ go(start: -1, to: 2, name: "A") }');
    expect(errors[0].extensions.issues.map(({ path }) => path)).toEqual([["start"], ["name"]]);
  });
});

test("a coercion is no default for an argument that is left out", async () => {
  const args = {
    id: { ...optionalText, validate: z.coerce.string() },
    tag: { ...optionalText, validate: z.coerce.string().default("new").pipe(z.string()) },
  };
  const resolve = jest.fn(() => true);
  await run(await build(styles.descriptors.field(args, resolve)), "{ go }");
  expect(resolve.mock.calls).toEqual([[{ tag: "new" }]]);
});

test("a field that a subclass declares again keeps its schema, unless it has its own", async () => {
  @T.InputType()
  @T.ArgsType()
  class Base {
    @T.Field(() => String) @S.Validate(z.string().min(2)) kept;
    @T.Field(() => String) @S.Validate(z.string().min(2)) replaced;
  }
  @T.InputType()
  @T.ArgsType()
  class Child extends Base {
    @T.Field(() => String, { description: "Again." }) kept = undefined;
    @T.Field(() => String) @S.Validate(z.string().min(1)) replaced = undefined;
  }
  class Queries {
    @T.Query(() => Boolean)
    go(@T.Args(() => Child) _all, @T.Arg("input", () => Child) _input) {
      return true;
    }
  }
  const sent = 'kept: "a", replaced: "a"';
  const subgraph = await build({ resolvers: [Queries] });
  const { errors } = await run(subgraph, `{ go(${sent}, input: { ${sent} }) }`);
  expect(errors[0].extensions.issues.map(({ path }) => path)).toEqual([
    ["kept"],
    ["input", "kept"],
  ]);
});

test("a schema may be asynchronous, and runs after guards and inside middleware", async () => {
  const seen = [];
  const validate = z.string().refine(async (it) => (seen.push(it), it !== "taken"));
  const watch = (_, next) => next().catch((error) => seen.push(error instanceof S.InputError));
  const field = { type: () => T.Int, args: { name: { ...text, validate } }, resolve: () => 0 };
  const subgraph = await build({
    types: [
      S.describeQuery()
        .field("open", { ...field, middleware: [watch] })
        .field("shut", { ...field, authorized: true }),
    ],
    authChecker: () => false,
    validate: false,
  });
  await run(subgraph, '{ open(name: "taken") shut(name: "secret") }');
  expect(seen).toEqual(["taken", true]);
});

test("a check that fails is an error of the field, and no unhandled rejection", async () => {
  const validate = z.string().refine(() => Promise.reject(new Error("The database is down")));
  const field = { type: () => T.Int, args: { name: { ...text, validate } }, resolve: () => 0 };
  const { errors } = await run(
    await build({ types: [S.describeQuery().field("go", field)] }),
    '{ go(name: "") }',
  );
  expect(errors).toMatchObject([{ message: "The database is down" }]);
});

test("a batch, a custom parameter and a described method get the output", async () => {
  const validate = z.string().trim();
  const args = { word: { ...text, validate } };
  const Word = T.createParameterDecorator(({ args }) => args.word, {
    arg: { name: "word", typeFunc: () => String },
  });
  class Row {
    method({ word }) {
      return word;
    }
  }
  const Described = S.describeObject(Row)
    .field("method", { ...text, args })
    .batchField("batch", { ...text, args, resolve: (rows, { word }) => rows.map(() => word) });
  class Queries {
    @T.Query(() => Described) row() {
      return {};
    }
    @T.Query(() => String) custom(@Word @S.Validate(validate) word) {
      return word;
    }
  }
  const source = '{ row { method(word: " a") batch(word: " b") } custom(word: " c") }';
  expect(await run(await build({ resolvers: [Queries] }), source)).toEqual({
    data: { row: { method: "a", batch: "b" }, custom: "c" },
  });
});

test("a subscription is refused before its source opens, with middleware too", async () => {
  const source = jest.fn();
  class Events {
    @T.Subscription(() => String, { subscribe: source })
    said(
      @T.Arg("a", () => String) @S.Validate(z.email()) _a,
      @T.Arg("b", () => String) @S.Validate(z.url()) _b,
    ) {}
  }
  const { schema } = await build({ resolvers: [Events], globalMiddlewares: [(_, next) => next()] });
  const { errors } = await subscribe({
    schema,
    document: parse('subscription { said(a: "", b: "") }'),
  });
  expect(errors[0].extensions.issues).toMatchObject([{ path: ["a"] }, { path: ["b"] }]);
  expect(source).not.toHaveBeenCalled();
});

test("a @Validate that would never run is refused", async () => {
  @T.ObjectType()
  @S.Validate(z.object({}))
  class Output {
    @T.Field(() => String) a;
  }
  class Queries {
    @T.Query(() => Output) go(@T.Ctx() @S.Validate(z.string()) _context) {}
  }
  expect((await codesOf({ resolvers: [Queries] })).sort()).toEqual([
    "DECORATOR_OUTSIDE_SCHEMA",
    "DIRECTIVE_MISPLACED",
  ]);
  expect(() => S.Validate(class {})).toThrow(/takes a Standard Schema.*got a function/);
  expect(() => S.describeInput("A").field("a", { validate: true })).toThrow(/Standard Schema/);
  const reshaped = S.describeInput("A").field("password", text).validate(libraries.zod().hashed);
  expect(() => reshaped.partial("B")).toThrow(
    /cannot take the fields of its @Validate schema apart/,
  );
});

test("the guide's example", async () => {
  const send = async (input) =>
    run(await signUp, `mutation { signUp(input: ${input}) }`, { emails: new Set(["a@b.org"]) });
  expect((await send('{ email: " C@b.org", password: "twelve chars" }')).data).toEqual({
    signUp: "c@b.org",
  });
  expect(
    (await send('{ email: "A@b.org", password: "twelve chars" }')).errors[0].extensions.issues,
  ).toEqual([{ path: ["input", "email"], message: "Is already in use." }]);
  expect((await send('{ email: "c", password: "short" }')).errors[0]).toMatchObject({
    message: "The input is not valid: input.email, input.password",
    extensions: {
      issues: [
        { message: "Invalid email address" },
        { message: "Too small: expected string to have >=12 characters" },
      ],
    },
  });
});
