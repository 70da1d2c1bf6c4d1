// A random graph: types, fields, and which of two to five subgraphs serves each of them.
import { Dice } from "../../execution/dice";

export interface Field {
  name: string;
  /** As written in SDL. */
  type: string;
  owners: string[];
  hasArgument?: boolean;
  /** Its resolver throws for some objects. */
  isFragile?: boolean;
  isShareable?: boolean;
  requires?: string;
  /** In place of `requires`, for a shared field whose copies differ: by subgraph. */
  requiresIn?: Record<string, string | undefined>;
  provides?: string;
  override?: { from: string; label?: string };
  fromContext?: string;
}

export interface Type {
  name: string;
  kind: "entity" | "value" | "interface" | "union" | "root";
  fields: Field[];
  /** Of an entity: the subgraph that has all its keys. */
  home?: string;
  keys?: string[];
  /** Of an entity or Good: the subgraphs in which none of its keys is resolvable. */
  stubs?: string[];
  members?: string[];
  /** By subgraph: the members that it declares. */
  membersIn?: Record<string, string[]>;
}

export interface Model {
  seed: string;
  subgraphs: string[];
  /** The subgraphs that know Good only as an @interfaceObject. */
  outsiders: string[];
  types: Record<string, Type>;
}

export const namedType = (type) => type.replace(/\W/g, "");
export const isLeaf = (field) => ["String", "ID", "Int"].includes(namedType(field.type));

const entities = ["User", "Shop", "Post", "Pic", "Book", "Toy"];
const abstracts = {
  Good: ["Book", "Toy"],
  Feed: ["Post", "Pic"],
  Node: ["User", "Post", "Pic", "Shop"],
  Thing: ["User", "Post", "Book"],
};

export function randomModel(seed: string): Model {
  const dice = new Dice(seed);
  const subgraphs = dice.times(2, 5, (index) => "abcde"[index]);
  const goodsHome = dice.pick(subgraphs);
  const outsiders = subgraphs.filter((name) => name !== goodsHome && dice.chance(35));
  // With a context, more subgraphs or more ways between them can take Apollo's composer minutes.
  const hasContext = subgraphs.length <= 3 && dice.chance(50);
  const isSparse = hasContext && subgraphs.length === 3;
  const feedsHome = dice.pick(subgraphs);
  const types: Record<string, Type> = {};
  const add = (name, kind, more = {}) => (types[name] = { name, kind, fields: [], ...more });

  for (const name of entities) {
    const home = abstracts.Good.includes(name) ? goodsHome : dice.pick(subgraphs);
    const keys = ["id", ...["sku", "code region { name }"].filter(() => dice.chance(40))];
    const needed = [home, abstracts.Feed.includes(name) && feedsHome];
    const stubs = subgraphs.filter((one) => !needed.includes(one) && dice.chance(20));
    add(name, "entity", { home, keys, stubs });
  }
  for (const [name, members] of Object.entries(abstracts)) {
    // Copies of a field compose only if they have a member in common.
    const isUneven = name !== "Good" && dice.chance(50);
    const some = () => members.filter((_, index) => index === 0 || !isUneven || dice.chance(60));
    const membersIn = Object.fromEntries(subgraphs.map((subgraph) => [subgraph, some()]));
    add(name, name === "Thing" ? "union" : "interface", { members, membersIn, home: goodsHome });
  }
  types.Good.stubs = outsiders.filter(() => dice.chance(35));
  for (const name of ["Query", "Mutation"]) add(name, "root");
  add("Size", "value").fields.push(
    { name: "width", type: "String!", owners: subgraphs },
    { name: "note", type: "String", owners: subgraphs, isFragile: true, hasArgument: true },
    { name: "maker", type: "User", owners: subgraphs },
  );

  const canName = (subgraph, type) =>
    !outsiders.includes(subgraph) || !["Book", "Toy", "Thing"].includes(type);
  const servers = (type) =>
    (type === "Good" ? outsiders : subgraphs).filter(
      (name) => canName(name, type) && !types[type].stubs?.includes(name),
    );
  const wrap = (type) =>
    dice.pick(["T", "T", "T", "T!", "[T]", "[T!]", "[T!]!", "[[T]]"]).replace("T", type);
  const targetFor = (owners) =>
    dice.pick(
      [...entities, ...Object.keys(abstracts), "Good", "Size"].filter((type) =>
        owners.every((owner) => canName(owner, type)),
      ),
    );
  const others = (type, owners) => servers(type).filter((name) => !owners.includes(name));

  function addField(type, name, makeType) {
    const owners = [dice.pick(servers(type))];
    if (dice.chance(20) && others(type, owners).length > 0) {
      owners.push(dice.pick(others(type, owners)));
    }
    const field = {
      name,
      owners,
      type: makeType(owners),
      hasArgument: dice.chance(30),
      isFragile: dice.chance(20),
    };
    // Before an object's type is known, an @interfaceObject is asked for the fields of them all.
    if (type === "Good") field.type = field.type.replace(/!$/, "");
    types[type].fields.push(field);
    return field;
  }

  const holders = [...entities, ...(servers("Good").length > 0 ? ["Good"] : [])];
  for (const type of holders) {
    const prefix = type === "Good" ? "good" : "";
    dice.times(2, 3, (n) =>
      addField(type, `${prefix}text${n}`, () =>
        dice.pick(["String", "String", "String!", "[Int]"]),
      ),
    );
    dice.times(1, 3, (n) =>
      addField(type, `${prefix}link${n}`, (owners) => wrap(targetFor(owners))),
    );
    if (type !== "Good") {
      types[type].fields.push({ name: "version", type: "Int", owners: [dice.pick(servers(type))] });
    }
  }
  for (const [name, type] of dice.times(5, 7, (n) => [`get${n}`, "Query"])) {
    addField(type, name, (owners) => wrap(targetFor(owners)).replace(/!$/, ""));
  }
  addField("Query", "goods", () => "[Good]");
  addField("Query", "feed", () => "[Feed]");
  for (const type of entities.filter(
    (name) => servers(name).length > 1 && !isSparse && dice.chance(40),
  )) {
    const first = dice.pick(servers(type));
    const owners = [first, dice.pick(others(type, [first]))];
    const targets = ["Thing", "Node", "Feed"].filter((one) => owners.every((o) => canName(o, one)));
    types[type].fields.push({ name: "mixed", type: wrap(dice.pick(targets)), owners });
  }

  // The fields of interfaces start out beside them, and may be moved below.
  for (const [name, field] of Object.entries({ Good: "title", Feed: "at" })) {
    const owner = name === "Good" ? goodsHome : feedsHome;
    types[name].fields.push({ name: field, type: "String", owners: [owner] });
    const link = {
      name: `${field}Link`,
      type: wrap(targetFor([owner])),
      owners: [owner],
      isFragile: dice.chance(25),
    };
    types[name].fields.push(link);
    for (const member of abstracts[name]) {
      const type = dice.pick(["String", "String!"]);
      types[member].fields.push({ name: field, type, owners: [owner] }, { ...link });
    }
  }

  // A value whose fields are spread over the two subgraphs that share its parent field.
  for (const type of entities.filter((name) => servers(name).length > 1 && dice.chance(30))) {
    const first = dice.pick(servers(type));
    const owners = [first, dice.pick(others(type, [first]))];
    add(`${type}Part`, "value").fields.push(
      ...owners.map((owner) => ({
        name: `of_${owner}`,
        type: dice.pick(["String", "String!"]),
        owners: [owner],
        isFragile: dice.chance(40),
      })),
    );
    types[type].fields.push({ name: "part", type: wrap(`${type}Part`), owners });
  }

  for (const type of entities) {
    for (const field of types[type].fields) {
      const to = others(type, field.owners).filter((name) => canName(name, namedType(field.type)));
      if (field.owners.length > 1 || to.length === 0 || !dice.chance(12)) continue;
      field.override = { from: field.owners[0], label: dice.chance(30) ? "beta" : undefined };
      field.owners = [dice.pick(to)];
    }
  }

  /** A field that fails without taking its object along, in a subgraph that can name it. */
  const isRequirable = (field, subgraph) =>
    !(field.isFragile && field.type.includes("!")) &&
    !field.override &&
    field.name !== "part" &&
    field.name !== "version" &&
    canName(subgraph, namedType(field.type));
  const call = ({ name, hasArgument }) => (hasArgument ? `${name}(n: ${dice.below(3)})` : name);

  function requirement(type, subgraph) {
    const foreign = (name, test) =>
      types[name].fields.filter(
        (field) => !field.owners.includes(subgraph) && isRequirable(field, subgraph) && test(field),
      );
    const leafOf = (name) => {
      const leaves = foreign(name, isLeaf);
      return leaves.length > 0 ? call(dice.pick(leaves)) : undefined;
    };
    const links = types[type].fields.filter(
      (field) => !isLeaf(field) && isRequirable(field, subgraph) && !field.requires,
    );
    if (links.length === 0 || dice.chance(60)) return leafOf(type);
    const link = dice.pick(links);
    const { name, kind, membersIn } = types[namedType(link.type)];
    if (kind === "value") return undefined;
    const inner =
      kind === "entity" || (name === "Good" && outsiders.includes(subgraph))
        ? leafOf(name)
        : membersIn[subgraph]
            .map((member) => [member, dice.chance(70) && leafOf(member)])
            .flatMap(([member, leaf]) => (leaf ? `... on ${member} { ${leaf} }` : []))
            .join(" ");
    return inner ? `${call(link)} { ${inner} }` : undefined;
  }

  for (let round = 0; round < 3; round++) {
    for (const type of holders.filter(() => dice.chance(60))) {
      const owner = dice.pick(servers(type));
      const parts = dice.times(1, 2, () => requirement(type, owner)).filter(Boolean);
      const requires = parts
        .filter((part, index) => index === 0 || !part.startsWith(/\w+/.exec(parts[0])[0]))
        .join(" ");
      if (!requires) continue;
      const returns = dice.chance(75) ? "String" : targetFor([owner]);
      const name = `${type === "Good" ? "good" : ""}needs${round}`;
      const hasArgument = dice.chance(20);
      types[type].fields.push({ name, type: returns, owners: [owner], requires, hasArgument });
    }
  }

  /** A leaf that another subgraph can provide or require, and that never fails. */
  const isSimple = (field) =>
    isLeaf(field) && !(field.hasArgument || field.requires || field.override || field.fromContext);

  // Shared fields whose copies differ in what they require. Some copies are on stubs.
  for (const type of holders.filter(() => dice.chance(60))) {
    const { fields, stubs } = types[type];
    const prefix = type === "Good" ? "good" : "";
    const pair = [0, 1].map((n) => ({
      name: `${prefix}either${n}`,
      type: "String",
      owners: [dice.pick(servers(type))],
      requiresIn: {},
    }));
    for (const field of pair) {
      const more = [...others(type, field.owners), ...stubs.filter((one) => canName(one, type))];
      field.owners.push(...more.filter(() => dice.chance(50)));
    }
    const inputs = fields.filter(
      (one) => isSimple(one) && !one.isFragile && one.name !== "version",
    );
    for (const field of pair) {
      for (const [index, owner] of field.owners.entries()) {
        const options = [...inputs, ...(field === pair[1] ? [pair[0]] : [])].filter(
          (one) => !one.owners.includes(owner),
        );
        if (options.length > 0 && dice.chance(index > 0 ? 75 : 30))
          field.requiresIn[owner] = dice.pick(options).name;
      }
    }
    fields.push(...pair);
  }

  function provision(target: Type, subgraph, isNested = false) {
    const isForeign = (field) => !field.owners.includes(subgraph) && !field.requiresIn;
    if (target?.kind === "entity") {
      const options = target.fields.filter((one) => isSimple(one) && isForeign(one));
      if (options.length === 0) return undefined;
      const chosen = dice.pick(options);
      chosen.isShareable = true;
      return chosen.name;
    }
    if (!target?.members || (target.name === "Good" && outsiders.includes(subgraph)))
      return undefined;
    const members = target.membersIn[subgraph].map((name) => types[name]);
    if (target.name === "Feed" && dice.chance(70)) {
      // The composer takes an interface's leaf only below another provided field.
      const { name, type } = dice.pick(target.fields.filter((one) => isNested || !isLeaf(one)));
      const copies = members.map(({ fields }) => fields.find((one) => one.name === name));
      const below = types[namedType(type)];
      const isUsable = copies.every((one) => isForeign(one) && !one.override);
      if (!isUsable || !canName(subgraph, namedType(type))) return undefined;
      const inner = below && provision(below, subgraph, true);
      if (below && !inner) return undefined;
      for (const copy of copies) copy.isShareable = true;
      return inner ? `${name} { ${inner} }` : name;
    }
    const parts = members.flatMap((member) => {
      const inner = dice.chance(70) && provision(member, subgraph);
      return inner ? `... on ${member.name} { ${inner} }` : [];
    });
    return parts.join(" ") || undefined;
  }

  for (const { fields } of [...entities, "Query"].map((name) => types[name])) {
    for (const field of fields.filter(({ owners }) => owners.length === 1 && dice.chance(40))) {
      if (isSparse || /Link$/.test(field.name)) continue;
      field.provides = provision(types[namedType(field.type)], field.owners[0]);
    }
  }

  if (hasContext) {
    const [owner, pricer] = [dice.pick(servers("Shop")), dice.pick(subgraphs)];
    const currency = { name: "currency", type: "String", owners: [dice.pick(servers("Shop"))] };
    types.Shop.fields.push(currency, { name: "slots", type: wrap("Slot"), owners: [owner] });
    types.Query.fields.push({ name: "shops", type: "[Shop]", owners: [owner] });
    add("Slot", "entity", { home: owner, keys: ["id"] }).fields.push(
      { name: "price", type: "String", owners: [pricer], fromContext: "currency" },
      { name: "label", type: "String", owners: [dice.pick(subgraphs)] },
    );
  }

  for (const owner of subgraphs) {
    add(`Payload_${owner}`, "value").fields.push(
      { name: "query", type: "Query", owners: [owner] },
      { name: "item", type: wrap(targetFor([owner])), owners: [owner] },
    );
    types.Mutation.fields.push({
      name: `change_${owner}`,
      type: `Payload_${owner}${dice.pick(["", "!"])}`,
      owners: [owner],
      hasArgument: true,
      isFragile: dice.chance(30),
    });
  }
  return { seed, subgraphs, outsiders, types };
}
