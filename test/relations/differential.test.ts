import { execute, parse } from "graphql";
import { observe } from "../execution/compare";
import { Dice } from "../execution/dice";
import { OperationWriter } from "../execution/operations";
import { buildLibrary, representation } from "./library";
import { executorsOf } from "./tiers";

const schemas = Number(process.env.PROPERTY_RUNS ?? 8);
const fields = ["mentor", "author", "editors", "books", "score", "authors", "shelves"];

const valueAt = (data, path) => path.reduce((value, key) => value?.[key], data);

/** Which failures below a null are reported depends on timing, so only the others are compared. */
function summary(json) {
  const { data, errors = [] } = JSON.parse(json);
  const own = errors.filter(({ path }) => !path || valueAt(data, path.slice(0, -1)));
  return {
    data: JSON.stringify(data),
    errors: own.map(({ path, message }) => `${path}: ${message}`).sort(),
    hasErrors: errors.length > 0,
  };
}

test("batch resolvers and foreign keys answer as plain resolvers do, on every tier", async () => {
  let answers = "";
  for (let seed = 0; seed < schemas; seed++) {
    const dice = new Dice(`library ${seed}`);
    const required = fields.filter(() => dice.chance(seed === 0 ? 0 : 40));
    const options = seed % 4 === 3 ? { globalMiddlewares: [async (_, next) => next()] } : {};
    const plain = await buildLibrary(false, required, options);
    const batched = await buildLibrary(true, required, options);
    expect(batched.sdl).toBe(plain.sdl);
    const tiers = Object.entries(executorsOf(batched));

    for (let index = 0; index < 15; index++) {
      const writer = new OperationWriter(plain.schema, dice, { _Any: representation });
      const text = writer.write();
      const contextValue = { user: dice.pick([undefined, "1", "3"]) };
      const request = { document: parse(text), variableValues: writer.inputs(), contextValue };
      const { json } = await observe((args) => execute({ ...args, schema: plain.schema }), request);
      for (const [tier, executor] of tiers) {
        const actual = summary((await observe(executor, request)).json);
        expect({ tier, text, ...actual }).toEqual({ tier, text, ...summary(json) });
      }
      answers += json;
    }
  }
  const marks = [
    "No score",
    "Cannot return null",
    "UNAUTHORIZED",
    "UNAUTHENTICATED",
    "1@example",
    " has ",
  ];
  expect(marks.filter((mark) => !answers.includes(mark))).toEqual([]);
}, 600_000);
