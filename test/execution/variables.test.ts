import { buildSchema, getVariableValues, parse } from "graphql";
import { variableCoercer } from "../../src/execution/variables";
import { Dice } from "./dice";

const schema = buildSchema(`
  enum Size { SMALL LARGE }
  input Either @oneOf { id: ID  page: Page }
  input Page { first: Int! = 10  after: String }
  input Filter { name: String!  size: Size = SMALL  ids: [[ID!]]  page: Page  either: Either  not: Filter }
  type Query { a: Int }`);
const definitions = parse("query ($filter: Filter, $filters: [Filter!]) { a }").definitions[0]
  .variableDefinitions;

/** Mostly valid values, with a wrong, missing or unknown one here and there. */
function filterOf(dice, depth = 2) {
  const mostly = (value) =>
    dice.chance(96) ? value : dice.pick([null, undefined, 1.5, "text", [], [null], {}, true]);
  const some = (object) =>
    mostly({
      ...Object.fromEntries(
        Object.entries(object)
          .filter(([name]) => dice.chance(name === "name" ? 97 : 50))
          .map(([name, value]) => [name, mostly(value)]),
      ),
      ...(dice.chance(2) && JSON.parse(`{ "${dice.pick(["nope", "__proto__", "toString"])}": 1 }`)),
    });
  const page = () => some({ first: dice.below(9), after: "cursor" });
  return some({
    not: depth > 0 ? filterOf(dice, depth - 1) : null,
    name: "name",
    size: "LARGE",
    ids: dice.pick([7, ["7"], [[7, "8"], null]]),
    page: page(),
    either: dice.pick([{ id: 1 }, { page: page() }, some({ id: 1, page: page() })]),
  });
}

test("variables are coerced as by graphql-js, and left to it if they are invalid", () => {
  const coerce = variableCoercer(schema, definitions);
  let valid = 0;
  for (let seed = 0; seed < 1000; seed++) {
    const dice = new Dice(`variables ${seed}`);
    const filters = dice.chance(80) ? dice.times(0, 2, () => filterOf(dice)) : filterOf(dice);
    const inputs = { filter: filterOf(dice), filters };
    const { coerced } = getVariableValues(schema, definitions, inputs);
    // As text, so that the order of the keys counts.
    expect([inputs, JSON.stringify(coerce(inputs))]).toEqual([inputs, JSON.stringify(coerced)]);
    if (coerced) valid++;
  }
  expect(valid).toBeGreaterThan(200);
  expect(valid).toBeLessThan(800);
});
