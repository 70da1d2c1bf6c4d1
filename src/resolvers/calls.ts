// Calls the user's resolver with its parameters. The call is synchronous unless a parameter is a
// promise.
import type { GraphQLResolveInfo } from "graphql";
import type {
  FunctionResolver,
  UserResolver,
  MethodResolver,
  Parameter,
  Resolve,
  ResolveWithReceiver,
  UserFunction,
} from "../model/user-resolvers";
import { isObject, type Row } from "../common/instances";
import { isPromiseLike } from "../common/promises";
import { withTraits } from "./traits";
import { isConverted, prepareInput, prepareInputObject } from "./inputs";
import { prepareParameter, prepareRoots, type ParameterScope } from "./parameters";
import { receiverOf } from "../common/receivers";
import { withAllInputs } from "./input-errors";
import { reachesSchema } from "./standard-schemas";
import { withValidation } from "./validation";

type CallOn = (self: unknown, ...request: Parameters<Resolve>) => unknown;
type Call = (method: UserFunction, self: unknown, ...request: Parameters<Resolve>) => unknown;

export function prepareUserResolver(
  userResolver: UserResolver,
  scope: ParameterScope,
): ResolveWithReceiver {
  if (userResolver.kind === "function") return prepareFunction(adapt(userResolver, scope), scope);
  const { method: name, class: owner, parameters } = userResolver;
  const call = prepareCall(parameters, scope);
  const { services } = scope;
  const callOn: CallOn = (self, root, args, context, info) => {
    const method = (self as Row)[name];
    // A getter's value, or a row's own value in place of the method.
    return typeof method === "function"
      ? call(method as UserFunction, self, root, args, context, info)
      : method;
  };

  if (userResolver.kind === "static")
    return (root, args, context, info) => callOn(owner, root, args, context, info);
  if (userResolver.kind === "service" && services.hasContainer) {
    return (root, args, context, info) => {
      const self = services.instanceOf(owner, { root, args, context, info });
      if (isPromiseLike(self))
        return Promise.resolve(self).then((it) => callOn(it, root, args, context, info));
      return callOn(self, root, args, context, info);
    };
  }
  const receiver = userResolver.kind === "source" ? receiverOf(owner) : undefined;
  let service: unknown;
  const resolve: ResolveWithReceiver = receiver
    ? (root, args, context, info, self) => callOn(self ?? receiver(root), root, args, context, info)
    : (root, args, context, info) =>
        callOn((service ??= services.singleton(owner)), root, args, context, info);
  return readsInfo(userResolver, scope) ? resolve : withTraits(resolve, {});
}

function readsInfo({ parameters }: MethodResolver, { settings }: ParameterScope): boolean {
  return parameters.some((it) =>
    it.kind === "arg" || it.kind === "args"
      ? (it.validateFn ?? settings.config.validateFn) !== undefined
      : !["root", "roots", "page", "context"].includes(it.kind),
  );
}

function prepareCall(parameters: readonly Parameter[], scope: ParameterScope): Call {
  const length = Math.max(0, ...parameters.map(({ index }) => index + 1));
  const readers = Array.from({ length }, (): Resolve => () => undefined);
  for (const parameter of parameters) readers[parameter.index] = prepareParameter(parameter, scope);

  const [first] = readers;
  if (!first) {
    return scope.propertiesOf
      ? (method, self, reference, _args, context, info) =>
          method.call(self, reference, context, info)
      : (method, self) => method.call(self);
  }
  if (length === 1) {
    return (method, self, root, args, context, info) => {
      const value = first(root, args, context, info);
      return isPromiseLike(value)
        ? Promise.resolve(value).then(method.bind(self))
        : method.call(self, value);
    };
  }
  return (method, self, root, args, context, info) =>
    withValues(readers, root, args, context, info, (values) => method.apply(self, values));
}

/** Calls `next` with what the readers give, at once unless one of them gives a promise. */
export function withValues(
  readers: readonly Resolve[],
  root: unknown,
  args: Row,
  context: unknown,
  info: GraphQLResolveInfo,
  next: (values: unknown[]) => unknown,
): unknown {
  const values: unknown[] = [];
  try {
    for (const read of readers) values.push(read(root, args, context, info));
  } catch (error) {
    // An earlier parameter may still reject, and that must not go unhandled.
    void Promise.allSettled(values);
    throw error;
  }
  return values.some(isPromiseLike) ? withAllInputs(values, next) : next(values);
}

/** Gives a descriptor's function what the parameters `@Roots` and `@PageArgs` give a method. */
function adapt({ call, batch, page }: FunctionResolver, scope: ParameterScope): UserFunction {
  if (!batch && !page) return call;
  const readRoots = batch && prepareRoots(scope.parent, batch.roots[0]);
  return (root, args, context, info) =>
    call(
      readRoots ? readRoots(root) : root,
      page ? { ...(args as Row), [page.property]: scope.pages!.read(args as Row) } : args,
      context,
      info,
    );
}

/** A descriptor's function has graphql-js's signature, or `(reference, context, info)`. */
function prepareFunction(
  call: UserFunction,
  { args: members, settings, propertiesOf }: ParameterScope,
): Resolve {
  if (propertiesOf) return (reference, _args, context, info) => call(reference, context, info);
  const needsWork =
    settings.config.validateFn ||
    reachesSchema(members) ||
    members.some((arg) => isConverted(arg) || arg.property !== arg.name);
  if (!needsWork) {
    // A default is shared by all requests, so each call gets a copy.
    return members.reduce<Resolve>((next, arg) => {
      if (!isObject(arg.value) && (arg.value === undefined || arg.nullableByDepth!.length === 1))
        return next;
      const copy = prepareInput(arg);
      return (root, args, context, info) =>
        next(root, { ...args, [arg.name]: copy(args[arg.name]) }, context, info);
    }, call);
  }

  const convert = prepareInputObject(members, undefined);
  const checks = members.map((arg) =>
    withValidation(
      (_root, args) => (Object.hasOwn(args, arg.property) ? args[arg.property] : undefined),
      { type: () => [arg.type?.()].flat(Infinity)[0] },
      arg,
      [arg.name],
      settings,
    ),
  );
  return (root, sent, context, info) => {
    const args = convert(sent);
    return withValues(checks, root, args, context, info, (outputs) => {
      members.forEach(({ property }, at) => {
        if (outputs[at] === undefined) delete args[property];
        else args[property] = outputs[at];
      });
      return call(root, args, context, info);
    });
  };
}
