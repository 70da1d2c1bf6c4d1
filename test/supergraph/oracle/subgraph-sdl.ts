import { parseFieldSet } from "../../../src/model/field-sets";
import { Dice } from "../../execution/dice";
import { federated } from "../shop";
import { type Field, type Model, namedType } from "./model";

type Role = "owned" | "overridden" | "external";

export interface Spread {
  name: string;
  sdl: string;
  /** The resolvable keys of each entity. */
  keys: Map<string, string[]>;
  /** By coordinate. */
  roles: Map<string, Role>;
}

const keyFields = {
  id: ["id: ID!"],
  sku: ["sku: String!"],
  "code region { name }": ["code: Int!", "region: Region!"],
};

/** What one subgraph declares: its fields, and all that those need. */
export function spread({ seed, types, outsiders }: Model, subgraph: string): Spread {
  const dice = new Dice(`${seed} ${subgraph}`);
  const isOutsider = outsiders.includes(subgraph);
  const present = new Set<string>();
  const roles = new Map<string, Role>();
  const fieldOf = (type, name) => types[type].fields.find((field) => field.name === name);

  function include(name) {
    const type = types[name];
    if (!type || present.has(name)) return;
    present.add(name);
    if (name !== "Good" || !isOutsider) type.members?.forEach(include);
    if (type.kind !== "value") return;
    for (const field of type.fields)
      if (field.owners.includes(subgraph)) declare(name, field, "owned");
  }

  function declare(type, field: Field, role: Role) {
    if (!roles.has(`${type}.${field.name}`)) roles.set(`${type}.${field.name}`, role);
    include(type);
    include(namedType(field.type));
  }

  function declareExternals(type, { selections }) {
    for (const node of selections) {
      if (node.typeCondition) declareExternals(node.typeCondition.name.value, node.selectionSet);
      else {
        const field = fieldOf(type, node.name.value);
        declare(type, field, "external");
        if (node.selectionSet) declareExternals(namedType(field.type), node.selectionSet);
      }
    }
  }

  const owned = [];
  for (const { name, kind, fields, home } of Object.values(types)) {
    if (home === subgraph && (kind === "entity" || name === "Good")) include(name);
    for (const field of kind === "value" ? [] : fields) {
      if (field.override?.from === subgraph) declare(name, field, "overridden");
      if (!field.owners.includes(subgraph)) continue;
      declare(name, field, "owned");
      owned.push([name, field]);
    }
  }
  for (const [type, { requires, provides, fromContext, type: returned }] of owned) {
    if (requires) declareExternals(type, parseFieldSet(requires));
    if (provides) declareExternals(namedType(returned), parseFieldSet(provides));
    if (fromContext) declareExternals("Shop", parseFieldSet(fromContext));
  }
  if (dice.chance(40)) include("Node");

  function printField(type, field: Field, isAbstract) {
    const role = roles.get(`${type}.${field.name}`);
    const { requires, provides, override, fromContext } = field;
    const context = role === "owned" && fromContext && `$shop { ${fromContext} }`;
    const args = field.hasArgument ? "(n: Int = 0)" : "";
    const head = `${field.name}${context ? `(c: String @fromContext(field: "${context}"))` : args}`;
    if (isAbstract) return `${head}: ${field.type}`;
    if (role === "external") return `${head}: ${field.type} @external`;
    const label = override?.label ? `, label: "${override.label}"` : "";
    const directives = [
      (field.owners.length > 1 || field.isShareable) && "@shareable",
      requires && `@requires(fields: "${requires}")`,
      provides && role === "owned" && `@provides(fields: "${provides}")`,
      override && role === "owned" && `@override(from: "${override.from}"${label})`,
    ];
    return [`${head}: ${field.type}`, ...directives.filter(Boolean)].join(" ");
  }

  const keys = new Map<string, string[]>();
  const definitions = ["type Region @shareable { name: String! }"];
  for (const name of present) {
    const { kind, fields, members, home } = types[name];
    const isInterfaceObject = name === "Good" && isOutsider;
    const declared = fields.filter((field) => roles.has(`${name}.${field.name}`));
    const lines = declared.map((field) =>
      printField(name, field, kind === "interface" && !isInterfaceObject),
    );
    let head = `type ${name}`;
    if (kind === "union") {
      definitions.push(`union ${name} = ${members.join(" | ")}`);
      continue;
    } else if (kind === "interface") {
      lines.unshift("id: ID!");
      if (isInterfaceObject) head += ' @interfaceObject @key(fields: "id")';
      else
        head = `interface ${name}${name === "Good" && home === subgraph ? ' @key(fields: "id")' : ""}`;
      if (head.includes("@key")) keys.set(name, ["id"]);
    } else if (kind === "entity") {
      const interfaces = [...present].filter(
        (other) => types[other].kind === "interface" && types[other].members.includes(name),
      );
      const all = types[name].keys;
      const own = new Set(home === subgraph ? all : dice.times(1, 2, () => dice.pick(all)));
      if (interfaces.length > 0) own.add("id");
      if (interfaces.length > 0) head += ` implements ${interfaces.join(" & ")}`;
      // A key may be only a way out: where there is nothing to fetch, or another way in.
      const isIdle = home !== subgraph && declared.length === 0;
      const closed =
        home !== subgraph && (isIdle || own.size > 1) && dice.chance(40) && [...own][0];
      for (const key of own) {
        head += ` @key(fields: "${key}"${key === closed ? ", resolvable: false" : ""})`;
        lines.unshift(...keyFields[key]);
      }
      keys.set(
        name,
        [...own].filter((key) => key !== closed),
      );
      if (name === "Shop" && owned.some(([, field]) => field.fromContext)) {
        head += ' @context(name: "shop")';
      }
    }
    if (name === "Query" && lines.length === 0) lines.push(`unused_${subgraph}: Int @inaccessible`);
    if (lines.length > 0) definitions.push(`${head} {\n  ${lines.join("\n  ")}\n}`);
  }
  const more = ["interfaceObject", "context", "fromContext"];
  return { ...federated(subgraph, definitions.join("\n"), undefined, more), keys, roles };
}
