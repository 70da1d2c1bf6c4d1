import { rootTypeNames } from "../../../model/declarations";
import { directiveSpecs } from "../../../model/directives";
import type { ImportedSubgraph, ImportedType } from "../model";

const words = (text: string): string[] => text.trim().split(/\s+/);

/** All that the code may import. No class takes one of these names, so users can import any later. */
const importable = [
  ...Object.values(directiveSpecs).flatMap(({ decorator }) => /^@(\w+)/.exec(decorator)?.[1] ?? []),
  ...words(`Arg Ctx Directive Field Float ID InputType Int InterfaceType Mutation ObjectType Query
    Reference ReferenceResolver Resolver Root Subscription buildSubgraph createUnionType
    describeDirective describeEnum describeInput describeInterface describeMutation describeObject
    describeQuery describeScalar describeSubscription describeUnion registerEnumType`),
];

/** Words that cannot name a class, and the globals that this code or a compiler's output uses. */
const reserved = words(`
  abstract accessor any arguments as asserts async await bigint boolean break case catch class const
  constructor continue debugger declare default delete do else enum eval export extends false finally
  for from function global if implements import in infer instanceof interface intrinsic is keyof let
  module namespace never new null number object of out package private protected public readonly
  require return satisfies static string super switch symbol this throw true try type typeof undefined
  unique unknown using var void while with yield
  Array BigInt Boolean Date Error Function Infinity JSON Map Math NaN Number Object Promise Proxy
  Record Reflect RegExp Set String Symbol TypeError WeakMap exports globalThis process
  Ref notImplemented`);

/** The names of one generated module, and what it has to import. */
export class ModuleScope {
  private readonly taken = new Set([...reserved, ...importable]);
  private readonly identifiers = new Map<string, string>();
  private readonly properties = new Map<string, string>();
  private readonly used = new Set<string>();
  /** The classes that have been written so far. */
  readonly declared = new Set<string>();
  /** What the build's options of these names will list. */
  readonly listed = { resolvers: [] as string[], types: [] as string[] };

  constructor(readonly subgraph: ImportedSubgraph) {
    const types = [...subgraph.types.values()];
    // Types that can keep their names go first, so that no generated name takes one of them.
    for (const { name, kind } of types) {
      if (kind !== "scalar" && !this.taken.has(name)) this.identifiers.set(name, this.claim(name));
    }
    for (const type of types) {
      if (!this.identifiers.has(type.name))
        this.identifiers.set(type.name, this.claim(fallbackName(type)));
    }
    const fields = new Set(types.flatMap((type) => type.fields.map(({ name }) => name)));
    for (const name of fields) {
      // A `then` property would make instances look like promises.
      if (!(name in Object.prototype) && name !== "then") continue;
      let property = `${name}_`;
      while (fields.has(property)) property += "_";
      this.properties.set(name, property);
    }
  }

  /** Reserves a module-level name, with a numeric suffix if it is taken. */
  claim(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.taken.has(name); count++) name = `${wanted}${count}`;
    this.taken.add(name);
    return name;
  }

  /** The class, enum or constant that stands for one of the subgraph's types. */
  identifier(typeName: string): string {
    return this.identifiers.get(typeName)!;
  }

  /** A field has the same property in every class, so that classes fit their interfaces. */
  property(fieldName: string): string {
    return this.properties.get(fieldName) ?? fieldName;
  }

  /** Declares a constant, and lists it among the build's types. */
  constant(name: string, ...chain: string[]): string {
    this.listed.types.push(name);
    return `const ${name} = ${chain.join("")};`;
  }

  /** Records that the code needs an import or a helper, and returns its name. */
  use(name: string): string {
    this.used.add(name);
    return name;
  }

  uses(name: string): boolean {
    return this.used.has(name);
  }

  imports(): string {
    const needed = [...new Set(importable)].filter((name) => this.uses(name)).sort();
    return `import { ${needed.join(", ")} } from "subgraft/typed";`;
  }
}

export function isRoot(typeName: string): boolean {
  return rootTypeNames.includes(typeName);
}

export function lowerFirst(name: string): string {
  return name.replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (start) => start.toLowerCase());
}

function fallbackName({ name, kind }: ImportedType): string {
  if (kind === "scalar") return `${name}Scalar`;
  return `${isRoot(name) ? lowerFirst(name) : name}Type`;
}
