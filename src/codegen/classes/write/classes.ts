import type { ImportedType } from "../model";
import { decorators, descriptorCalls } from "./directives";
import { fieldAdditions, memberCode } from "./members";
import { referenceResolversCode } from "./references";
import { lowerFirst, type ModuleScope } from "./scope";
import { call, lines, list, options, paragraphs, quoted } from "./syntax";
import { documentation } from "./types";

const apiNames = {
  object: { decorator: "ObjectType", describe: "describeObject" },
  interface: { decorator: "InterfaceType", describe: "describeInterface" },
  input: { decorator: "InputType", describe: "describeInput" },
};

/**
 * The methods of `describeQuery` and the other root descriptors. Any other needs `describeObject`.
 */
const rootMethod =
  /^\.(field|directive|tag|inaccessible|shareable|extends|federationContext|authenticated|requiresScopes|policy|cost)\(/;

export function classDeclaration(type: ImportedType, scope: ModuleScope): string {
  const { decorator, describe } = apiNames[type.kind as keyof typeof apiNames];
  const name = scope.identifier(type.name);
  const settings = options({
    implements: type.related.length > 0 ? identifiers(type.related, scope) : undefined,
    ...documentation(type),
  });
  const fitting = type.related.filter((it) => hasShapeOf(type, scope.subgraph.types.get(it)!));
  const heritage = fitting.map((it) => scope.identifier(it)).join(", ");
  // A class's decorators run after it is defined, so its members can name it.
  scope.declared.add(type.name);
  const code = lines(
    call(`@${scope.use(decorator)}`, name === type.name ? undefined : quoted(type.name), settings),
    ...decorators(type, scope),
    `export ${type.kind === "interface" ? "abstract " : ""}class ${name}${heritage && ` implements ${heritage}`} {`,
    paragraphs(
      ...type.fields.map((field) => memberCode(field, type, scope)),
      ...referenceResolversCode(type, scope),
    ),
    "}",
  );
  const additions = fieldAdditions(type, scope);
  if (additions.length === 0) {
    scope.listed.types.push(name);
    return code;
  }
  const descriptor = scope.claim(`${lowerFirst(name)}Additions`);
  const start = call(scope.use(describe), name);
  return paragraphs(code, scope.constant(descriptor, start, ...additions));
}

/**
 * A resolver class for a root type's fields, and a descriptor for its description and directives.
 */
export function rootDeclaration(type: ImportedType, scope: ModuleScope): string {
  const resolver = type.fields.length > 0 ? scope.claim(`${type.name}Resolver`) : undefined;
  if (resolver) scope.listed.resolvers.push(resolver);
  const code =
    resolver &&
    lines(
      `@${scope.use("Resolver")}()`,
      `export class ${resolver} {`,
      paragraphs(...type.fields.map((field) => memberCode(field, type, scope))),
      "}",
    );
  const calls = [
    ...(type.related.length > 0 ? [`.implements(() => ${identifiers(type.related, scope)})`] : []),
    ...descriptorCalls(type),
    ...fieldAdditions(type, scope),
  ];
  const settings = options(documentation(type));
  const isPlain = calls.length === 0 && !settings;
  if ((isPlain || !resolver) && !isReferredTo(type, scope)) return code ?? "";

  const start = calls.every((it) => rootMethod.test(it))
    ? call(scope.use(`describe${type.name}`), settings)
    : call(scope.use("describeObject"), quoted(type.name), settings);
  return paragraphs(code, scope.constant(scope.identifier(type.name), start, ...calls));
}

export function identifiers(typeNames: readonly string[], scope: ModuleScope): string {
  return list(typeNames.map((name) => scope.identifier(name)));
}

/** GraphQL lets an implementation narrow types and add arguments in ways that TypeScript does not. */
function hasShapeOf(type: ImportedType, implemented: ImportedType): boolean {
  return implemented.fields.every(({ name, type: expected }) => {
    const field = type.fields.find((it) => it.name === name)!;
    return field.args.length === 0 && field.type.name === expected.name;
  });
}

function isReferredTo({ name }: ImportedType, scope: ModuleScope): boolean {
  return [...scope.subgraph.types.values()].some(
    ({ fields, related }) =>
      related.includes(name) || fields.some(({ type }) => type.name === name),
  );
}
