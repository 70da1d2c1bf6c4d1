import "reflect-metadata";
import { parse, responsePathAsArray } from "graphql";
import { buildSubgraph } from "subgraft";
import {
  Field,
  FieldResolver,
  Int,
  ObjectType,
  Query,
  Resolver,
  UseMiddleware,
} from "type-graphql";
import { observe, observeReference, tiersOf } from "./compare";
import { Dice } from "./dice";

/** What it does, and after how many microtasks, depends only on the seed and the field's path. */
const erratic =
  (name) =>
  async ({ context, info }, next) => {
    const path = responsePathAsArray(info.path);
    if (path.length === 1) return next();
    const { turns, action } = context.script(`${name} ${path}`);
    for (let turn = 0; turn < turns; turn++) await undefined;
    context.calls.push(`${name} ${path}`);
    if (action === 0) throw new Error(`${name} failed`);
    if (action === 1) return null;
    if (action === 2) return {};
    if (action < 8) return void (await next());
    return next();
  };

@ObjectType({ simpleResolvers: true })
class Plain {
  @Field() late: string;
}

@ObjectType()
class Item {
  @Field() id: string;
  @Field(() => Int, { nullable: true }) @UseMiddleware(erratic("own")) size: number;
  @Field({ nullable: true }) late: string;
  @Field(() => Plain, { nullable: true }) plain: Plain;
}

@Resolver(() => Item)
class Items {
  @Query(() => [Item], { nullable: "items" })
  items() {
    const late = Promise.resolve("late");
    return [1, 2, 3].map((size) => ({ id: `item ${size}`, size, late, plain: { late } }));
  }

  @FieldResolver(() => String)
  label() {
    return "label";
  }
}

test("scalar fields under async middleware give graphql-js's data, errors and order", async () => {
  const { schema } = await buildSubgraph({
    name: "items",
    resolvers: [Items],
    globalMiddlewares: [erratic("global")],
  });
  const { generated } = tiersOf(schema);
  const document = parse("{ items { id size plain { late } late label } }");
  let withErrors = 0;
  for (let seed = 0; seed < 100; seed++) {
    const dice = new Dice(`middleware ${seed}`);
    const steps = new Map();
    const script = (key) => {
      if (!steps.has(key)) steps.set(key, { turns: dice.below(4), action: dice.below(20) });
      return steps.get(key);
    };
    const request = { document, contextValue: { script } };
    const expected = await observeReference(schema, request);
    expect(await observe(generated, request)).toEqual(expected);
    if (expected.causes?.length > 1) withErrors++;
  }
  expect(withErrors).toBeGreaterThan(30);
});
