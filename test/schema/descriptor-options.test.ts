import * as S from "subgraft";
import { Int } from "type-graphql";
import { build } from "../support/subgraphs";

const type = () => Int;
const object = () => S.describeObject("A");

test.each([
  "inaccessible",
  "shareable",
  "authenticated",
  "external",
  "omittable",
  "listSize",
  "cacheControl",
  "authorized",
  "nullable",
  "middleware",
  "directives",
  "property",
  "fromContext",
])("%s refuses null and 0", (name) => {
  for (const value of [null, 0]) {
    expect(() => object().field("x", { type, [name]: value })).toThrow(
      new RegExp(`^The option "${name}" of the field "x" must be .*, but got ${value}\\.$`),
    );
  }
});

test.each([
  () => object().field("x", { shareable: "false" }),
  () => object().field("x", { cacheControl: 60 }),
  () => object().field("x", { args: { a: { type, inaccessible: "" } } }),
  () => object().resolveReference(() => null, { authorized: null }),
  () => object().shareable(false),
  () => object().inaccessible(undefined),
  () => object().authenticated(false),
  () => object().interfaceObject(false),
  () => object().external(false),
  () => object().key("id", false),
  () => object().extends({ keyword: "no" }),
  () => S.describeInput("A").oneOf(false),
  () => S.describeEnum("A").value("B", { inaccessible: null }),
  () => S.describeDirective("a", { locations: ["OBJECT"], repeatable: "no" }),
])("case %# would do the opposite of what it says, and is refused", (declare) => {
  expect(declare).toThrow(/must be|takes no argument/);
});

test("false and undefined leave a directive off", async () => {
  const off = { shareable: false, inaccessible: undefined, external: false, authorized: false };
  expect((await build({ types: [object().field("x", { type, ...off })] })).sdl).toContain(
    "  x: Int!\n",
  );
});
