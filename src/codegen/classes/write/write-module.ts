import { type ImportedSubgraph, type ImportedType, restrictsAccess } from "../model";
import { classDeclaration, rootDeclaration } from "./classes";
import {
  directiveDeclaration,
  enumDeclaration,
  scalarDeclaration,
  unionDeclaration,
} from "./non-classes";
import { isRoot, ModuleScope } from "./scope";
import { call, list, literals, multilineString, object, paragraphs } from "./syntax";

/** Helpers that the generated module defines if it uses them. */
const preamble = {
  Ref: `/** Hides a class from \`emitDecoratorMetadata\`, which would read it before it is defined. */
type Ref<Type> = Type;`,
  notImplemented: `/** Each call of this marks a resolver that is yours to write. */
function notImplemented(what: string): Error {
  return new Error(\`\${what} is not implemented yet. Write it in place of the stub from subgraft import.\`);
}`,
};

/** The whole of subgraph.ts, not yet formatted. */
export function writeModule(subgraph: ImportedSubgraph, name: string): string {
  const scope = new ModuleScope(subgraph);
  const types = [...subgraph.types.values()];
  const ofKind = (kind: ImportedType["kind"]): ImportedType[] =>
    types.filter((type) => type.kind === kind && !isRoot(type.name));
  // Each declaration comes before those that need it at definition time.
  const declarations = [
    ...ofKind("scalar").map((type) => scalarDeclaration(type, scope)),
    ...ofKind("enum").map((type) => enumDeclaration(type, scope)),
    ...subgraph.directives.map((directive) => directiveDeclaration(directive, scope)),
    ...ofKind("union").map((type) => unionDeclaration(type, scope)),
    ...[
      ...sortByDependencies(ofKind("input"), referencedClasses),
      ...sortByDependencies(ofKind("interface"), ({ related }) => related),
      ...sortByDependencies(ofKind("object"), referencedClasses),
    ].map((type) => classDeclaration(type, scope)),
    ...types.filter((type) => isRoot(type.name)).map((type) => rootDeclaration(type, scope)),
  ];
  const build = buildCall(name, scope);
  return paragraphs(
    scope.imports(),
    ...Object.entries(preamble).map(([helper, code]) => scope.uses(helper) && code),
    ...declarations,
    `export default ${build};`,
  );
}

function referencedClasses({ fields }: ImportedType): string[] {
  return fields
    .filter(({ type }) => type.nullableByDepth.length === 1)
    .map(({ type }) => type.name);
}

/** Puts each type after those that it needs, as far as cycles allow, and otherwise keeps the order. */
function sortByDependencies(
  types: readonly ImportedType[],
  needs: (type: ImportedType) => readonly string[],
): ImportedType[] {
  const waiting = new Map(types.map((type) => [type.name, type]));
  const ordered: ImportedType[] = [];
  // Iterative, because a long chain of types could overflow the call stack.
  const path: { type?: ImportedType; names: Iterator<string, undefined> }[] = [
    { names: types.map(({ name }) => name).values() },
  ];
  for (let visit; (visit = path.at(-1));) {
    const { done, value } = visit.names.next();
    const next = done ? undefined : waiting.get(value);
    if (next) {
      waiting.delete(next.name);
      path.push({ type: next, names: needs(next).values() });
    } else if (done) {
      if (visit.type) ordered.push(visit.type);
      path.pop();
    }
  }
  return ordered;
}

function buildCall(name: string, scope: ModuleScope): string {
  const { subgraph, listed } = scope;
  const access = restrictsAccess(subgraph) ? "gateway" : undefined;
  const settings = Object.entries({
    ...literals({ name, ...subgraph.options, access }),
    description: multilineString(subgraph.options.description),
    resolvers: list(listed.resolvers),
    types: list(listed.types),
  }).filter(([, code]) => code !== "[]" && code !== "{}");
  // The line break keeps a formatter from folding the options onto one line.
  return call(scope.use("buildSubgraph"), object(Object.fromEntries(settings)).replace("{", "{\n"));
}
