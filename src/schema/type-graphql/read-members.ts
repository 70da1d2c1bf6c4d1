// Reads type-graphql's fields, arguments and guards into declarations.
import { lineageOf, type Class } from "../../common/classes";
import { instantiator } from "../../common/instances";
import { declareMember, type Member, type Annotation } from "../../model/declarations";
import { decorationsOf } from "../../model/decorations";
import type {
  ArgumentParameter,
  ArgumentValidation,
  Parameter,
  UserFunction,
} from "../../model/user-resolvers";
import { inheritValidators } from "../../model/validators";
import type { Store } from "./library";
import { asAnnotations, readGuards } from "./read-guards";
import { entriesOf } from "./store-index";
import { tracedSite } from "./trace";

type Param = Store["params"][number];
type ArgParam = Extract<Param, { kind: "arg" }>;
type TypeOptions = ArgParam["typeOptions"];

export interface Definition {
  readonly description?: string;
  readonly deprecationReason?: string;
  readonly complexity?: unknown;
}

export function readType(
  getType: () => unknown,
  options: TypeOptions,
): Pick<Member, "type" | "nullable"> {
  const type = (): unknown => {
    // Calling the thunk is what fills in `arrayDepth`.
    let reference = getType();
    for (let depth = options.array ? (options.arrayDepth ?? 1) : 0; depth > 0; depth--)
      reference = [reference];
    return reference;
  };
  return { type, nullable: options.nullable };
}

export function readFields(target: Class, inferDefaults: boolean): Member[] {
  const computed = entriesOf(target, "fieldResolvers").filter((it) => it.kind === "internal");
  return entriesOf(target, "fields").map((field) => {
    const member = declareMember(field.schemaName, {
      ...readFieldParts(target, field.name, field, inferDefaults),
      ...readType(field.getType, field.typeOptions),
      simple: field.simple,
    });
    if (computed.some((it) => it.methodName === field.name)) {
      const parameters = readParameters(target, field.name);
      member.userResolver = { kind: "source", class: target, method: field.name, parameters };
      member.method = { userResolver: member.userResolver, args: member.args };
    }
    return member;
  });
}

/** What a field has, whether a property of its type or a method of a resolver class declares it. */
export function readFieldParts(
  target: Class,
  property: string,
  definition: Definition,
  inferDefaults: boolean,
): Partial<Member> {
  return {
    ...readCommonParts(target, property, definition),
    ...readGuards(target, property),
    extensions: { complexity: definition.complexity, ...readExtensions(target, property) },
    args: readArguments(target, property, inferDefaults),
  };
}

export function readInputValues(
  target: Class,
  kind: "input" | "args",
  inferDefaults: boolean,
): Member[] {
  const fields = entriesOf(target, "fields");
  const initial = inferDefaults && fields.length > 0 ? instantiator(target)() : undefined;
  return fields.map((field) => {
    const { defaultValue = initial?.[field.name] } = field.typeOptions;
    // type-graphql ignores `name` on the fields of an input type, and clients rely on what it printed.
    return declareMember(kind === "input" ? field.name : field.schemaName, {
      ...readCommonParts(target, field.name, field),
      ...readType(field.getType, field.typeOptions),
      extensions: readExtensions(target, field.name),
      value: "isPartial" in field ? undefined : defaultValue,
    });
  });
}

function readCommonParts(target: Class, property: string, definition: Definition): Partial<Member> {
  return {
    property,
    origin: `${target.name}.${property}`,
    site: tracedSite(definition),
    ...("isPartial" in definition && { isPartial: true }),
    description: definition.description,
    deprecationReason: definition.deprecationReason,
    annotations: readAnnotations(target, property),
  };
}

/** The directives on a member, or on one of its parameters: ours, and then type-graphql's. */
function readAnnotations(target: Class, property: string, param?: Param): Annotation[] {
  const decorated = decorationsOf(target).directives.filter(
    (it) => it.property === property && !it.isStatic && it.parameterIndex === param?.index,
  );
  const written = param
    ? entriesOf(target, "argumentDirectives").filter((it) => it.parameterIndex === param.index)
    : entriesOf(target, "fieldDirectives");
  return [...decorated, ...asAnnotations(written.filter((it) => it.fieldName === property))];
}

/** As in type-graphql, a key that is given twice keeps the value whose decorator ran first. */
export function readExtensions(target: Class, property?: string): Record<string, unknown> {
  const entries = lineageOf(target).flatMap((owner) =>
    property === undefined
      ? entriesOf(owner, "classExtensions").toReversed()
      : entriesOf(owner, "fieldExtensions")
          .filter((it) => it.fieldName === property)
          .reverse(),
  );
  return Object.assign({}, ...entries.map((entry) => entry.extensions)) as Record<string, unknown>;
}

function paramsOf(target: Class, method: string): Param[] {
  return entriesOf(target, "params").filter((it) => it.methodName === method);
}

/** Pass `staticParams` for a static method, whose entries the store does not have under its class. */
export function readParameters(
  target: Class,
  method: string,
  staticParams?: readonly Param[],
): Parameter[] {
  const ours = decorationsOf(target).parameters.filter(
    (it) => it.property === method && Boolean(it.isStatic) === Boolean(staticParams),
  );
  const parameters = [
    ...(staticParams ?? paramsOf(target, method)).map(readParameter),
    ...ours.map((it) => it.parameter),
  ];
  const indexes = new Set(parameters.map(({ index }) => index).filter((index) => index >= 0));
  if (indexes.size === parameters.length) return parameters;
  // A decorator applied by hand may give no index, or one that is taken. type-graphql passes them in order.
  return parameters.sort((a, b) => a.index - b.index).map((it, index) => ({ ...it, index }));
}

function readParameter(param: Param): Parameter {
  const { index } = param;
  switch (param.kind) {
    case "arg":
      return { index, ...readArgumentParameter(param) };
    case "args": {
      const classes = argsClassesOf(param.getType());
      const names = classes.flatMap((it) => entriesOf(it, "fields")).map((it) => it.schemaName);
      const ofClass = classes
        .flatMap((it) => decorationsOf(it).directives)
        .filter((it) => it.property === undefined);
      const own = decorationsOf(param.target).directives.filter(
        (it) => it.property === param.methodName && it.parameterIndex === index,
      );
      const annotations = [...ofClass, ...own].filter((it) => it.validator);
      return { index, kind: "args", names, annotations, ...readValidation(param) };
    }
    case "context":
      return { index, kind: "context", property: param.propertyName };
    case "root":
      return { index, kind: "root", property: param.propertyName, type: param.getType };
    case "custom": {
      const arg = param.options.arg && readArgumentParameter(param.options.arg);
      return { index, kind: "custom", resolve: param.resolver as UserFunction, arg };
    }
    default:
      return { index, kind: "info" };
  }
}

function readArgumentParameter(param: ArgParam): ArgumentParameter {
  return { kind: "arg", name: param.name, ...readValidation(param) };
}

function readValidation(param: Extract<Param, { kind: "arg" | "args" }>): ArgumentValidation {
  return {
    type: param.getType,
    validate: param.validateSettings,
    validateFn: param.validateFn as UserFunction | undefined,
  };
}

/** The `@ArgsType` classes in a class's lineage, base first. */
export function argsClassesOf(target: unknown): Class[] {
  if (typeof target !== "function") return [];
  return lineageOf(target).filter(isArgsClass).reverse();
}

export function isArgsClass(target: Class): boolean {
  return entriesOf(target, "argumentTypes").length > 0;
}

function readArguments(target: Class, method: string, inferDefaults: boolean): Member[] {
  const args = paramsOf(target, method)
    .sort((a, b) => a.index - b.index)
    .flatMap((param) => {
      if (param.kind === "args") {
        return argsClassesOf(param.getType()).flatMap((owner) =>
          readInputValues(owner, "args", inferDefaults),
        );
      }
      const arg = param.kind === "arg" ? param : param.kind === "custom" && param.options.arg;
      if (!arg) return [];
      return declareMember(arg.name, {
        ...readType(arg.getType, arg.typeOptions),
        description: arg.description,
        deprecationReason: arg.deprecationReason,
        value: arg.typeOptions.defaultValue,
        annotations: readAnnotations(target, method, param),
      });
    });
  const byName = new Map<string, Member>();
  for (const arg of args) {
    inheritValidators(arg, byName.get(arg.name));
    byName.set(arg.name, arg);
  }
  return [...byName.values()];
}
