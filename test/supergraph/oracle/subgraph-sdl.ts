import { parseFieldSet } from "../../../src/model/field-sets";
import { Dice } from "../../execution/dice";
import { toSource } from "./cases";
import { type Field, type Model, namedType } from "./model";

type Role = "owned" | "overridden" | "external";

const keyFields = {
  id: ["id: ID!"],
  sku: ["sku: String!"],
  "code region { name }": ["code: Int!", "region: Region!"],
};

/** What one subgraph declares: its fields, and all that those need. */
export function spread({ seed, types, outsiders }: Model, subgraph: string) {
  const dice = new Dice(`${seed} ${subgraph}`);
  const isOutsider = outsiders.includes(subgraph);
  const present = new Set<string>();
  const roles = new Map<string, Role>();
  const fieldOf = (type, name) => types[type].fields.find((field) => field.name === name);

  function include(name) {
    const type = types[name];
    if (!type || present.has(name)) return;
    present.add(name);
    if (name !== "Good" || !isOutsider) type.membersIn?.[subgraph].forEach(include);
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
        const isInterface = types[type].kind === "interface" && !(type === "Good" && isOutsider);
        for (const member of isInterface ? types[type].membersIn[subgraph] : [])
          declareExternals(member, { selections: [node] });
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
  const requiresOf = ({ requires, requiresIn }: Field) => requires ?? requiresIn?.[subgraph];
  for (const [type, field] of owned) {
    const [requires, { provides, fromContext, type: returned }] = [requiresOf(field), field];
    if (requires) declareExternals(type, parseFieldSet(requires));
    if (provides) declareExternals(namedType(returned), parseFieldSet(provides));
    if (fromContext) declareExternals("Shop", parseFieldSet(fromContext));
  }
  if (dice.chance(40)) include("Node");

  function printField(type, field: Field, isAbstract) {
    const role = roles.get(`${type}.${field.name}`);
    const [requires, { provides, override, fromContext }] = [requiresOf(field), field];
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
    return [
      `${field.isFragile ? '"fails" ' : ""}${head}: ${field.type}`,
      ...directives.filter(Boolean),
    ].join(" ");
  }

  const definitions = ["type Region @shareable { name: String! }"];
  for (const name of present) {
    const { kind, fields, membersIn, home, stubs } = types[name];
    const isStub = stubs?.includes(subgraph);
    const isInterfaceObject = name === "Good" && isOutsider;
    const declared = fields.filter((field) => roles.has(`${name}.${field.name}`));
    const lines = declared.map((field) =>
      printField(name, field, kind === "interface" && !isInterfaceObject),
    );
    let head = `type ${name}`;
    if (kind === "union") {
      definitions.push(`union ${name} = ${membersIn[subgraph].join(" | ")}`);
      continue;
    } else if (kind === "interface") {
      lines.unshift("id: ID!");
      if (isInterfaceObject)
        head += ` @interfaceObject @key(fields: "id"${isStub ? ", resolvable: false" : ""})`;
      else
        head = `interface ${name}${name === "Good" && home === subgraph ? ' @key(fields: "id")' : ""}`;
    } else if (kind === "entity") {
      const interfaces = [...present].filter(
        (other) =>
          types[other].kind === "interface" && types[other].membersIn[subgraph].includes(name),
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
        head += ` @key(fields: "${key}"${key === closed || isStub ? ", resolvable: false" : ""})`;
        lines.unshift(...keyFields[key]);
      }
      if (name === "Shop" && owned.some(([, field]) => field.fromContext)) {
        head += ' @context(name: "shop")';
      }
    }
    if (name === "Query" && lines.length === 0) lines.push(`unused_${subgraph}: Int @inaccessible`);
    if (lines.length > 0) definitions.push(`${head} {\n  ${lines.join("\n  ")}\n}`);
  }
  return toSource(subgraph, definitions.join("\n"));
}
