// Random type-graphql programs. Whatever docs/reference/from-type-graphql.md lists as a difference is left out
// here, at the places marked "Listed".
import { GraphQLScalarType } from "graphql";
import * as T from "type-graphql";
import { Dice } from "../../execution/dice";

const kindChoices = [
  ...Array(4).fill(["object"]),
  ...Array(3).fill(["interface"]),
  [],
  ["input"],
  ["input"],
  ["args"],
  ["object", "input"],
  ["object", "interface"],
  ["object", "args"],
  ["input", "args"],
];
const stored = ["text", "word", "list", "money", "colour"];

/** A value as text, with the class of every object in it. */
function show(value) {
  if (Array.isArray(value)) return `[${value.map(show)}]`;
  if (typeof value !== "object" || value === null) return String(value);
  const entries = Object.keys(value)
    .sort()
    .map((key) => `${key}:${show(value[key])}`);
  return `${value.constructor?.name}{${entries}}`;
}

function defineClass(name, Base, body = "") {
  return new Function("Base", `return class ${name} ${Base ? "extends Base" : ""} {${body}}`)(Base);
}

export class Program {
  /** The kinds of declaration that it has, so that a run can show that it tried them all. */
  readonly features = new Set<string>();
  readonly options;
  private readonly dice;
  private readonly classes = [];
  private readonly resolvers = [];
  private readonly rows = new WeakSet();
  private readonly types;
  private readonly usesSimple;
  private counter = 0;

  constructor(seed) {
    const dice = (this.dice = new Dice(`program ${seed}`));
    const Money = defineClass("Money", undefined, 'currency = "EUR";');
    const Colour = { Red: 1, Green: "green" };
    T.registerEnumType(Colour, { name: "Colour" });
    this.types = { list: [String], money: Money, colour: Colour };
    this.usesSimple = dice.chance(20);
    dice.times(3, 7, () => this.addClass());
    this.addRoots();

    const parse = (cents) => (cents % 2 ? { cents } : Object.assign(new Money(), { cents }));
    const scalar = new GraphQLScalarType({ name: "Money", serialize: show, parseValue: parse });
    this.options = {
      resolvers: this.shuffle(this.resolvers),
      scalarsMap: [{ type: Money, scalar }],
      validate: false,
      authChecker: ({ context }, roles) =>
        context.role !== undefined && roles.every((role) => role === context.role),
      authMode: dice.pick(["error", "null"]),
      globalMiddlewares: dice.times(0, 1, () => this.middleware()),
      nullableByDefault: dice.chance(30),
      disableInferringDefaultValues: dice.chance(20),
      ...(dice.chance(20) && { container: { get: async (Class) => new Class() } }),
    };
  }

  private uses(feature, percent) {
    const isUsed = this.dice.chance(percent);
    if (isUsed) this.features.add(feature);
    return isUsed;
  }

  private unique(prefix) {
    return `${prefix}${++this.counter}`;
  }

  private shuffle(items) {
    const ranked = items.map((item) => [this.dice.below(1000), item]);
    return ranked.sort(([a], [b]) => a - b).map(([, item]) => item);
  }

  private withKind(...kinds) {
    return this.classes.filter((it) => kinds.some((kind) => it.kinds.includes(kind)));
  }

  private typeOf(property) {
    return this.types[property] ?? String;
  }

  private documentation(mayDeprecate = true) {
    return {
      description: this.dice.chance(40) ? this.unique("About ") : undefined,
      deprecationReason: mayDeprecate && this.dice.chance(15) ? this.unique("Old ") : undefined,
    };
  }

  private middleware() {
    const label = this.unique("via");
    const replacesRoot = this.uses("middleware that replaces the root", 20);
    return async (data, next) => {
      if (replacesRoot) data.root = { ...data.root, mark: label };
      const value = await next();
      const isText = String(data.info.returnType).startsWith("String");
      return isText && typeof value === "string" ? `${label}(${value})` : undefined;
    };
  }

  /** `@Authorized` and `@UseMiddleware`, for a class or a member. */
  private guards(percent, mayAuthorize = true) {
    const roles = mayAuthorize && this.uses("@Authorized", percent);
    const middleware = this.uses("middleware", percent);
    const decorators = [
      ...(roles ? [T.Authorized(this.dice.pick([[], ["a"], ["b"]]))] : []),
      ...(middleware ? this.dice.times(1, 2, () => T.UseMiddleware(this.middleware())) : []),
    ];
    return { any: roles || middleware, middleware, decorators };
  }

  private extensions() {
    const make = () => T.Extensions({ [this.dice.pick(["x", "y"])]: this.unique("value") });
    return this.uses("extensions", 15) ? this.dice.times(1, 2, make) : [];
  }

  private decorate(target, property, decorators) {
    const descriptor = Object.getOwnPropertyDescriptor(target, property);
    for (const decorator of this.shuffle(decorators)) decorator(target, property, descriptor);
  }

  /** Shows what a resolver was given, and then changes whatever is a copy of its own. */
  private answer(label, values) {
    const text = `${label}(${values.map(show)})`;
    for (const value of values) {
      if (Array.isArray(value)) value.push("changed");
      else if (value?.mark && value.constructor !== Object && !this.rows.has(value))
        value.mark += " changed";
    }
    return text;
  }

  private argument() {
    const { dice } = this;
    const [input] = this.shuffle(this.withKind("input"));
    if (input && this.uses("input argument", 40)) {
      const type = dice.pick([input.Class, [input.Class]]);
      return T.Arg(this.unique("arg"), () => type, { nullable: true });
    }
    const property = dice.pick(stored);
    const defaults = { text: "default", list: ["default"], colour: 1 };
    const defaultValue = this.uses("argument default", 40) ? defaults[property] : undefined;
    const options = { nullable: true, defaultValue, ...this.documentation() };
    return T.Arg(this.unique("arg"), () => this.typeOf(property), options);
  }

  /** Gives a method parameters, and returns the function that declares them. */
  private parameters(rootClass, mayHaveArguments) {
    const { dice } = this;
    const parameters = [];
    if (rootClass && dice.chance(80)) {
      const isTyped = this.uses("typed @Root", 70);
      parameters.push([T.Root(), isTyped ? rootClass : Object]);
    }
    if (rootClass && dice.chance(15)) parameters.push([T.Root("text"), String]);
    if (dice.chance(15)) parameters.push([T.Ctx("role"), String]);
    const [args] = this.shuffle(this.withKind("args"));
    if (mayHaveArguments && args && this.uses("@Args", 40))
      parameters.push([T.Args(() => args.Class), Object]);
    if (mayHaveArguments) dice.times(0, 2, () => parameters.push([this.argument(), Object]));
    const ordered = this.shuffle(parameters);
    // A composite decorator on the method cannot know which indexes are free.
    const composite = mayHaveArguments && this.uses("composite @Arg", 10) && this.argument();
    return (prototype, name) => {
      const types = ordered.map(([, type]) => type);
      Reflect.defineMetadata("design:paramtypes", types, prototype, name);
      for (const index of [...ordered.keys()].reverse()) ordered[index][0](prototype, name, index);
      if (composite) composite(prototype, name, 0);
    };
  }

  private addClass() {
    const { dice } = this;
    const name = this.unique("Class");
    const kinds = this.classes.length === 0 ? ["object"] : dice.pick(kindChoices);
    const base = dice.chance(60) ? dice.pick([undefined, ...this.classes]) : undefined;
    const isInput = kinds.includes("input") || kinds.includes("args");
    const isOutput = kinds.includes("object") || kinds.includes("interface");
    if (base) this.features.add(`${kinds[0] ?? "plain"} extends ${base.kinds[0] ?? "plain"}`);
    if (kinds.length > 1) this.features.add(kinds.join(" and "));

    const others = isInput ? (isOutput ? [] : ["nested"]) : ["getter", "method", "link"];
    const properties = this.shuffle([...stored, ...others]).slice(0, 1 + dice.below(4));
    const initializers = { text: `"initial ${name}"`, list: `["initial"]`, colour: "1" };
    const body = properties
      .filter((property) => stored.includes(property) && dice.chance(50))
      .map((it) =>
        initializers[it] && dice.chance(50) ? `${it} = ${initializers[it]};` : `${it};`,
      );
    const Class = defineClass(name, base?.Class, body.join(" "));

    const inherited = base?.family ?? [];
    // Listed: naming an interface again keeps the guards and resolvers that the base class added.
    const mayRepeat = inherited.every((it) => !it.hasGuards && !it.hasResolvers);
    const isAllowed = (it) => mayRepeat || !inherited.includes(it);
    const chosen = this.withKind("interface").filter(() => isOutput && dice.chance(40));
    const interfaces = [...new Set(chosen.flatMap((it) => [it, ...it.interfaces]))].filter(
      isAllowed,
    );
    const entry = {
      Class,
      kinds,
      base,
      interfaces,
      fields: new Map(),
      guards: this.guards(8, !this.usesSimple),
    };
    entry.family = [...new Set([entry, ...inherited, ...interfaces.flatMap((it) => it.family)])];
    for (const property of properties) this.addField(entry, property);
    entry.hasGuards = [entry, ...entry.fields.values()].some((it) => it.guards.any);

    for (const decorator of [...entry.guards.decorators, ...this.extensions()]) decorator(Class);
    const options = {
      description: this.documentation().description,
      implements: this.shuffle(interfaces.map((it) => it.Class)),
    };
    if (interfaces.length > 0) this.features.add(`${kinds[0]} implements`);
    const simpleResolvers = this.usesSimple && this.uses("simpleResolvers", 50);
    entry.hasResolveType = dice.chance(50);
    const decorators = {
      object: T.ObjectType({ ...options, simpleResolvers }),
      interface: T.InterfaceType(`${name}Interface`, {
        ...options,
        autoRegisterImplementations: dice.chance(85),
        resolveType: entry.hasResolveType ? (row) => row.kind : undefined,
      }),
      input: T.InputType(`${name}Input`),
      args: T.ArgsType(),
    };
    for (const kind of this.shuffle(kinds)) decorators[kind](Class);
    this.classes.push(entry);
    if (isOutput && dice.chance(55)) this.addFieldResolvers(entry);
  }

  /** Listed: type-graphql converts an `@ArgsType`'s field by the type that its base class gives it. */
  private nestedTypeOf(entry) {
    const picked = this.dice.pick(this.withKind("input"))?.Class ?? String;
    if (!entry.kinds.includes("args")) return picked;
    const base = this.classes.find(
      (it) => it.nestedType && entry.Class.prototype instanceof it.Class,
    );
    return (entry.nestedType = base?.nestedType ?? picked);
  }

  private addField(entry, property) {
    const { dice } = this;
    const { kinds, Class } = entry;
    const { prototype } = Class;
    const isOutputOnly = !kinds.includes("input") && !kinds.includes("args");
    const type =
      property === "link"
        ? (this.classes[0]?.Class ?? Class)
        : property === "nested"
          ? this.nestedTypeOf(entry)
          : this.typeOf(property);
    const answer = (values) => this.answer(`${Class.name}.${property}`, values);
    const isComputed = property === "method" || (property === "getter" && dice.chance(80));
    if (property === "method") {
      prototype.method = function (...values) {
        return answer([this, ...values]);
      };
      this.parameters(Class, !kinds.includes("interface"))(prototype, property);
    } else if (isComputed) {
      const get = function () {
        return answer([this]);
      };
      Object.defineProperty(prototype, property, { get, configurable: true });
    } else if (kinds.join() === "object" && this.uses("@Arg on a property", 8)) {
      this.argument()(prototype, property, 0);
    }

    // Listed: a simple field is guarded and renamed, and an argument is delivered under its property.
    const simple =
      !this.usesSimple && !entry.guards.any && this.uses("simple", 10) ? true : undefined;
    const mayRename = !this.usesSimple && !simple && !kinds.includes("args");
    const names =
      mayRename && this.uses("other names", 25)
        ? dice.pick([[`${property}Also`], [property, `${property}Also`]])
        : [property];
    const guards = this.guards(15, !this.usesSimple && !simple);
    const hasDefault = property === "word" && !isOutputOnly && this.uses("defaultValue", 40);
    const fields = names.map((name) =>
      T.Field(() => type, {
        name,
        simple,
        nullable:
          property === "text" && !kinds.includes("interface")
            ? dice.pick([true, true, false, undefined])
            : true,
        defaultValue: hasDefault ? "default" : undefined,
        // Listed: complexity stays beside a field resolver, and an inherited input field stays deprecated.
        complexity: isComputed ? dice.pick([undefined, 2]) : undefined,
        ...this.documentation(isOutputOnly),
      }),
    );
    const extensions = isOutputOnly ? this.extensions() : [];
    this.decorate(prototype, property, [...fields, ...guards.decorators, ...extensions]);
    entry.fields.set(property, { names, guards, isComputed });
  }

  /** Whether a field resolver for the property stays clear of the listed differences. */
  private mayResolve(entry, property) {
    const own = entry.fields.get(property);
    const isRenamed = (it) => it.fields.get(property)?.names.some((name) => name !== property);
    if (entry.family.some((it) => it !== entry && isRenamed(it))) return false;
    if (own?.names.includes(property))
      return !own.isComputed && !own.guards.middleware && !entry.guards.middleware;
    if (entry.kinds.includes("input") || entry.kinds.includes("args")) return false;
    return entry.family.every((relative) => {
      const field = relative.fields.get(property);
      const isGuarded = field && (field.guards.any || relative.guards.any);
      return !isGuarded && !own?.isComputed && !relative.guardedByResolver?.has(property);
    });
  }

  private addFieldResolvers(entry) {
    const { dice } = this;
    const properties = ["text", "word", "getter", "extra"].filter(
      (property) => dice.chance(50) && this.mayResolve(entry, property),
    );
    entry.hasResolvers = true;
    entry.guardedByResolver = new Set();
    const declarations = new Map();
    const declare = (Class, property, isFirst) => {
      const isOwn = entry.fields.get(property)?.names.includes(property);
      const isInherited = entry.family.some((it) => it.fields.has(property));
      this.features.add(
        `resolver for ${isOwn ? "an own" : isInherited ? "an inherited" : "a new"} field`,
      );
      // Listed: the arguments and guards of a second declaration count too.
      if (isFirst)
        declarations.set(
          property,
          this.parameters(entry.Class, !isOwn && !entry.kinds.includes("interface")),
        );
      declarations.get(property)(Class.prototype, property);
      const guards = this.guards(isFirst ? 20 : 0);
      if (guards.any) entry.guardedByResolver.add(property);
      const options = { nullable: dice.chance(90), ...this.documentation() };
      const decorators = [T.FieldResolver(() => String, options), ...guards.decorators];
      // Listed: an interface's field has its resolver's extensions too.
      const mayExtend =
        isFirst && !(entry.kinds.includes("interface") && entry.fields.has(property));
      const extensions = mayExtend ? this.extensions() : [];
      this.addMethod(Class, property);
      this.decorate(Class.prototype, property, [...decorators, ...extensions]);
    };
    const addResolver = (isFirst) => {
      const Class = defineClass(this.unique("Resolver"));
      for (const property of properties) declare(Class, property, isFirst);
      const guards = this.guards(isFirst ? 10 : 0);
      for (const decorator of guards.decorators) decorator(Class);
      if (guards.any) for (const property of properties) entry.guardedByResolver.add(property);
      T.Resolver(() => entry.Class)(Class);
      return Class;
    };
    this.listWithHeirs(addResolver(true), entry.Class, (Heir) => {
      for (const property of properties) {
        if (this.uses("field resolver declared again", 25)) declare(Heir, property, false);
        else if (dice.chance(25)) this.addMethod(Heir, property);
      }
    });
    if (this.uses("duplicate field resolver", 15)) this.resolvers.push(addResolver(false));
  }

  private addMethod(Class, name) {
    const answer = (self, values) =>
      this.answer(`${Class.name}.${name} on ${self.constructor.name}`, values);
    Class.prototype[name] = function (...values) {
      return answer(this, values);
    };
  }

  private listWithHeirs(Class, type, fill) {
    if (!this.uses("resolver inheritance", 30)) return void this.resolvers.push(Class);
    if (this.dice.chance(30)) this.resolvers.push(Class);
    const Heir = defineClass(this.unique("Heir"), Class);
    fill(Heir);
    T.Resolver(type && (() => type))(Heir);
    this.listWithHeirs(Heir, type, fill);
    if (!this.uses("two heirs", 20)) return;
    const Sibling = defineClass(this.unique("Sibling"), Class);
    T.Resolver(type && (() => type))(Sibling);
    this.resolvers.push(Sibling);
  }

  /** A function that makes a row for the class: plain, an instance, or an instance of a subclass. */
  private row({ Class }, mustBeInstance) {
    const { dice } = this;
    const form = dice.pick(
      mustBeInstance ? ["instance", "subclass"] : ["plain", "plain", "instance", "subclass"],
    );
    this.features.add(`${form} row`);
    const Row = { plain: Object, instance: Class, subclass: defineClass("Row", Class) }[form];
    const optional = { word: "word", list: ["item"], money: { cents: 5 }, colour: "green" };
    const values = Object.entries(optional).filter(() => dice.chance(70));
    const make = (row, more) => {
      this.rows.add(row);
      return Object.assign(row, { kind: Class.name, mark: "mark", text: "text" }, more);
    };
    return () =>
      make(new Row(), { ...Object.fromEntries(structuredClone(values)), link: make({}) });
  }

  private addRoots() {
    const { dice } = this;
    const objects = this.withKind("object");
    const Root = defineClass("Root");
    const addQuery = (type, entries, mustBeInstance) => {
      const name = this.unique("rows");
      const rows = entries.map((entry) => this.row(entry, mustBeInstance));
      Root.prototype[name] = () => rows.map((make) => make());
      this.decorate(Root.prototype, name, [T.Query(() => [type], { nullable: "itemsAndList" })]);
    };
    // Listed: an instance of a subclass has the subclass's name.
    const withoutSubclasses = (entries) =>
      entries.filter(({ Class }) => !entries.some((it) => Class.prototype instanceof it.Class));

    const reached = objects.filter((_, index) => index === 0 || dice.chance(85));
    for (const entry of reached) addQuery(entry.Class, [entry, entry]);
    for (const entry of this.withKind("interface")) {
      if (entry.kinds.includes("object") || dice.chance(15)) continue;
      const implementers = reached.filter((it) => it.interfaces.includes(entry));
      const candidates = objects.filter((it) => it.interfaces.includes(entry));
      const oldest = withoutSubclasses(candidates).filter((it) => implementers.includes(it));
      addQuery(entry.Class, entry.hasResolveType ? implementers : oldest, !entry.hasResolveType);
    }
    if (this.uses("union", 40)) {
      const members = withoutSubclasses(objects);
      const types = () => members.map((it) => it.Class);
      addQuery(T.createUnionType({ name: "Union", types }), members, true);
    }
    T.Resolver()(Root);
    this.resolvers.push(Root);

    const names = ["first", "second", "third"];
    const declare = (Class, name, guardPercent) => {
      this.addMethod(Class, name);
      this.parameters(undefined, true)(Class.prototype, name);
      const operation = name === "third" ? T.Mutation : T.Query;
      const options = {
        nullable: true,
        complexity: dice.pick([undefined, 3]),
        ...this.documentation(),
      };
      const decorators = [...this.guards(guardPercent).decorators, ...this.extensions()];
      this.decorate(Class.prototype, name, [operation(() => String, options), ...decorators]);
    };
    // Listed: two declarations with different guards are refused.
    const hasDuplicate = this.uses("duplicate query", 20);
    const guardPercent = hasDuplicate ? 0 : 20;
    for (const declared of hasDuplicate ? [names, ["first"]] : [names]) {
      const Class = defineClass(this.unique("Resolver"));
      for (const name of declared) declare(Class, name, guardPercent);
      for (const decorator of this.guards(guardPercent / 2).decorators) decorator(Class);
      T.Resolver()(Class);
      this.listWithHeirs(Class, undefined, (Heir) => {
        for (const name of declared) {
          if (this.uses("query declared again", 25)) declare(Heir, name, guardPercent);
          else if (dice.chance(25)) this.addMethod(Heir, name);
        }
      });
    }
  }
}
