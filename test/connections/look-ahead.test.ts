import { mapSchema, MapperKind } from "@graphql-tools/utils";
import fc from "fast-check";
import * as S from "subgraft";
import { testSubgraph } from "subgraft/testing";
import * as T from "type-graphql";
import { runOn, tierNames } from "../relations/tiers";
import { build, entities, run } from "../support/subgraphs";

const people = [1, 2].map((id) => ({
  id,
  first: `f${id}`,
  last: `l${id}`,
  email: `e${id}`,
  blocked: id === 2,
  mentorId: 3 - id,
  teamId: 1,
  address: { city: `c${id}`, zip: `z${id}` },
}));

function narrow(row, { properties, relations }) {
  if (properties === "all") return row;
  const joined = Object.entries(relations).map(([name, inner]) => [name, narrow(row[name], inner)]);
  return Object.fromEntries([...properties.map((it) => [it, row[it]]), ...joined]);
}

/** The context says whether rows are narrowed, and collects the selections. */
const load = (rows, selected, { seen, isFull }) => (
  seen?.push(selected),
  isFull ? rows : rows.map((it) => narrow(it, selected))
);
const hideBlocked = ({ root }, next) => (root.blocked ? null : next());
const text = [() => String, { nullable: true }] as const;

@T.ObjectType()
class Address {
  @T.Field(...text) city;
  @T.Field(...text) zip;
}

@T.ObjectType()
@S.Key("id")
class Person {
  @T.Field(() => T.ID) id;
  @T.Field(...text) first;
  @T.Field(() => String, { name: "surname" }) last;
  @T.Field(() => Address) address;
  @T.Field(() => T.Int) @S.External() score;
  @T.Field(() => Person) @S.ForeignKey("mentorId") mentor;
  @T.Field(...text) @T.Authorized() @S.Reads("blocked") email;
  @T.Field(() => String, { name: "team", nullable: true }) @T.UseMiddleware(hideBlocked) teamId;
  @T.Field(...text) @S.Reads("first", "last") get name() {
    return `${this.first} ${this.last}`;
  }
  @T.Field(...text) @S.Reads("name", "address.city") label() {
    return `${this.name} of ${this.address.city}`;
  }
  @T.Field(...text) get undeclared() {
    return this.address.zip;
  }
  @T.Field(...text) @T.Authorized() @S.Reads("first") get guarded() {
    return this.first;
  }
  @T.Field(...text) @S.Requires("score") @S.Reads("score", "last") get rank() {
    return `${this.last} ${this.score}`;
  }
  @S.ReferenceResolver({ batch: true })
  static find(@S.Selected() selected, @T.Ctx() context) {
    return load(people, selected, context);
  }
}

const People = S.describeConnection(Person, {
  cursor: { id: "int" },
  orders: { LAST: { last: "desc" } },
});
People.field("initials", {
  type: () => String,
  resolve: ({ nodes }) => nodes.map((it) => it.first).join(),
});
People.field("owner", {
  type: () => String,
  resolve: ({ parent }) => parent.email,
  reads: ["parent"],
});

@T.Resolver(() => Person)
class Resolvers {
  @T.Query(() => [Person]) people(@T.Info() info, @T.Ctx() context) {
    return load(people, S.selectionOf(info), context);
  }
  @T.Query(() => [Person])
  @T.UseMiddleware(async (_, next) => (await next()).filter((it) => !it.blocked))
  filtered(@S.Selected() selected, @T.Ctx() context) {
    return load(people, selected, context);
  }
  @T.FieldResolver(...text) shout(@T.Root("first") first) {
    return first.toUpperCase();
  }
  @T.FieldResolver(...text) whole(@T.Root() person) {
    return person.email;
  }
  @S.BatchResolver(() => People, { match: "teamId" })
  peers(@S.Roots("teamId") _ids, @S.PageArgs() page, @S.Selected() selected, @T.Ctx() context) {
    return load(S.pageRows(people, page), selected, context);
  }
}

const options = {
  resolvers: [Resolvers],
  authChecker: ({ root }) => !root.blocked,
  authMode: "null" as const,
};
const built = build(options);
const summary = ({ properties, relations }) =>
  properties === "all"
    ? "all"
    : [...properties, ...Object.entries(relations).map(([name, it]) => `${name}(${summary(it)})`)]
        .sort()
        .join(" ");

async function selections(query, subgraph = built, variables = {}) {
  const seen = [];
  expect((await run(await subgraph, query, { seen }, variables)).errors).toBeUndefined();
  return seen.map(summary);
}

test.each([
  ["__typename", ["id"]],
  ["a: surname address { city } ... on Person { address { zip } }", ["address(city zip) id last"]],
  ["label shout", ["address(city) first id last"]],
  ["email first @skip(if: true)", ["blocked email id"]],
  ["mentor { first } b: mentor { surname }", ["id mentorId", "first id last"]],
  [
    "peers { edges { node { first } } pageInfo { endCursor } }",
    ["id teamId", "first id last teamId"],
  ],
  ["peers { initials }", ["all", "all"]],
  ["peers { owner }", ["all", "id last teamId"]],
  ...["undeclared", "whole", "team", "guarded"].map((it) => [it, ["all"]]),
])("%s needs %j", async (selection, expected) => {
  expect(await selections(`{ people { ${selection} } }`)).toEqual(expected);
});

test("a reference resolver is told of its own type alone, and not of required values", async () => {
  const Other = S.describeObject("Other")
    .key("code")
    .field("code", { type: () => T.ID });
  const all = [
    { __typename: "Person", id: 1, score: 5 },
    { __typename: "Other", code: 1 },
  ];
  const seen = [];
  const subgraph = await build({ ...options, types: [Other] });
  const { rows } = await entities(subgraph, all, "... on Person { rank } ... on Other { code }", {
    seen,
  });
  expect([rows[0], seen.map(summary)]).toEqual([{ rank: "l1 5" }, ["id last"]]);
});

test("a selection is kept with the operation, for each value of its conditions", async () => {
  const seen = [];
  const subgraph = testSubgraph(built, { context: () => ({ seen }) });
  for (const on of [true, false, true])
    await subgraph.execute("query ($on: Boolean!) { people { first @include(if: $on) } }", {
      variables: { on },
    });
  expect(seen.map(summary)).toEqual(["first id", "id", "first id"]);
  expect(seen[2]).toBe(seen[0]);
});

test("global middleware needs everything, unless it says what it reads", async () => {
  const ask = (middleware) =>
    selections("{ people { first } }", build({ ...options, globalMiddlewares: [middleware] }));
  expect(await ask((_, next) => next())).toEqual(["all"]);
  expect(await ask(S.Reads()((_, next) => next()))).toEqual(["first id"]);
});

test("a resolver that a tool has wrapped needs everything", async () => {
  const wrap = (schema) =>
    mapSchema(schema, {
      [MapperKind.OBJECT_FIELD]: (field, name) =>
        name === "first" ? { ...field, resolve: (it) => it.email } : field,
    });
  const transformed = build({ ...options, transformSchema: wrap });
  expect(await selections("{ people { first } b: people { surname } }", transformed)).toEqual([
    "all",
    "id last",
  ]);
  expect(
    await selections("{ people { surname } }", { schema: wrap((await built).schema) } as never),
  ).toEqual(["all"]);
});

test("an override does not inherit @Reads, and a union's members can be asked about", async () => {
  @T.ObjectType()
  class Pupil extends Person {
    override get name() {
      return this.email;
    }
  }
  const seen = [];
  const resolve = (_root, _args, _context, info) => {
    seen.push(...[undefined, "Pupil", "Address"].map((it) => summary(S.selectionOf(info, it))));
    return S.selectionOf(info, "Person");
  };
  const Any = S.describeUnion("Any").members(() => [Pupil, Address]);
  const subgraph = await build({
    ...options,
    types: [S.describeQuery().field("any", { type: () => Any, resolve })],
  });
  const { errors } = await run(
    subgraph,
    "{ any { ... on Pupil { name } ... on Address { zip } } }",
  );
  expect([seen, errors[0].message]).toEqual([
    ["all", "all", "zip"],
    expect.stringMatching(/asked about "Person"/),
  ]);
});

test("narrowed rows give the answers of full rows", async () => {
  const leaves = "id first surname email team name label undeclared guarded shout whole".split(" ");
  const { fields } = fc.letrec((tie) => ({
    field: fc.oneof(
      { maxDepth: 3 },
      { weight: 5, arbitrary: fc.constantFrom(...leaves, "address { city }", "address { zip }") },
      fc
        .tuple(fc.constantFrom("mentor", "m: mentor", "...", "... on Person"), tie("fields"))
        .map(([it, inner]) => `${it} { ${inner} }`),
      fc
        .tuple(
          fc.constantFrom(
            "nodes { # }",
            "edges { cursor node { # } }",
            "initials nodes { # }",
            "owner",
          ),
          tie("fields"),
        )
        .map(([it, inner]) => `peers { ${it.replace("#", inner)} }`),
    ),
    fields: fc.array(tie("field"), { minLength: 1, maxLength: 3 }).map((all) => all.join(" ")),
  }));
  const roots = fc.constantFrom("people", "people", "filtered");
  const property = fc.asyncProperty(
    roots,
    fields,
    fc.constantFrom(...tierNames),
    async (root, selection, tier) => {
      const ask = async (isFull) =>
        runOn(tier, await built, `{ ${root} { ${selection} } }`, {}, { isFull });
      const full = await ask(true);
      expect([await ask(false), full.errors]).toEqual([full, undefined]);
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.PROPERTY_SEED ?? 20261220),
    numRuns: Number(process.env.PROPERTY_RUNS ?? 300),
  });
});
