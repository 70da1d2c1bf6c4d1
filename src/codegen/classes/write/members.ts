// Class members: properties, and method stubs for the user to implement.
import { has, type ImportedField, type ImportedType } from "../model";
import { decorators, describedArguments } from "./directives";
import { isRoot, type ModuleScope } from "./scope";
import { call, lines, literal, object, options, quoted, type Properties } from "./syntax";
import {
  annotation,
  hasMixedItems,
  hiddenAnnotation,
  typeScriptType,
  typeThunk,
  valueOptions,
} from "./types";

/** Whether a field's value comes from code, not from the object that holds it. */
export function isComputed(field: ImportedField, owner: ImportedType): boolean {
  if (isRoot(owner.name)) return true;
  return !isExternal(field, owner) && (field.args.length > 0 || has(field, "requires"));
}

export function isExternal(field: ImportedField, owner: ImportedType): boolean {
  return has(field, "external") || has(owner, "external");
}

export function stubBody(what: string, scope: ModuleScope): string {
  return `{\nthrow ${call(scope.use("notImplemented"), quoted(what))};\n}`;
}

export function memberCode(field: ImportedField, owner: ImportedType, scope: ModuleScope): string {
  const property = scope.property(field.name);
  const settings = {
    // type-graphql ignores `name` on an input field, so a descriptor renames that.
    name: property === field.name || owner.kind === "input" ? undefined : quoted(field.name),
    ...valueOptions(field, scope),
    // The nearest that the decorator can say, so that the member's type fits. A descriptor corrects it.
    ...(hasMixedItems(field.type) && {
      nullable: quoted(field.type.nullableByDepth[0] ? "itemsAndList" : "items"),
    }),
    subscribe:
      owner.name === "Subscription"
        ? `() => ${stubBody(`The event source of Subscription.${field.name}`, scope)}`
        : undefined,
  };
  const decorator = scope.use(isRoot(owner.name) ? owner.name : "Field");
  return lines(
    call(`@${decorator}`, typeThunk(field.type, scope), options(settings)),
    ...decorators(field, scope),
    declaration(field, owner, scope),
  );
}

function declaration(field: ImportedField, owner: ImportedType, scope: ModuleScope): string {
  const property = scope.property(field.name);
  const { type } = field;
  if (!isComputed(field, owner))
    return `${property}${type.nullableByDepth[0] ? "?" : "!"}: ${annotation(type, scope)};`;

  const parameters = field.args.map((arg) => parameter(arg, scope));
  if (owner.name === "Subscription") {
    // If the event were typed as an interface, @Root would convert it to an instance of the
    // interface's class.
    const isInterface = scope.subgraph.types.get(type.name)?.kind === "interface";
    const event = isInterface ? hiddenAnnotation(type, scope) : annotation(type, scope);
    const all = [`@${scope.use("Root")}() event: ${event}`, ...parameters];
    return `${call(property, ...all)}: ${event} {\nreturn event;\n}`;
  }
  const body = stubBody(`The resolver of ${owner.name}.${field.name}`, scope);
  if (parameters.length === 0 && !isRoot(owner.name))
    return `get ${property}(): ${annotation(type, scope)} ${body}`;
  const result = `Promise<${typeScriptType(type, scope)}>`;
  const note =
    "{\n// This only declares the arguments: each implementation has a method of its own.";
  return `async ${call(property, ...parameters)}: ${result} ${owner.kind === "interface" ? body.replace("{", note) : body}`;
}

/** The leading underscore marks the parameter as unused, and avoids reserved words. */
function parameter(arg: ImportedField, scope: ModuleScope): string {
  const type = annotation(arg.type, scope);
  const mayBeAbsent = arg.type.nullableByDepth[0] && !arg.defaultValue && type !== "unknown";
  return [
    call(
      `@${scope.use("Arg")}`,
      quoted(arg.name),
      typeThunk(arg.type, scope),
      options(valueOptions(arg, scope)),
    ),
    ...decorators(arg, scope),
    `_${arg.name}: ${type}${mayBeAbsent ? " | undefined" : ""}`,
  ].join(" ");
}

/** Descriptor calls for the field settings that decorators cannot express. */
export function fieldAdditions(owner: ImportedType, scope: ModuleScope): string[] {
  const mixed = ({ type }: ImportedField): Properties => ({
    nullable: hasMixedItems(type) ? literal(type.nullableByDepth) : undefined,
  });
  return owner.fields.flatMap((field) => {
    const property = scope.property(field.name);
    const additions = {
      property: owner.kind === "input" && property !== field.name ? quoted(property) : undefined,
      ...mixed(field),
      // An external field is a property, whatever arguments it takes where it is resolved.
      args: isComputed(field, owner)
        ? options(Object.fromEntries(field.args.map((arg) => [arg.name, options(mixed(arg))])))
        : describedArguments(field.args, scope),
    };
    return options(additions) ? call(".field", quoted(field.name), object(additions)) : [];
  });
}
