// One table behind each of the three users of the loader, and behind a resolver of one row at a time.
import * as S from "subgraft";
import * as T from "type-graphql";
import { runOn } from "../relations/tiers";
import { build } from "../support/subgraphs";

export const users = ["_entities", "@ForeignKey", "@BatchResolver"];

/** `keys` are as a database holds them. `find` gets keys, and gives rows of `{ key, name }`. */
export async function ask(user, keys, find, given = {}) {
  const { type = T.ID, batch = true, tier = "generated", build: buildOptions, ...options } = given;
  const { send = String, ...resolverOptions } = options;
  const text = { type: () => String, nullable: true };
  const Thing = S.describeObject("Thing")
    .key("key")
    .field("key", { type: () => type })
    .field("name", text);
  const Parent = S.describeObject("Parent").field("key", { type: () => type });
  const it = { type: () => Thing, nullable: true, ...resolverOptions };
  if (user !== "@BatchResolver") {
    const resolve = batch ? (all) => find(all.map(({ key }) => key)) : ({ key }) => find(key);
    Thing.resolveReference(resolve, { batch, ...resolverOptions });
    Parent.field("it", { type: () => Thing, nullable: true, foreignKey: "key" });
  } else if (!batch) Parent.field("it", { ...it, resolve: ({ key }) => find(key) });
  else {
    const match = batch === true ? "key" : undefined;
    Parent.batchField("it", { ...it, roots: "key", match, resolve: (all) => find(all) });
  }
  const query = S.describeQuery().field("parents", {
    type: () => [Parent],
    resolve: () => keys.map((key) => ({ key })),
  });
  const subgraph = await build({ types: [query, Thing], ...buildOptions });
  const { data, errors = [] } =
    user === "_entities"
      ? await runOn(
          tier,
          subgraph,
          "query ($all: [_Any!]!) { _entities(representations: $all) { ... on Thing { name } } }",
          { all: keys.map((key) => ({ __typename: "Thing", key: send(key) })) },
        )
      : await runOn(tier, subgraph, "{ parents { it { name } } }");
  const rows = data._entities ?? data.parents.map(({ it }) => it);
  const errorAt = (index) => errors.find(({ path }) => path[1] === index)?.message;
  return rows.map((row, index) => errorAt(index) ?? row?.name ?? null);
}

/** As decimal.js and Prisma's Decimal. */
export class Decimal {
  constructor(private readonly digits) {}
  toFixed = () => this.digits;
  toString = () => this.digits;
  toJSON = () => this.digits;
  valueOf = () => this.digits;
}

export function captureWarnings() {
  const warnings = [];
  beforeEach(() => {
    warnings.length = 0;
    jest.spyOn(console, "warn").mockImplementation((message) => warnings.push(message));
  });
  afterEach(() => jest.restoreAllMocks());
  return warnings;
}
