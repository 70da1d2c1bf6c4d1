// Each generated subgraph is written twice, as SDL and as descriptors, so that neither verdict
// depends on the other's code.
import { buildSubgraph as apolloSubgraph } from "@apollo/federation-internals";
import fc from "fast-check";
import {
  describeInterface,
  describeObject,
  describeQuery,
  describeUnion,
  SubgraphBuildError,
} from "subgraft";
import { ID, Int } from "type-graphql";
import { build } from "../support/subgraphs";

/** A fixed set of types, which the generated directives are put on. */
const skeleton = {
  Query: { kind: "type", fields: { product: "Product", node: "Node", count: "Int" } },
  Node: { kind: "interface", fields: { id: "ID", maker: "Maker" } },
  Product: {
    kind: "type",
    implements: "Node",
    fields: {
      id: "ID",
      maker: "Maker",
      sku: "ID",
      weight: "Int",
      price: "Int",
      parts: "[Maker]",
      any: "Any",
      related: "Node",
    },
  },
  Maker: { kind: "type", fields: { id: "ID", name: "ID", best: "Product" } },
  Any: { kind: "union", members: ["Product", "Maker"], fields: {} },
};
const argumentsOf = {
  "Product.price": { unit: "Int" },
  "Product.parts": { first: "Int", of: "ID" },
};
const since = {
  "2.0": [
    "@key",
    "@extends",
    "@external",
    "@requires",
    "@provides",
    "@shareable",
    "@inaccessible",
    "@tag",
  ],
  2.3: ["@interfaceObject"],
  2.5: ["@authenticated"],
  2.8: ["@context", "@fromContext"],
  2.9: ["@cost", "@listSize"],
};

const fieldSet = fc
  .oneof(
    {
      weight: 6,
      arbitrary: fc.constantFrom(
        "id",
        "sku",
        "weight",
        "name",
        "id sku",
        "maker { id }",
        "maker { name }",
        "best { weight }",
        "parts { name }",
      ),
    },
    {
      weight: 2,
      arbitrary: fc.constantFrom(
        "price",
        "price(unit: 1)",
        'price(unit: "a")',
        "price(other: 1)",
        "... on Product { weight }",
        "... on Maker { name }",
        "any { ... on Maker { name } }",
        "related { id }",
        "related { maker { name } }",
        "__typename",
        "maker { __typename }",
        "{ id }",
        "... { id }",
      ),
    },
    {
      weight: 1,
      arbitrary: fc.constantFrom(
        "",
        "idd",
        "maker",
        "id { id }",
        "maker { nope }",
        "a: id",
        "id @skip(if: true)",
        "...F",
        "id {",
        "any { id }",
      ),
    },
  )
  .map((text) => JSON.stringify(text));

const at = (places, directive) =>
  fc.tuple(fc.constantFrom(...places), directive).map((pair) => [pair]);
const named = (name, argument) => argument.map((text) => `@${name}(${text})`);
const objectFields = Object.entries(skeleton).flatMap(([type, { kind, fields }]) =>
  kind === "type" ? Object.keys(fields).map((name) => `${type}.${name}`) : [],
);
const anywhere = [...Object.keys(skeleton), ...objectFields, "Product.parts.first"];
const external = (coordinate) => [coordinate, "@external"];

const edit = fc.oneof(
  {
    weight: 4,
    arbitrary: at(
      ["Product", "Maker"],
      fc
        .tuple(
          fieldSet.filter((text) => !text.startsWith('"... on')),
          fc.constantFrom("", "", ", resolvable: false"),
        )
        .map(([fields, rest]) => `@key(fields: ${fields}${rest})`),
    ),
  },
  {
    weight: 2,
    arbitrary: fc.constantFrom("", ", resolvable: false").map((rest) => [
      ["Node", '@key(fields: "id")'],
      ["Product", `@key(fields: "id"${rest})`],
    ]),
  },
  {
    weight: 4,
    arbitrary: fc
      .tuple(
        fc.constantFrom(
          "Product.weight",
          "Product.price",
          "Product.maker",
          "Product.any",
          "Product.related",
          "Maker.name",
          "Product.id",
          "Maker",
        ),
        fc.constantFrom("Product.sku", "Maker.best"),
        fieldSet,
      )
      .map(([source, field, fields]) => [
        external(source),
        [field, `@requires(fields: ${fields})`],
      ]),
  },
  {
    weight: 3,
    arbitrary: fc
      .tuple(
        fc.constantFrom("Product.weight", "Maker.name", "Product.maker", "Product.id"),
        fc.constantFrom(
          "Query.product",
          "Query.node",
          "Query.count",
          "Product.maker",
          "Product.any",
        ),
        fieldSet,
      )
      .map(([source, field, fields]) => [
        external(source),
        [field, `@provides(fields: ${fields})`],
      ]),
  },
  {
    weight: 3,
    arbitrary: fc.constantFrom(
      [external("Product.weight"), ["Product.sku", '@requires(fields: "weight")']],
      [external("Maker.name"), ["Product.maker", '@provides(fields: "name")']],
      [external("Product.id"), ["Product", "@extends"], ["Product", '@key(fields: "id")']],
    ),
  },
  {
    weight: 3,
    arbitrary: at(
      anywhere,
      fc.constantFrom(
        "@external",
        "@shareable",
        "@extends",
        "@interfaceObject",
        "@inaccessible",
        '@tag(name: "a")',
        "@cost(weight: 1)",
      ),
    ),
  },
  {
    weight: 1,
    arbitrary: at(
      anywhere.filter((it) => it !== "Node"),
      fc.constant("@authenticated"),
    ),
  },
  {
    weight: 2,
    arbitrary: at(
      ["Product.parts", "Product.maker", "Query.product", "Node.maker"],
      named(
        "listSize",
        fc.constantFrom(
          "assumedSize: 1",
          "assumedSize: -1",
          'slicingArguments: ["first"]',
          'slicingArguments: ["of"]',
          'sizedFields: ["parts"]',
          'sizedFields: ["id"]',
        ),
      ),
    ),
  },
  {
    weight: 3,
    arbitrary: fc
      .tuple(
        fc.constantFrom("Maker", "Product", "Node", "Any"),
        fc.constantFrom("c", "c", "c", "c_d"),
        fc.constantFrom(
          "$c { id }",
          "$c id",
          "$c { maker { name } }",
          "$c { parts { id } }",
          "$c { weight }",
          "$c { id sku }",
          "$d { id }",
          "id",
          "$c ... on Product { sku }",
          "$c ... on Product { id } ... on Maker { name }",
          "$c ... on Node { id }",
          "$c { a: id }",
        ),
      )
      .map(([type, name, text]) => [
        [type, `@context(name: "${name}")`],
        ["Product", '@key(fields: "id")'],
        ["Product.parts.of", `@fromContext(field: "${text}")`],
      ]),
  },
);

const subgraphs = fc.record({
  version: fc.constantFrom("2.9", "2.9", "2.9", "2.9", "2.5", "2.3", "2.0"),
  // One of each directive on an element, keys aside: a repeat is among the documented differences.
  edits: fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => [
      ...new Map(
        edits
          .flat()
          .map(([place, text]) => [
            place + text.replace(/(?<!^@key.*)\(.*|, resolvable: false|[{} ]/g, ""),
            [place, text],
          ]),
      ).values(),
    ]),
});

function asSdl(version, on) {
  const imports = Object.entries(since).flatMap(([first, names]) =>
    first <= version ? names : [],
  );
  const types = Object.entries(skeleton).map(([name, type]) => {
    if (type.kind === "union")
      return `union ${name} ${on(name).join(" ")} = ${type.members.join(" | ")}`;
    const fields = Object.entries(type.fields).map(([field, fieldType]) => {
      const args = Object.entries(argumentsOf[`${name}.${field}`] ?? {}).map(
        ([arg, argType]) => `${arg}: ${argType} ${on(`${name}.${field}.${arg}`).join(" ")}`,
      );
      return `${field}${args.length > 0 ? `(${args})` : ""}: ${fieldType} ${on(`${name}.${field}`).join(" ")}`;
    });
    return `${type.kind} ${name} ${type.implements ? `implements ${type.implements}` : ""} ${on(name).join(" ")} { ${fields.join("\n")} }`;
  });
  return [
    `extend schema @link(url: "https://specs.apollo.dev/federation/v${version}", import: ${JSON.stringify(imports)})`,
    ...types,
  ].join("\n");
}

function asDescriptors(on) {
  const types = { ID, Int };
  const typeOf = (name) => () => (name.startsWith("[") ? [types[name.slice(1, -1)]] : types[name]);
  return Object.entries(skeleton).map(([name, type]) => {
    const describeKind =
      name === "Query"
        ? () => describeQuery()
        : { type: describeObject, interface: describeInterface, union: describeUnion }[type.kind];
    const descriptor = (types[name] = describeKind(name));
    if (type.members) descriptor.members(() => type.members.map((member) => types[member]));
    if (type.implements) descriptor.implements(typeOf(type.implements));
    for (const text of on(name)) descriptor.directive(text);
    for (const [field, fieldType] of Object.entries(type.fields)) {
      const args = Object.entries(argumentsOf[`${name}.${field}`] ?? {}).map(([arg, argType]) => [
        arg,
        { type: typeOf(argType), directives: on(`${name}.${field}.${arg}`) },
      ]);
      descriptor.field(field, {
        type: typeOf(fieldType),
        directives: on(`${name}.${field}`),
        args: Object.fromEntries(args),
      });
    }
    return descriptor;
  });
}

function apolloFault(sdl) {
  try {
    apolloSubgraph("test", "", sdl).validate();
  } catch (error) {
    return error.message;
  }
}

test("buildSubgraph accepts and refuses what Apollo's subgraph validation does", async () => {
  const verdicts = { accepted: 0, refused: 0 };
  const property = fc.asyncProperty(subgraphs, async ({ version, edits }) => {
    const on = (coordinate) =>
      edits.filter(([place]) => place === coordinate).map(([, text]) => text);
    const theirs = apolloFault(asSdl(version, on));
    const ours = await build({
      types: asDescriptors(on),
      federation: version,
      nullableByDefault: true,
      access: "gateway",
    }).catch((error) => error);
    verdicts[theirs ? "refused" : "accepted"]++;
    if (theirs) expect([ours instanceof SubgraphBuildError, theirs]).toEqual([true, theirs]);
    else expect(ours instanceof Error ? ours.message : apolloFault(ours.sdl)).toBeUndefined();
  });
  const numRuns = Number(process.env.PROPERTY_RUNS ?? 600);
  await fc.assert(property, { seed: Number(process.env.PROPERTY_SEED ?? 20261218), numRuns });
  expect(Math.min(verdicts.accepted, verdicts.refused)).toBeGreaterThan(numRuns / 8);
}, 600_000);
