import {
  doTypesOverlap,
  getNamedType,
  isCompositeType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isRequiredArgument,
  isUnionType,
  type GraphQLSchema,
} from "graphql";
import type { Dice } from "./dice";

/** Members of Object.prototype, words of JavaScript, and identifiers of the generated code. */
export const hostileNames = (
  "__proto__ constructor toString hasOwnProperty valueOf then toJSON length class await eval " +
  "arguments undefined run source value path info pending result0 constant0 object error"
).split(" ");

export const hostileTexts = [
  '"); globalThis.injected = true; ("',
  "`${(globalThis.injected = true)}`",
  "'; globalThis.injected = true; //",
  "*/ \\ \n \u2028 \u2029 </script>",
  "__proto__",
  "",
];

const fieldsOf = (type) => Object.values(type.getFields?.() ?? {});

/** Writes a valid operation for any schema, and values for its variables. */
export class OperationWriter {
  private readonly variables = new Map();
  private readonly fragments = [];
  private readonly meanings = new Map();

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly dice: Dice,
    /** Makes values for custom scalars, by name. Such values always travel as variables. */
    private readonly scalars = {},
  ) {}

  write() {
    const kind = this.schema.getMutationType() && this.dice.chance(20) ? "mutation" : "query";
    const body = this.selectionSet(this.schema.getRootType(kind as never), 3);
    const declared = [...this.variables].map(
      ([name, { type, fallback }]) => `$${name}: ${type}${fallback ? ` = ${fallback}` : ""}`,
    );
    const head = declared.length > 0 ? `${kind} (${declared.join(", ")})` : kind;
    return [`${head} ${body}`, ...this.fragments.map(({ text }) => text)].join("\n");
  }

  /** Mostly sound values; now and then one is missing, null or of another type. */
  inputs() {
    const { dice } = this;
    return Object.fromEntries(
      [...this.variables].flatMap(([name, { type, fallback }]) => {
        if (dice.chance(isNonNullType(type) && !fallback ? 1 : 25)) return [];
        const wrong = dice.chance(3);
        return [
          [name, wrong ? dice.pick([null, undefined, "?", 1.5, {}, [[]]]) : this.input(type)],
        ];
      }),
    );
  }

  private selectionSet(type, depth) {
    return `{ ${this.dice.times(1, 4, () => this.selection(type, depth)).join(" ")} }`;
  }

  private selection(type, depth) {
    const { dice, schema } = this;
    if (depth < 0 || !dice.chance(isUnionType(type) ? 85 : 20)) return this.field(type, depth);

    const overlaps = (other) => isCompositeType(other) && doTypesOverlap(schema, type, other);
    const on = dice.pick(Object.values(schema.getTypeMap()).filter(overlaps));
    const inner = depth - (isUnionType(type) && on !== type ? 0 : 1);
    if (dice.chance(10)) return `...${this.condition()} ${this.selectionSet(type, depth - 1)}`;
    if (dice.chance(50)) return `... on ${on}${this.condition()} ${this.selectionSet(on, inner)}`;

    let fragment = this.fragments.find((known) => overlaps(known.on) && dice.chance(50));
    if (!fragment) {
      const body = this.selectionSet(on, inner);
      const name = this.unusedName((taken) => this.fragments.some((f) => f.name === taken));
      fragment = { name, on, text: `fragment ${name} on ${on} ${body}` };
      this.fragments.push(fragment);
    }
    return `...${fragment.name}${this.condition()}`;
  }

  private field(type, depth) {
    const { dice } = this;
    const fields = fieldsOf(type).filter(
      (field) => depth > 0 || !isCompositeType(getNamedType(field.type)),
    );
    if (fields.length === 0 || dice.chance(6)) return `${this.key("__typename", "")}: __typename`;

    const composite = fields.filter((field) => isCompositeType(getNamedType(field.type)));
    const field = dice.pick(composite.length > 0 && dice.chance(depth * 20) ? composite : fields);
    const args = field.args
      .filter((arg) => isRequiredArgument(arg) || dice.chance(40))
      .map((arg) => `${arg.name}: ${this.literal(arg.type, arg.defaultValue !== undefined)}`);
    const call = args.length > 0 ? `${field.name}(${args.join(", ")})` : field.name;
    const key = this.key(field.name, `${call}: ${field.type}`);
    const named = getNamedType(field.type);
    const below = isCompositeType(named) ? ` ${this.selectionSet(named, depth - 1)}` : "";
    return `${key === field.name ? "" : `${key}: `}${call}${this.condition()}${below}`;
  }

  /** Fields may share a key only if they mean the same. */
  private key(name, meaning) {
    const clashes = (key) => (this.meanings.get(key) ?? meaning) !== meaning;
    const key = this.dice.chance(30) || clashes(name) ? this.unusedName(clashes) : name;
    this.meanings.set(key, meaning);
    return key;
  }

  private unusedName(isTaken) {
    let name = this.dice.pick(hostileNames);
    while (isTaken(name)) name += this.dice.below(10);
    return name;
  }

  private condition() {
    return ["skip", "include"]
      .filter(() => this.dice.chance(8))
      .map((name) => {
        const [{ type }] = this.schema.getDirective(name).args;
        return ` @${name}(if: ${this.literal(type)})`;
      })
      .join("");
  }

  private literal(type, hasDefault = false, constant = false) {
    const { dice } = this;
    const custom = getNamedType(type).name in this.scalars;
    if (!constant && (custom || dice.chance(35))) return this.variable(type, hasDefault, custom);
    if (isNonNullType(type)) type = type.ofType;
    else if (dice.chance(10)) return "null";

    if (isListType(type)) {
      return `[${dice.times(0, 2, () => this.literal(type.ofType, false, constant))}]`;
    }
    if (isInputObjectType(type)) {
      const parts = this.someFields(type).map(
        (field) => `${field.name}: ${this.literal(field.type, false, constant)}`,
      );
      return `{ ${parts.join(", ")} }`;
    }
    return isEnumType(type) ? this.leaf(type) : JSON.stringify(this.leaf(type));
  }

  private variable(type, hasDefault, custom) {
    const fallback = !custom && this.dice.chance(30) ? this.literal(type, false, true) : undefined;
    // A default lets a nullable variable stand where null is not allowed, and then be sent as null.
    const loose = isNonNullType(type) && (fallback || hasDefault) && this.dice.chance(60);
    const name = this.unusedName((taken) => this.variables.has(taken));
    this.variables.set(name, { type: loose ? type.ofType : type, fallback });
    return `$${name}`;
  }

  private input(type) {
    const { dice } = this;
    if (isNonNullType(type)) type = type.ofType;
    else if (dice.chance(10)) return null;

    if (isListType(type)) {
      const item = () => this.input(type.ofType);
      return dice.chance(10) ? item() : dice.times(0, 4, item);
    }
    if (!isInputObjectType(type)) return this.leaf(type);
    return Object.fromEntries(this.someFields(type).map((f) => [f.name, this.input(f.type)]));
  }

  private someFields(type) {
    return fieldsOf(type).filter((field) => isNonNullType(field.type) || this.dice.chance(40));
  }

  private leaf(type) {
    const { dice } = this;
    if (type.name in this.scalars) return this.scalars[type.name](dice);
    if (isEnumType(type)) return dice.pick(type.getValues()).name;
    if (type.name === "Boolean") return dice.chance(50);
    if (type.name === "Int" || type.name === "Float") return dice.below(9) - 2;
    return type.name === "ID" ? dice.pick([1, "2", "3"]) : dice.pick(hostileTexts);
  }
}
