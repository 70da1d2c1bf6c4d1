// A valid subgraph from a seed, written twice: as subgraft prints one, and in another library's manner.
import { Kind, parse, print, visit } from "graphql";
import { Dice } from "../execution/dice";

const typeNames =
  `Product Order Object Date Promise Error Key Field Tag Ref Array class default type enum
  JSON QueryResolver ObjectType _private Map undefined Arg Root symbol queryType Infinity`.split(
    /\s+/,
  );
const memberNames =
  `title count name constructor toString valueOf then class new get set static async
  prototype length default this arguments _proto__ constructor_ event of delete NaN`.split(/\s+/);
const texts = [
  "Plain.",
  "",
  'Say "hi" \\ there',
  "*/ process.exit(1); /* `${x}` </script>",
  "two\n  lines\n",
  '"""',
  "\u2028\u202e\u0007\r\t😀",
  " '); throw 1; ('",
];
const federationNames = ["key", "tag", "shareable", "inaccessible", "external", "requires", "cost"];
const url = "https://specs.apollo.dev/federation/v2.9";

function plainSubgraph(dice: Dice) {
  const distinct = (from, least, most) => [
    ...new Set(dice.times(least, most, () => dice.pick(from))),
  ];
  const unused = [...typeNames];
  const take = (least, most) =>
    dice.times(least, most, () => unused.splice(dice.below(unused.length), 1)[0]);
  const [scalars, enums, inputs, interfaces, objects, unions] = [
    take(0, 1),
    take(1, 2),
    take(0, 2),
    take(0, 2),
    take(2, 4),
    take(0, 1),
  ];
  const maybe = (percent, make) => (dice.chance(percent) ? make() : "");
  const text = () => JSON.stringify(dice.pick(texts));
  const described = (what) => `${maybe(25, text)} ${what}`;
  const marks = () =>
    maybe(15, () => ` @tag(name: ${text()})`) + maybe(15, () => ` @note(text: ${text()})`);
  const deprecated = () => maybe(15, () => ` @deprecated${maybe(60, () => `(reason: ${text()})`)}`);
  const wrapped = (name, depth = dice.pick([0, 0, 0, 1, 1, 2, 3])) =>
    (depth === 0 ? name : `[${wrapped(name, depth - 1)}]`) + maybe(50, () => "!");
  const leaves = ["ID", "String", "Int", "Float", "Boolean", ...scalars, ...enums];
  const values = new Map(enums.map((name) => [name, distinct(memberNames, 1, 3)]));

  const literal = (type) => {
    if (!type.endsWith("!") && dice.chance(15)) return "null";
    const bare = type.replace(/!$/, "");
    if (bare.startsWith("[")) return `[${dice.times(0, 2, () => literal(bare.slice(1, -1)))}]`;
    if (values.has(bare)) return dice.pick(values.get(bare));
    const fixed = { ID: '"a1"', Int: "-7", Float: "2.5", Boolean: "false", String: text() };
    return scalars.includes(bare) ? `{ constructor: [1, ${text()}] }` : fixed[bare];
  };
  const inputValue = (name) => {
    const target = dice.pick([...leaves, ...inputs]);
    // An input type may hold itself only where it can be left out.
    const type = inputs.includes(target) ? wrapped(target).replace(/!$/, "") : wrapped(target);
    const initial = maybe(inputs.includes(target) ? 0 : 40, () => ` = ${literal(type)}`);
    return described(
      `${name}: ${type}${initial}${marks()}${type.endsWith("!") ? "" : deprecated()}`,
    );
  };
  const signature = (name) =>
    `${name}${maybe(35, () => `(${distinct(memberNames, 1, 3).map(inputValue).join(", ")})`)}: ` +
    wrapped(dice.pick([...leaves, ...objects, ...objects, ...interfaces, ...unions]));
  const field = (written) => described(written + marks());
  const ownFields = (taken = []) =>
    distinct(memberNames, 1, 4)
      .filter((name) => !taken.includes(name))
      .map(
        (name) =>
          field(signature(name)) +
          maybe(15, () => " @shareable") +
          maybe(10, () => " @cost(weight: 2)") +
          deprecated(),
      );

  // Each interface implements those before it.
  const shared = distinct(memberNames, 6, 6).slice(0, interfaces.length);
  const inherited = interfaces.map((_, index) => signature(shared[index] ?? `extra${index}`));
  const heritage = (count) =>
    count > 0 ? `implements ${interfaces.slice(0, count).join(" & ")}` : "";
  const object = (name) => {
    const count = dice.below(interfaces.length + 1);
    const keys = maybe(
      60,
      () =>
        `@key(fields: "id") ${maybe(40, () => `@key(fields: "id  code"${maybe(50, () => ", resolvable: false")})`)}`,
    );
    const required = maybe(
      keys ? 40 : 0,
      () => `far: Int @external, near: ${wrapped(dice.pick(objects))} @requires(fields: "far")`,
    );
    const fields = [
      "id: ID!",
      "code: Int",
      ...inherited.slice(0, count).map(field),
      ...ownFields(shared),
      required,
    ];
    return `type ${name} ${heritage(count)} ${keys}${marks()}${maybe(10, () => " @inaccessible")} { ${fields.join("\n")} }`;
  };
  const definitions = [
    "directive @note(text: String) on OBJECT | INTERFACE | UNION | ENUM | ENUM_VALUE | SCALAR | INPUT_OBJECT | INPUT_FIELD_DEFINITION | FIELD_DEFINITION | ARGUMENT_DEFINITION",
    ...scalars.map(
      (name) =>
        `scalar ${name}${marks()}${maybe(50, () => ' @specifiedBy(url: "https://example.com")')}`,
    ),
    ...enums.map(
      (name) =>
        `enum ${name}${marks()} { ${values
          .get(name)
          .map((it) => field(it) + deprecated())
          .join("\n")} }`,
    ),
    ...inputs.map(
      (name) =>
        `input ${name}${marks()} { ${distinct(memberNames, 1, 4).map(inputValue).join("\n")} }`,
    ),
    ...interfaces.map(
      (name, index) =>
        `interface ${name} ${heritage(index)}${marks()} { ${inherited
          .slice(0, index + 1)
          .map(field)
          .join("\n")} }`,
    ),
    ...unions.map((name) => `union ${name}${marks()} = ${distinct(objects, 1, 3).join(" | ")}`),
    ...objects.map(object),
    ...["Query", "Mutation", "Subscription"]
      .filter((name) => name === "Query" || dice.chance(40))
      .map((name) => `type ${name}${marks()} { ${ownFields().join("\n")} }`),
  ];
  return definitions
    .map((definition) => [dice.below(100), described(definition)])
    .sort(([a], [b]) => a - b)
    .map(([, definition]) => definition)
    .join("\n");
}

/** Renames federation's directives and the root types, and moves last fields into extensions. */
function disguise(sdl, dice: Dice) {
  const manners = federationNames.map((name) => [
    name,
    dice.pick([name, `federation__${name}`, `my_${name}`]),
  ]);
  const imports = manners
    .filter(([, as]) => !as.includes("__"))
    .map(([name, as]) => (name === as ? `"@${name}"` : `{ name: "@${name}", as: "@${as}" }`));
  const spelling = new Map(manners);
  const prefix = dice.pick(["", "Root"]);
  const roots = [];
  const extensions = [];
  const named = (node, value) => ({ ...node, name: { kind: Kind.NAME, value } });
  const document = visit(parse(sdl), {
    Directive: (node) => named(node, spelling.get(node.name.value) ?? node.name.value),
    ObjectTypeDefinition: {
      leave(written) {
        const name = written.name.value;
        const isRoot = /^(Query|Mutation|Subscription)$/.test(name);
        if (isRoot) roots.push(`${name.toLowerCase()}: ${prefix}${name}`);
        const node = isRoot ? named(written, prefix + name) : written;
        if (node.fields.length < 2 || dice.chance(50)) return node;
        extensions.push({
          kind: Kind.OBJECT_TYPE_EXTENSION,
          name: node.name,
          fields: node.fields.slice(-1),
        });
        return { ...node, fields: node.fields.slice(0, -1) };
      },
    },
  });
  const head = `schema @link(url: "${url}", import: [${imports}]) { ${roots} }`;
  return [head, ...extensions.map(print), print(document)].join("\n");
}

export function randomSubgraph(seed) {
  const dice = new Dice(`import ${seed}`);
  const plain = plainSubgraph(dice);
  return { plain, disguised: disguise(plain, dice) };
}
