// Subgraphs around one entity, Item, whose field `secret` is put together from many parts.
// A generator names each place that it makes by calling `at`, which gives the guard that goes there.
import {
  BatchResolver,
  describeInterface,
  describeObject,
  describeQuery,
  describeScalar,
  describeSubscription,
  describeUnion,
  ForeignKey,
  Key,
  ReferenceResolver,
  Roots,
} from "subgraft";
import {
  createUnionType,
  Field,
  FieldResolver,
  ID,
  InterfaceType,
  ObjectType,
  Query,
  Resolver,
  Subscription,
} from "type-graphql";
import { secret } from "./guard-kinds";

/** What a place takes: a decorator, a field's options, `authorized` alone, or a descriptor's method. */
export const accepts = {
  decorator: () => true,
  options: () => true,
  authorized: (guard) => "authorized" in guard.options,
  describe: (guard) => "describe" in guard,
};

const nullable = true;
const named = (name, Base = undefined) =>
  Object.defineProperty(Base ? class extends Base {} : class {}, "name", { value: name });

const secrets = (parents) => parents.map(() => secret);

async function* once(event) {
  yield event;
}

function decorate(target, property, decorators) {
  const descriptor = Object.getOwnPropertyDescriptor(target, property);
  for (const decorator of decorators) decorator?.(target, property, descriptor);
}

function addMethod(target, name, method, decorators) {
  Object.defineProperty(target, name, { value: method, writable: true, configurable: true });
  Reflect.defineMetadata("design:paramtypes", [], target, name);
  decorate(target, name, decorators);
}

export function classHierarchy(dice, at) {
  const guard = (place) => at(place, "decorator")?.decorator;
  const inAnyOrder = (...items) => (dice.chance(50) ? items : items.reverse());

  // TypeScript lets no method override a property.
  const forms = dice.chance(25) ? ["method"] : ["property", "property", "getter"];

  function declareSecret(Class, level) {
    const { prototype } = Class;
    const form = dice.pick(forms);
    const options = { nullable, simple: dice.chance(15) || undefined };
    const names = ["secret", ...(dice.chance(30) ? ["second"] : [])];
    const fields = inAnyOrder(...names.map((name) => Field(() => String, { ...options, name })));
    const decorators = inAnyOrder(guard(`${level} field`), ...fields);
    if (form === "method") return addMethod(prototype, "secret", () => secret, decorators);
    if (form === "getter")
      Object.defineProperty(prototype, "secret", {
        get: () => secret,
        set() {},
        configurable: true,
      });
    else Object.defineProperty(prototype, "secret", { value: secret, writable: true });
    if (form === "getter") decorate(prototype, "secret", decorators);
    else for (const decorator of decorators) decorator?.(prototype, "secret");
  }

  const Node = named("Node");
  const Base = named("Base", dice.chance(25) ? Node : undefined);
  const Middle = named("Middle", Base);
  const Item = named("Item", Middle);
  const levels = Object.entries({ interface: Node, base: Base, middle: Middle, item: Item });
  const first = dice.below(levels.length);
  Field(() => ID)(Node.prototype, "id");
  Field(() => ID)(Base.prototype, "id");
  levels.forEach(([level, Class], index) => {
    if (index === first || (index > first && dice.chance(35))) declareSecret(Class, level);
    // A guard on a class that is above every declaration of the field is not about that field.
    if (index >= first) guard(`${level} class`)?.(Class);
  });
  const isClassOnly = first > 0 || Base.prototype instanceof Node || dice.chance(50);
  const make = () =>
    isClassOnly ? Object.assign(new Item(), { id: "1" }) : { __typename: "Item", id: "1", secret };
  const row =
    first === 0 && !("secret" in Item.prototype) ? () => Object.assign(make(), { secret }) : make;

  const resolvers = [];
  function resolverClass(name, type, fill) {
    const Parent = named("Parent");
    const Class = dice.chance(30) ? named("Child", Parent) : Parent;
    fill(Parent);
    guard(`${name} class`)?.(Parent);
    for (const each of new Set([Parent, Class])) (type ? Resolver(() => type) : Resolver())(each);
    resolvers.push(Class);
  }

  if (dice.chance(45)) {
    const [, target] = dice.pick(levels.slice(Math.max(first, 1)));
    const isBatch = dice.chance(50);
    resolverClass("field resolver", target, ({ prototype }) => {
      const declare = isBatch ? BatchResolver : FieldResolver;
      const decorators = inAnyOrder(
        guard("field resolver"),
        declare(() => String, { nullable }),
      );
      addMethod(prototype, "secret", isBatch ? secrets : () => secret, decorators);
      if (isBatch) Roots()(prototype, "secret", 0);
    });
  }

  const isKeyedInterface = dice.chance(50);
  const findIn = (target, place) =>
    addMethod(target, "find", row, inAnyOrder(guard(place), ReferenceResolver()));
  const home = dice.pick(["item", "base", "resolver"]);
  if (home === "resolver")
    resolverClass("reference resolver", Item, ({ prototype }) =>
      findIn(prototype, "reference resolver"),
    );
  else findIn(home === "item" ? Item : Middle, "reference resolver");
  if (isKeyedInterface) {
    Key("id")(Node);
    addMethod(Node, "findNode", row, [ReferenceResolver()]);
  }
  if (home === "base") Key("id")(Middle);
  Key("id")(Item);

  InterfaceType({ resolveType: () => "Item" })(Node);
  const implementer = dice.pick([Base, Item]);
  for (const Class of [Base, Middle, Item]) {
    const simpleResolvers = dice.chance(15) || undefined;
    ObjectType({ simpleResolvers, implements: Class === implementer ? Node : undefined })(Class);
  }

  const Hit = createUnionType({ name: "Hit", types: () => [Item], resolveType: () => "Item" });
  const Link = named("Link");
  for (const [name, type] of Object.entries({
    item: Item,
    ...(isKeyedInterface && { node: Node }),
  }))
    decorate(Link.prototype, name, [Field(() => type, { nullable }), ForeignKey("itemId")]);
  ObjectType()(Link);
  resolverClass("root", undefined, ({ prototype }) => {
    const root = guard("root field");
    addMethod(prototype, "link", () => ({ itemId: 1 }), [root, Query(() => Link, { nullable })]);
    for (const [name, type] of Object.entries({ item: Item, node: Node, hit: Hit }))
      addMethod(prototype, name, row, [root, Query(() => type, { nullable })]);
    const subscription = Subscription(() => Item, { nullable, subscribe: () => once({}) });
    addMethod(prototype, "changed", row, [root, subscription]);
  });

  const types = [Item];
  if (dice.chance(35)) {
    const resolves = dice.chance(50);
    const descriptor = describeObject(Item).field("secret", {
      ...(resolves && { resolve: () => secret }),
      ...at("descriptor's field", "options")?.options,
    });
    if (dice.chance(30))
      descriptor.field("second", { type: () => String, nullable, property: "secret" });
    at("descriptor", "describe")?.describe(descriptor);
    types.push(descriptor);
  }
  return { resolvers, types };
}

export function descriptorHierarchy(dice, at) {
  const options = (place) => at(place, "options")?.options;
  const guarded = (place, type) => at(place, "describe")?.describe(type) ?? type;
  const row = () => ({ __typename: "Item", id: "1", secret });

  const Text = dice.chance(30) ? guarded("scalar", describeScalar("Text")) : String;
  const field = (place) => ({
    type: () => Text,
    nullable,
    ...(dice.chance(40) && { resolve: () => secret }),
    ...options(place),
  });
  const Node = describeInterface("Node").field("id", { type: () => ID });
  const inInterface = dice.chance(50);
  if (inInterface)
    guarded("interface descriptor", Node.field("secret", field("interface's field")));
  if (dice.chance(50)) Node.key("id").resolveReference(row);

  const batch = dice.chance(50);
  const Item = describeObject("Item")
    .implements(() => Node)
    .key("id")
    .resolveReference(batch ? (references) => references.map(row) : row, {
      batch,
      ...at("reference resolver", "authorized")?.options,
    });
  guarded("descriptor", Item);
  if (!inInterface || dice.chance(50)) Item.field("secret", field("descriptor's field"));
  const owner = dice.pick([undefined, undefined, Item, inInterface ? Node : Item]);
  owner?.field("second", { type: () => Text, nullable, property: "secret" });
  const more = dice.chance(40) ? [describeObject("Item")] : [];
  if (dice.chance(50)) more[0]?.field("secret", field("second descriptor"));
  else more[0]?.batchField("secret", { ...field("second descriptor"), resolve: secrets });

  const root = { nullable, resolve: row, ...options("root field") };
  const Hit = describeUnion("Hit").members(() => [Item]);
  const query = describeQuery();
  for (const [name, type] of Object.entries({ item: Item, node: Node, hit: Hit }))
    query.field(name, { type: () => type, ...root });
  const Link = describeObject("Link").field("item", {
    type: () => Item,
    nullable,
    foreignKey: "id",
  });
  query.field("link", { type: () => Link, ...root });
  const changed = { type: () => Item, subscribe: () => once({}), ...root };
  const roots = [query, describeSubscription().field("changed", changed)];
  return { types: [Item, ...more, ...roots.map((type) => guarded("root type", type))] };
}
