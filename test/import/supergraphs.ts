// Supergraphs that use the corners of the language. Each is SDL by subgraph name.
import { federation } from "./round-trip";

const owner = `type Query { me: Member } type Member @key(fields: "id") @key(fields: "handle") { id: ID!, handle: String!, age: Int }`;

export const supergraphs = {
  "Federation 1, by keyword and by directive": {
    a: owner,
    b: `extend type Query { star: Member @provides(fields: "age") }
        extend type Member @key(fields: "id") @key(fields: "handle") { id: ID! @external, handle: String! @external, age: Int @external, born: Int @requires(fields: "age") }`,
    c: `type Query @extends { n: Int } type Member @extends @key(fields: "id") { id: ID! @external, score: Int @tag(name: "x") }`,
  },

  "what only Federation 1 put up with": {
    a: `type Query { thing: Thing, count: Int @provides(fields: "x") }
        interface Thing @key(fields: "id") { id: ID! @external, size: Int @requires(fields: "id") }
        type Box implements Thing @key(fields: ["id", "size"]) @external { id: ID!, size: Int }
        type Bag @key(fields: id) { id: ID!, strap: Int }`,
    b: `type Query { bag: Bag } type Bag @key(fields: "id", resolvable: false) { id: ID! }`,
  },

  "the scaffolding of Federation 1": {
    a: `scalar _Any scalar _FieldSet union _Entity = Member type _Service { sdl: String }
        directive @key(fields: _FieldSet!) repeatable on OBJECT | INTERFACE
        directive @external on FIELD_DEFINITION
        directive @extends on OBJECT | INTERFACE
        directive @deprecated(reason: String = "No longer supported") on FIELD_DEFINITION | ENUM_VALUE
        directive @skip(if: Boolean!) on FIELD | FRAGMENT_SPREAD | INLINE_FRAGMENT
        ${owner}
        extend type Query { _entities(representations: [_Any!]!): [_Entity]!, _service: _Service! }`,
  },

  "the scaffolding of Federation 2, with no field of its own in Query": {
    a: federation("@key") + owner,
    b: `schema @link(url: "https://specs.apollo.dev/link/v1.0")
          @link(url: "https://specs.apollo.dev/federation/v2.5", import: ["@key", "FieldSet"]) { query: Query }
        directive @link(url: String, as: String, for: link__Purpose, import: [link__Import]) repeatable on SCHEMA
        directive @key(fields: FieldSet!, resolvable: Boolean = true) repeatable on OBJECT | INTERFACE
        directive @federation__shareable repeatable on OBJECT | FIELD_DEFINITION
        directive @federation__requiresScopes(scopes: [[federation__Scope!]!]!) on FIELD_DEFINITION | OBJECT | INTERFACE | SCALAR | ENUM
        directive @index(fields: FieldSet) on OBJECT
        enum link__Purpose { SECURITY EXECUTION } scalar link__Import scalar FieldSet scalar federation__Scope scalar _Any
        union _Entity = Member type _Service { sdl: String }
        type Query { _entities(representations: [_Any!]!): [_Entity]!, _service: _Service! }
        type Member @key(fields: "id") @index(fields: "id") { id: ID!, karma: Int }`,
  },

  "renamed and namespaced imports, and the user's own directives under federation's names": {
    a: `extend schema
          @link(url: "https://specs.apollo.dev/federation/v2.9", as: "fed", import: [{ name: "@key", as: "@id" }, { name: "@shareable", as: "@tag" }])
        directive @key(column: String) on OBJECT
        directive @cost(complexity: Int) on FIELD_DEFINITION
        directive @authenticated on FIELD_DEFINITION
        directive @policy(role: String) on FIELD_DEFINITION
        interface Owned { owner: String @authenticated @policy(role: "a") }
        type Query { item: Item @cost(complexity: 2) @fed__cost(weight: 3) }
        type Item implements Owned @id(fields: "id") @key(column: "pk") { id: ID!, owner: String @tag @fed__tag(name: "t") @authenticated }`,
  },

  "names that every subgraph has to share": {
    a: `${federation()}
        type Query { a: Int @federation__tag(name: "a") @federation__inaccessible, b: Int @federation__shareable }`,
    b: `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: [{ name: "@cost", as: "@key" }])
        type Query { b: Int @federation__shareable @federation__tag(name: "b") @key(weight: 1) }
        type B @federation__key(fields: "id") { id: ID }`,
  },

  "extensions of interfaces": {
    a: `type Query { media: Media } interface Media @key(fields: "id") { id: ID! } type Clip implements Media @key(fields: "id") { id: ID! }`,
    b: `extend interface Media @key(fields: "id") { id: ID! @external, plays: Int }
        extend type Clip implements Media @key(fields: "id") { id: ID! @external, plays: Int }`,
  },

  "root types under other names, and as ordinary types": {
    a: `${federation("@shareable @tag @key")}
        "The schema." schema @tag(name: "s") { query: Reads, mutation: Writes, subscription: Events }
        interface Node { id: ID! }
        "The root." type Reads implements Node @tag(name: "root") { id: ID!, again: Reads!, grid(rows: [[Int]!]): [[Int!]] }
        type Writes @shareable { save: Saved }
        type Saved { query: Reads }
        type Events { saved(after: ID = 5): Saved!, node: Node, counts: [Int] }`,
  },

  "definitions with extensions": {
    a: `${federation("@key @shareable @external @tag @requires")}
        type Query { a: Split } extend type Query @shareable { b: Level }
        type Split @shareable { one: Int } extend type Split { two(by: Filter): Any } extend type Split @shareable { three: Int }
        type Late { id: ID! } extend type Late @key(fields: "id") { more: Int }
        enum Level { LOW } extend enum Level @tag(name: "e") { HIGH }
        input Filter { a: Int } extend input Filter { b: Int }
        union Any = Split extend union Any = Late
        interface Has { one: Int } extend interface Has { three: Int } extend type Split implements Has
        scalar Url extend scalar Url @specifiedBy(url: "https://example.com/url")`,
    b: `${federation("@key @shareable @external")}
        type Query { b: Level @shareable } enum Level { LOW HIGH }
        type Split @shareable { one: Int, three: Int }
        extend type Late @key(fields: "id") { id: ID! @external, most: Int }`,
  },

  "keys of every shape": {
    a: `${federation("@key @shareable")}
        type Query { carts: [Cart] }
        type Cart @key(fields: "id", resolvable: true) @key(fields: "lines{sku shop{id tag}} picked{sku}") @key(fields: "code", resolvable: false)
          @key(fields: "id code") @key(fields: "picked { sku }") @key(fields: "picked { shop { id } }") {
          id: ID!, code: String, lines: [Line!]!, picked: Line, total: Int }
        type Line @key(fields: "sku") { sku: ID!, shop: Shop }
        type Shop @shareable { id: ID!, tag: String }`,
    b: `${federation("@key @extends @external")}
        type Cart @extends @key(fields: """
          # the number
          id
        """) { id: ID! @external, note: String }`,
  },

  "entity interfaces, and interfaces of interfaces": {
    a: `${federation("@key @inaccessible")}
        type Query { media: [Media], named: Named }
        type Film implements Media & Named & Node @key(fields: "id") { id: ID!, name(short: Boolean, lang: String): String!, sequel: Film! }
        type Song implements Media & Named & Node @key(fields: "id") @inaccessible { id: ID!, name(short: Boolean): String, sequel: Media }
        interface Media implements Named & Node @key(fields: "id") { id: ID!, name(short: Boolean): String, sequel: Media }
        interface Named implements Node { id: ID!, name(short: Boolean): String }
        interface Node { id: ID! }`,
    b: `${federation("@key @interfaceObject @external @requires")}
        type Media @key(fields: "id") @interfaceObject { id: ID!, name(short: Boolean): String @external, slug: String @requires(fields: "name(short: true)") }`,
    c: `${federation("@key @interfaceObject")}
        extend type Media @key(fields: "id") @interfaceObject { id: ID!, plays: Int }`,
  },

  "fragments in field sets, and overrides": {
    a: `${federation("@key @shareable")}
        type Query { owner: Owner @shareable } type Owner @key(fields: "id") { id: ID!, pet: Pet, find: Find @shareable, old: Int, older: Int }
        interface Pet { name: String } interface Loud implements Pet { name: String, volume: Int }
        type Dog implements Pet & Loud @shareable { name: String, volume: Int, tricks: Int }
        union Find = Coin | Dog type Coin @key(fields: "id") { id: ID!, year: Int @shareable }`,
    b: `${federation("@key @shareable @external @requires @provides @override")}
        type Query { owner: Owner @shareable, lucky: Find @provides(fields: "... on Coin { year }") }
        type Owner @key(fields: "id") { id: ID!, pet: Pet @external
          noise: Int @requires(fields: "pet { __typename name ... on Loud { volume ... on Dog { tricks } } }")
          old: Int @override(from: "a"), older: Int @override(from: "a", label: "percent(5)") }
        interface Pet { name: String } interface Loud implements Pet { name: String, volume: Int }
        type Dog implements Pet & Loud @shareable { name: String, volume: Int, tricks: Int }
        union Find = Coin type Coin @key(fields: "id") { id: ID!, year: Int @external }`,
  },

  "the newer directives": {
    a: `${federation("@key @authenticated @requiresScopes @policy @context @fromContext @cost @listSize @cacheTag", "2.12")}
        type Query @context(name: "root") { shop: Shop @cacheTag(format: "shop"), any: Any, secret: Secret, tier: Tier
          page(first: Int @cost(weight: 2), where: Where): [Shop] @listSize(slicingArguments: ["first"], requireOneSlicingArgument: true, assumedSize: 0) }
        type Shop @key(fields: "id") @context(name: "shop") @cost(weight: 0) @cacheTag(format: "shop-{$key.id}") {
          id: ID!, currency: String, item: Item, takings: Int @requiresScopes(scopes: [["a", "b"], ["c"]]) @policy(policies: [["p"]]) }
        type Item @key(fields: "id") { id: ID!, price(currency: String @fromContext(field: "$shop { currency }")): Int }
        union Any @context(name: "any") = Shop
        scalar Secret @authenticated @cost(weight: 1) enum Tier @requiresScopes(scopes: [["t"]]) { GOLD }
        input Where { near: String @cost(weight: 9) }`,
  },

  "custom directives, composed and not": {
    a: `${federation("@composeDirective @tag @key")}
        extend schema @link(url: "https://example.com/audit/v1.0", import: [{ name: "@audit", as: "@log" }, "Level"])
          @link(url: "https://example.com/trace/v2.1", as: "tr") @composeDirective(name: "@log") @composeDirective(name: "@tr__span") @composeDirective(name: "@tag")
          @contact(name: "Shop", url: "https://example.com") @owner(team: """a "b" """)
        directive @contact("Who." name: String!, url: String, description: String) on SCHEMA
        directive @owner(team: String) on SCHEMA
        "Logs." directive @log(note: String = "x", level: Int @deprecated) repeatable on OBJECT | FIELD_DEFINITION | ENUM_VALUE
        directive @tr__span on FIELD_DEFINITION
        directive @upper(mode: Mode = ALL) on FIELD
        directive @defer(label: String, if: Boolean! = true) on FRAGMENT_SPREAD | INLINE_FRAGMENT
        directive @cacheControl(maxAge: Int, scope: CacheControlScope, inheritMaxAge: Boolean) on FIELD_DEFINITION | OBJECT | INTERFACE | UNION
        enum CacheControlScope { PUBLIC PRIVATE } enum Mode { ALL @log FIRST }
        type Query @log(note: "one") @log(note: "two") @cacheControl(maxAge: 1) { a: Int @tr__span @cacheControl(maxAge: 5, scope: PRIVATE) }`,
  },

  "Apollo's other specifications": {
    a: `${federation("@key")}
        extend schema @link(url: "https://specs.apollo.dev/cost/v0.1", import: ["@cost"])
        type Query { a: Int @cost(weight: 3) }`,
    b: `${federation("@key", "2.10")}
        extend schema @link(url: "https://specs.apollo.dev/connect/v0.1", import: ["@connect", "@source"]) @source(name: "api", http: { baseURL: "https://example.com" })
        type Query { b: Int @connect(source: "api", http: { GET: "/b" }, selection: "$") }`,
  },

  "defaults, deprecations and @oneOf": {
    a: `${federation("@inaccessible")}
        directive @oneOf on INPUT_OBJECT scalar Json enum Sort { UP @deprecated(reason: null) DOWN @deprecated OLD @inaccessible }
        input Page { size: Int! = 10, sort: [Sort!] = UP, next: Page, constructor: Float = -1.5e3 }
        input By @oneOf { id: ID, name: String }
        type Query {
          a(page: Page = { next: { size: 1, constructor: 2 } }, ids: [ID] = [1, "b", null], none: Int = null, json: Json = { a: [1, { b: RED }] }): Int
          b(by: By, old: Int @deprecated(reason: ""), sort: Sort = OLD @inaccessible): Int @deprecated(reason: "No longer supported") }`,
  },

  "a composed @oneOf": {
    a: `${federation("@composeDirective")}
        extend schema @link(url: "https://example.com/oneOf/v1.0", import: ["@oneOf"]) @composeDirective(name: "@oneOf")
        directive @oneOf on INPUT_OBJECT input By @oneOf { id: ID, name: String } type Query { a(by: By): Int }`,
  },

  "names that TypeScript, the imports or classes already have": {
    a: `${federation("@key")}
        scalar Date scalar JSON enum Symbol { constructor toString NaN name default Symbol }
        enum enum { "Documented." valueOf, b }
        type Object @key(fields: "constructor name") { constructor: ID!, constructor_: Int, name: String, prototype: Key, toString(class: Int, this: Int): String, then(_: Int): Promise, _proto__: Date }
        type ObjectType { Object: Object!, ObjectType2: ObjectType2 } type ObjectType2 { a: Array }
        type Key { get: Int, set: Int!, static: Int, async: Int, readonly: Int!, declare: Int, accessor: Int, new: Int, hasOwnProperty: Boolean }
        type Promise implements Error { valueOf: Int } interface Error { valueOf: Int } union Array = Promise | Key | class
        type class { a: Reflect } type Reflect { a: exports } type exports { a: undefined } type undefined { a: Ref } type Ref { a: Object }
        type QueryResolver { a: notImplemented } type notImplemented { a: DateScalar } type DateScalar { a: JSON }
        input Number { constructor: Int, toString: Number, valueOf: Symbol = toString }
        type Query { constructor(constructor: Number, toString: Int, arguments: enum): Object, then: ObjectType, r: QueryResolver }`,
  },

  "keys that are not resolved, on interfaces and on Query": {
    a: `${federation("@key @shareable")}
        type Query @key(fields: "version") { version: ID!, parts: [Part] }
        interface Part @key(fields: "id", resolvable: false) { id: ID! }
        type Bolt implements Part @key(fields: "id", resolvable: false) { id: ID! }
        type Nut implements Part @key(fields: "id") @key(fields: "... on Nut { size }") { id: ID!, size: Int }`,
  },

  "Federation 1 with a link, and with definitions that only Federation 2 reserves": {
    a: `extend schema @link(url: "https://example.com/audit/v1.0", import: ["@audit"])
        directive @audit on FIELD_DEFINITION
        type Query { a: Int @audit }`,
    b: `directive @inaccessible on FIELD_DEFINITION
        directive @key(fields: String) repeatable on OBJECT
        directive @tag(name: String!) repeatable on FIELD_DEFINITION | OBJECT
        type Query { b: B @tag(name: "t"), c: Int @inaccessible } type B @key(fields: "id") { id: ID }`,
  },

  cycles: {
    a: `${federation()}
        type Query { a(f: F): A } type A implements I { b: B!, self: A, u: U } type B { a: A!, i: I! }
        interface I { b: B! } union U = A input F { g: G, f: F } input G { f: F, all: [F!]! }`,
  },
};
