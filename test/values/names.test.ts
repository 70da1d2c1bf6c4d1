import { buildSubgraph, describeEnum, describeObject, describeQuery } from "subgraft";
import { External, Key, Reference, ReferenceResolver, Requires } from "subgraft";
import { GraphQLBigInt, GraphQLUUID } from "graphql-scalars";
import { createUnionType, Field, ID, ObjectType, Query, Resolver } from "type-graphql";
import { reading } from "../../docs/examples/values/rows";
import { entitiesQuery } from "../support/subgraphs";
import { serveGraph, type Graph } from "./serve-graph";

const secret = "s3cret";
let graph: Graph;
beforeAll(() => jest.spyOn(console, "warn").mockImplementation(() => {}));
afterEach(() => graph?.stop());

/** An operation is compiled once it has come often, and must give the same answer then. */
async function expectAlways(query, data) {
  for (let run = 0; run < 3; run++) expect(await graph.send(query)).toEqual({ data });
}

test("a descriptor reads snake_case rows, and gets its references under those names", async () => {
  const at = new Date("2026-01-02T03:04:05.006Z");
  const row = { sensor_id: "7", taken_at: at, unit: "f", raw_data: [{ a: 1 }], api_token: secret };
  const findReadings = jest.fn(async () => [row]);
  const stub = describeObject("Reading")
    .key("sensorId takenAt")
    .field("sensorId", { type: () => GraphQLBigInt })
    .field("takenAt", { type: () => Date });
  const query = describeQuery().field("latest", {
    type: () => stub,
    resolve: () => ({ sensorId: 7n, takenAt: at }),
  });
  graph = await serveGraph(
    [
      await buildSubgraph({ name: "readings", types: [reading] }),
      await buildSubgraph({ name: "alarms", types: [query] }),
    ],
    { context: () => ({ findReadings }) },
  );

  await expectAlways("{ latest { sensorId takenAt unit rawData } }", {
    latest: { sensorId: 7, takenAt: at.toISOString(), unit: "FAHRENHEIT", rawData: [{ a: 1 }] },
  });
  expect(findReadings).toHaveBeenLastCalledWith([
    { __typename: "Reading", sensor_id: 7, taken_at: at },
  ]);
});

test("renamed fields survive in nested keys and required lists, even with swapped names", async () => {
  const ownSize = describeEnum("Size").value("SMALL", { value: 0 }).value("LARGE", { value: 1 });
  const part = describeObject("Part").field("size", { type: () => ownSize, property: "size_code" });
  const site = describeObject("Site")
    .shareable()
    .field("openedAt", { type: () => Date, property: "opened_at" });
  const route = describeObject("Route")
    .key("from to site { openedAt }")
    .field("from", { type: () => String, property: "from_city" })
    .field("to", { type: () => String, property: "to_city" })
    .field("site", { type: () => site, property: "site_row" })
    .field("parts", { type: () => [part], property: "part_rows" })
    .field("remark", { type: () => String, property: "remark_text", nullable: true });
  const row = {
    from_city: "Oslo",
    to_city: "Rome",
    site_row: { opened_at: new Date(0) },
    part_rows: [{ size_code: 1 }, { size_code: 0 }],
    remark_text: null,
  };
  const query = describeQuery().field("route", { type: () => route, resolve: () => row });

  const otherSize = describeEnum("Size")
    .value("SMALL", { value: "s" })
    .value("LARGE", { value: "l" });
  @ObjectType()
  class Part {
    @Field(() => otherSize, { name: "size" }) @External() letter: string;
  }
  @ObjectType()
  class Site {
    @Field(() => Date, { name: "openedAt" }) since: Date;
  }
  @ObjectType()
  @Key((it: Route) => [it.to, it.from, it.place.since])
  class Route {
    @Field(() => String, { name: "from" }) to: string;
    @Field(() => String, { name: "to" }) from: string;
    @Field(() => Site, { name: "site" }) place: Site;
    @Field(() => [Part], { name: "parts" }) @External() load: Part[];
    @Field(() => String, { name: "remark", nullable: true }) @External() text: string;

    @Field(() => String, { name: "summary" })
    @Requires("parts { size } remark")
    get described() {
      const letters = this.load.map((it) => it.letter).join("");
      return `${this.to}>${this.from} ${this.place.since.getTime()} ${letters} ${this.text}`;
    }

    @ReferenceResolver({ batch: true })
    static find(
      // Where a path could be either, it is the property's name.
      @Reference("to") starts: string[],
      @Reference("from") ends: string[],
      @Reference("site.openedAt") dates: Date[],
    ) {
      return starts.map((to, i) => ({
        to,
        from: ends[i],
        place: { since: dates[i] },
        text: "old",
      }));
    }
  }
  graph = await serveGraph([
    await buildSubgraph({ name: "owner", types: [query] }),
    await buildSubgraph({ name: "reader", types: [Route] }),
  ]);

  await expectAlways("{ route { from to summary } }", {
    route: { from: "Oslo", to: "Rome", summary: "Oslo>Rome 0 ls null" },
  });
});

describe("a property with no @Field", () => {
  @ObjectType()
  @Key("id")
  class User {
    @Field(() => ID) id = "1";
    @Field(() => String, { name: "email", nullable: true }) publicEmail?: string;
    email = secret;
    role = "guest";

    @Field(() => String)
    get greeting() {
      return `Hello, ${this.role}`;
    }

    toJSON() {
      return { ...this };
    }
  }
  const Result = createUnionType({ name: "Result", types: () => [User] });

  @Resolver()
  class Users {
    @Query(() => [User]) users() {
      return Array.from({ length: 120 }, () => new User());
    }
    @Query(() => String, { nullable: true }) asText() {
      return { password: secret };
    }
    @Query(() => Date, { nullable: true }) asDate() {
      return { password: secret };
    }
    @Query(() => GraphQLBigInt, { nullable: true }) asBigInt() {
      return `x${secret}`;
    }
    @Query(() => GraphQLUUID, { nullable: true }) asUuid() {
      return secret;
    }
    @Query(() => [User], { nullable: true }) asList() {
      return new User();
    }
    @Query(() => Result, { nullable: true }) asUnion() {
      return { password: secret };
    }
    @Query(() => User, { nullable: true }) asThrown() {
      throw new User();
    }
  }

  beforeEach(async () => {
    const logger = { debug() {}, info() {}, warn() {}, error() {} };
    const users = await buildSubgraph({ name: "users", resolvers: [Users] });
    graph = await serveGraph([users], { maskErrors: true, logger });
  });

  test("is not served, even under a renamed field's name", async () => {
    await expectAlways("{ users { id email } }", {
      users: Array(120).fill({ id: "1", email: null }),
    });
    const { errors } = await graph.sendTo("users")("{ users { role } }");
    expect(errors[0].extensions.code).toBe("GRAPHQL_VALIDATION_FAILED");
    expect(graph.supergraph.sdl).not.toMatch(/role|publicEmail/);
  });

  test("cannot be set by a representation", async () => {
    const all = [{ __typename: "User", id: "2", role: "admin", email: "x", publicEmail: "y" }];
    const query = entitiesQuery("... on User { id email greeting }");
    expect(await graph.sendTo("users")(query, { all })).toEqual({
      data: { _entities: [{ id: "2", email: null, greeting: "Hello, guest" }] },
    });
  });

  test.each([
    "asText",
    "asDate",
    "asBigInt",
    "asUuid",
    "asList { id }",
    "asUnion { __typename }",
    "asThrown { id }",
  ])("is not quoted by the masked error of { %s }", async (selection) => {
    for (let run = 0; run < 3; run++) {
      const result = await graph.send(`{ ${selection} }`);
      expect(result.errors).toHaveLength(1);
      expect(JSON.stringify(result)).not.toContain(secret);
    }
  });
});
