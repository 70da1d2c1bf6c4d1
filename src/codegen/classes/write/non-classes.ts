// Scalars, enums, unions and directives, where no decorator can go.
import type { Directives, ImportedDirective, ImportedElement, ImportedType } from "../model";
import { identifiers } from "./classes";
import type { DeclarationCode } from "./declaration";
import { describedArguments, descriptorCalls, directiveOptions } from "./directives";
import { isRoot, lowerFirst, type ModuleScope } from "./scope";
import {
  call,
  lines,
  literal,
  object,
  options,
  paragraphs,
  multilineString,
  quoted,
  type Properties,
} from "./syntax";
import { itemType } from "./types";

export function scalarDeclaration(type: ImportedType, scope: ModuleScope): DeclarationCode {
  const name = scope.identifier(type.name);
  const settings = options({
    description: multilineString(type.description),
    specifiedByURL: type.specifiedByURL === undefined ? undefined : quoted(type.specifiedByURL),
  });
  const start = call(scope.use("describeScalar"), quoted(type.name), settings);
  const code = lines(
    "// Its values pass unchecked until you add `parseValue` and `serialize`.",
    `export const ${name} = ${start}${descriptorCalls(type).join("")};`,
  );
  return { code, types: [name] };
}

export function enumDeclaration(type: ImportedType, scope: ModuleScope): DeclarationCode {
  const name = scope.identifier(type.name);
  const members = type.values.map((value) => `${value.name} = ${quoted(value.name)},`);
  const declared = lines(`export enum ${name} {`, ...members, "}");
  const settings = { name: quoted(type.name), description: multilineString(type.description) };

  // The type of `valuesConfig` would demand an entry for a value such as `toString`.
  const needsDescriptor =
    [type, ...type.values].some(hasDirectives) ||
    type.values.some((it) => it.name in Object.prototype);
  if (!needsDescriptor) {
    const documented = type.values.map((it) => [it.name, options(documentation(it))] as const);
    const valuesConfig = options(Object.fromEntries(documented));
    const registered = call(
      scope.use("registerEnumType"),
      name,
      object({ ...settings, valuesConfig }),
    );
    return { code: paragraphs(declared, `${registered};`), types: [name] };
  }
  const values = type.values.flatMap((value) => {
    const given = options({ ...documentation(value), ...directiveOptions(value) });
    return given ? call(".value", quoted(value.name), given) : [];
  });
  const descriptor = scope.claim(`${lowerFirst(name)}Enum`);
  const chain = [
    call(scope.use("describeEnum"), name, object(settings)),
    ...descriptorCalls(type),
    ...values,
  ];
  return {
    code: paragraphs(declared, `const ${descriptor} = ${chain.join("")};`),
    types: [descriptor],
  };
}

export function unionDeclaration(type: ImportedType, scope: ModuleScope): DeclarationCode {
  const name = scope.identifier(type.name);
  const members = `() => ${identifiers(type.related, scope)}`;
  const description = multilineString(type.description);
  const value =
    hasDirectives(type) || type.related.some(isRoot)
      ? [
          call(scope.use("describeUnion"), quoted(type.name), options({ description })),
          call(".members", members),
          ...descriptorCalls(type),
        ].join("")
      : call(
          scope.use("createUnionType"),
          object({ name: quoted(type.name), description, types: `${members} as const` }),
        );
  const code = lines(
    `export type ${name} = ${type.related.map((member) => itemType(member, scope)).join(" | ")};`,
    `export const ${name} = ${value};`,
  );
  return { code, types: [name] };
}

export function directiveDeclaration(
  directive: ImportedDirective,
  scope: ModuleScope,
): DeclarationCode {
  const name = scope.claim(`${directive.name}Directive`);
  const settings = object({
    description: multilineString(directive.description),
    locations: literal(directive.locations),
    repeatable: directive.repeatable ? "true" : undefined,
    args: describedArguments(directive.args, scope),
  });
  const code = `const ${name} = ${call(scope.use("describeDirective"), quoted(directive.name), settings)};`;
  return { code, types: [name] };
}

function hasDirectives({ known, custom }: Directives): boolean {
  return known.length + custom.length > 0;
}

function documentation({ description, deprecationReason }: ImportedElement): Properties {
  return {
    description: multilineString(description),
    deprecationReason: multilineString(deprecationReason),
  };
}
