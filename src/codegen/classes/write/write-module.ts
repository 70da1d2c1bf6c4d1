import { directiveSpecs, type DirectiveName } from "../../../model/directives";
import { allKnownDirectives, type ImportedSubgraph, type ImportedType } from "../model";
import { classDeclaration, rootDeclaration } from "./classes";
import type { DeclarationCode } from "./declaration";
import {
  directiveDeclaration,
  enumDeclaration,
  scalarDeclaration,
  unionDeclaration,
} from "./non-classes";
import { isRoot, ModuleScope } from "./scope";
import {
  call,
  list,
  literal,
  literals,
  object,
  options,
  paragraphs,
  multilineString,
  quoted,
} from "./syntax";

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
  const build = buildCall(name, declarations, scope);
  return paragraphs(
    scope.imports(),
    ...Object.entries(preamble).map(([helper, code]) => scope.uses(helper) && code),
    ...declarations.map(({ code }) => code),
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

function buildCall(
  name: string,
  declarations: readonly DeclarationCode[],
  scope: ModuleScope,
): string {
  const { version, schema, links, importAs } = scope.subgraph;
  const listed = (items: readonly string[]): string | undefined =>
    items.length > 0 ? list(items) : undefined;
  const namesIn = (directive: DirectiveName): string[] =>
    schema.known.filter((use) => use.name === directive).map(({ args }) => literal(args.name));
  const contact = schema.known.find((use) => use.name === "contact");
  const settings = object({
    name: quoted(name),
    federation: quoted(version),
    importAs: options(literals(importAs)),
    description: multilineString(schema.description),
    links: listed(links.map(literal)),
    composeDirectives: listed(namesIn("composeDirective")),
    contact: contact && literal(contact.args),
    tags: listed(namesIn("tag")),
    schemaDirectives: listed(schema.custom.map(quoted)),
    access: restrictsAccess(scope.subgraph) ? quoted("gateway") : undefined,
    resolvers: listed(declarations.flatMap(({ resolver }) => resolver ?? [])),
    types: listed(declarations.flatMap(({ types }) => types)),
  });
  // The line break keeps a formatter from folding the options onto one line.
  return call(scope.use("buildSubgraph"), settings.replace("{", "{\n"));
}

export function restrictsAccess(subgraph: ImportedSubgraph): boolean {
  return allKnownDirectives(subgraph).some(({ name }) => directiveSpecs[name].access);
}
