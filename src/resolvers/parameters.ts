import {
  declareMember,
  declareType,
  membersByName,
  type Annotation,
  type Member,
  type TypeDeclaration,
} from "../model/declarations";
import type { Class } from "../common/classes";
import type { ArgumentParameter, Parameter, Resolve } from "../model/user-resolvers";
import { isObject, type Row } from "../common/instances";
import { andThen } from "../common/promises";
import type { ResolverSettings } from "./settings";
import { mapRoots } from "../batching/roots";
import type { Pages } from "../connections/pages";
import { prepareInput, prepareInputObject } from "./inputs";
import { propertyReader, receiverOf } from "../common/receivers";
import { selectionOf } from "./selection";
import type { Services } from "./services";
import { reachesSchema } from "./standard-schemas";
import { withValidation } from "./validation";

export interface ParameterScope {
  readonly settings: ResolverSettings;
  readonly services: Services;
  /** The arguments of the field; none for a reference resolver. */
  readonly args: readonly Member[];
  /** For a field: the type that has it, and its pages if it returns a connection. */
  readonly parent?: TypeDeclaration;
  readonly pages?: Pages;
  /** For a reference resolver: the properties that a `@Reference` path passes through. */
  readonly propertiesOf?: (path: string) => readonly string[];
}

/** A function that gives the parameter's value, or a promise of it. */
export function prepareParameter(parameter: Parameter, scope: ParameterScope): Resolve {
  switch (parameter.kind) {
    case "arg":
      return prepareArgument(parameter, scope);
    case "args": {
      const members = scope.args.filter((arg) => parameter.names.includes(arg.name));
      // They are validated as the fields of one input would be.
      const target = declareType("input", "arguments", {
        class: parameter.type() as Class,
        members: membersByName(members),
        annotations: parameter.annotations as Annotation[],
      });
      const convert = prepareInputObject(members, target.class);
      const all = declareMember(target.name, { target });
      return withValidation((_root, args) => convert(args), parameter, all, [], scope.settings);
    }
    case "context": {
      const { property } = parameter;
      return property
        ? (_root, _args, context) => (context as Row)[property]
        : (_root, _args, context) => context;
    }
    case "root": {
      const { property } = parameter;
      const type = parameter.type?.();
      const convert =
        typeof type === "function" ? receiverOf(type) : (value: unknown): unknown => value;
      return property ? (root) => convert((root as Row)[property]) : convert;
    }
    case "roots":
      return prepareRoots(scope.parent, parameter.property);
    case "page":
      return (_root, args) => scope.pages!.read(args);
    case "info":
      return (_root, _args, _context, info) => info;
    case "selected":
      return (_root, _args, _context, info) => selectionOf(info);
    case "custom": {
      const check = parameter.arg && prepareArgument(parameter.arg, scope);
      const changed = scope.args.find(
        (it) => it.name === parameter.arg?.name && reachesSchema([it]),
      );
      return (root, sent, context, info) =>
        andThen(check?.(root, sent, context, info), (output) => {
          const args = changed ? { ...sent, [changed.name]: output } : sent;
          return parameter.resolve({ root, args, context, info });
        });
    }
    case "injected":
      return (root, args, context, info) =>
        scope.services.get(parameter.token, { root, args, context, info });
    case "reference": {
      if (parameter.path === undefined) return (root) => root;
      const read = preparePath(scope.propertiesOf?.(parameter.path) ?? []);
      return (root) => (Array.isArray(root) ? mapRoots(root, read) : read(root));
    }
  }
}

/** Reads the value of `@Roots(property)`. The root of a batch resolver is its list of parents. */
export function prepareRoots(
  type: TypeDeclaration | undefined,
  property: string | undefined,
): (root: unknown) => unknown[] {
  const read =
    property === undefined ? (it: unknown): unknown => it : propertyReader(type?.class, property);
  return (parents) => mapRoots(parents, read);
}

function prepareArgument(
  parameter: ArgumentParameter,
  { args, settings }: ParameterScope,
): Resolve {
  const { name } = parameter;
  const member = args.find((arg) => arg.name === name);
  if (!member) return () => undefined;
  const convert = prepareInput(member);
  const read: Resolve = (_root, sent) =>
    convert(Object.hasOwn(sent, name) ? sent[name] : undefined);
  return withValidation(read, parameter, member, [name], settings);
}

/** Maps over any list on the path. */
function preparePath(properties: readonly string[]): (value: unknown) => unknown {
  const [property, ...rest] = properties;
  if (property === undefined) return (value) => value;
  const readRest = preparePath(rest);
  const read = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(read);
    return isObject(value) ? readRest(value[property]) : value;
  };
  return read;
}
