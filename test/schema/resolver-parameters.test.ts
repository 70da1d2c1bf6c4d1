import { createPubSub } from "@graphql-yoga/subscription";
import { MaxLength } from "class-validator";
import { parse, subscribe } from "graphql";
import * as T from "type-graphql";
import { build } from "../support/subgraphs";

describe("a subscription's arguments", () => {
  @T.ArgsType()
  @T.InputType()
  class Room {
    @T.Field(() => String) @MaxLength(3) name: string;
  }

  const ours = async (options) => (await build(options)).schema;

  /** Subscribes, and returns how often the source was opened, with the first result. */
  async function listen(
    makeSchema,
    selection,
    { middleware = [], validateFn = undefined, ...options } = {},
  ) {
    let opened = 0;
    async function* events() {
      yield "event";
    }
    const source = { subscribe: () => (opened++, events()) };
    @T.Resolver()
    class Rooms {
      @T.Query(() => String) unused() {}
      @T.UseMiddleware(middleware)
      @T.Subscription(() => String, source)
      spread(@T.Args(() => Room, { validateFn }) room) {
        return room.name;
      }
      @T.Subscription(() => String, source)
      nested(@T.Arg("room", () => Room) room) {
        return room.name;
      }
    }
    const schema = await makeSchema({
      resolvers: [Rooms],
      validate: true,
      pubSub: createPubSub(),
      ...options,
    });
    const started = await subscribe({
      schema,
      document: parse(`subscription { a: ${selection} }`),
    });
    const { data, errors } = "next" in started ? (await started.next()).value : started;
    return { opened, result: errors?.[0].message ?? data.a };
  }

  test.each(['spread(name: "long")', 'nested(room: { name: "long" })'])(
    "%s is rejected before the source opens, where type-graphql fails each event",
    async (selection) => {
      const result = "Argument Validation Error";
      expect(await listen(ours, selection)).toEqual({ opened: 0, result });
      expect(await listen(T.buildSchema, selection)).toEqual({ opened: 1, result });
    },
  );

  const shorten = ({ args }, next) => ((args.name = "cut"), next());
  const readsEvent = (_value, _type, { root }) => void root.length;

  test.each([
    ["they are valid", "ok", {}, "ok"],
    ["validation is off", "long", { validate: false }, "long"],
    ["middleware corrects them", "long", { middleware: [shorten] }, "cut"],
    ["global middleware corrects them", "long", { globalMiddlewares: [shorten] }, "cut"],
    ["a validateFn reads the event", "long", { validateFn: readsEvent }, "long"],
  ])("are accepted as by type-graphql if %s", async (_, name, options, result) => {
    for (const makeSchema of [ours, T.buildSchema])
      expect(await listen(makeSchema, `spread(name: "${name}")`, options)).toEqual({
        opened: 1,
        result,
      });
  });
});

test("a parameter without a decorator gets a warning if a decorated one follows it", async () => {
  @T.Resolver()
  class Queries {
    @T.Query(() => String) gap(@T.Ctx() _context, _plain, @T.Arg("a", () => String) _a) {}
    @T.Query(() => String) trailing(@T.Arg("a", () => String) _a, _plain) {}
  }
  expect((await build({ resolvers: [Queries] })).warnings).toMatchObject([
    {
      code: "PARAMETER_UNDECORATED",
      coordinate: "Query.gap",
      message: expect.stringContaining("Queries.gap has no decorator on parameter 2"),
    },
  ]);
});
