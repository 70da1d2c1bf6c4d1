// Scalars, enums, unions and directives, where no decorator can go.
import type { Directives, ImportedDirective, ImportedType } from "../model";
import { identifiers } from "./classes";
import { describedArguments, descriptorCalls, directiveOptions } from "./directives";
import { isRoot, lowerFirst, type ModuleScope } from "./scope";
import { call, lines, literal, literals, object, options, paragraphs, quoted } from "./syntax";
import { documentation, itemType } from "./types";

export function scalarDeclaration(type: ImportedType, scope: ModuleScope): string {
  const { name, specifiedByURL } = type;
  const settings = options({ ...documentation(type), ...literals({ specifiedByURL }) });
  const start = call(scope.use("describeScalar"), quoted(name), settings);
  return lines(
    "// Its values pass unchecked until you add `parseValue` and `serialize`.",
    `export ${scope.constant(scope.identifier(name), start, ...descriptorCalls(type))}`,
  );
}

export function enumDeclaration(type: ImportedType, scope: ModuleScope): string {
  const name = scope.identifier(type.name);
  const members = type.values.map((value) => `${value.name} = ${quoted(value.name)},`);
  const declared = lines(`export enum ${name} {`, ...members, "}");
  const settings = { name: quoted(type.name), ...documentation(type) };

  // The type of `valuesConfig` would demand an entry for a value such as `toString`.
  const needsDescriptor =
    [type, ...type.values].some(hasDirectives) ||
    type.values.some((it) => it.name in Object.prototype);
  if (!needsDescriptor) {
    const documented = type.values.map((it) => [it.name, options(documentation(it))] as const);
    const config = object({ ...settings, valuesConfig: options(Object.fromEntries(documented)) });
    scope.listed.types.push(name);
    return paragraphs(declared, `${call(scope.use("registerEnumType"), name, config)};`);
  }
  const values = type.values.flatMap((value) => {
    const given = options({ ...documentation(value), ...directiveOptions(value) });
    return given ? call(".value", quoted(value.name), given) : [];
  });
  const descriptor = scope.claim(`${lowerFirst(name)}Enum`);
  const chain = [call(scope.use("describeEnum"), name, object(settings)), ...descriptorCalls(type)];
  return paragraphs(declared, scope.constant(descriptor, ...chain, ...values));
}

export function unionDeclaration(type: ImportedType, scope: ModuleScope): string {
  const name = scope.identifier(type.name);
  const members = `() => ${identifiers(type.related, scope)}`;
  const settings = {
    name: quoted(type.name),
    ...documentation(type),
    types: `${members} as const`,
  };
  const chain =
    hasDirectives(type) || type.related.some(isRoot)
      ? [
          call(scope.use("describeUnion"), settings.name, options(documentation(type))),
          call(".members", members),
          ...descriptorCalls(type),
        ]
      : [call(scope.use("createUnionType"), object(settings))];
  return lines(
    `export type ${name} = ${type.related.map((member) => itemType(member, scope)).join(" | ")};`,
    `export ${scope.constant(name, ...chain)}`,
  );
}

export function directiveDeclaration(directive: ImportedDirective, scope: ModuleScope): string {
  const settings = object({
    ...documentation(directive),
    locations: literal(directive.locations),
    repeatable: directive.repeatable ? "true" : undefined,
    args: describedArguments(directive.args, scope),
  });
  const value = call(scope.use("describeDirective"), quoted(directive.name), settings);
  return scope.constant(scope.claim(`${directive.name}Directive`), value);
}

function hasDirectives({ known, custom }: Directives): boolean {
  return known.length + custom.length > 0;
}
