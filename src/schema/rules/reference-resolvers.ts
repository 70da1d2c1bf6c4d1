import { lineageOf } from "../../common/classes";
import type { ReferenceResolverDeclaration } from "../../model/declarations";
import { firstUndecoratedIndex } from "../../model/user-resolvers";
import { classConfusedWith } from "../type-graphql/reader";
import type { Rule } from "./rule";

export const referenceResolvers: Rule = ({ entities }, problems) => {
  for (const { type, bindings } of entities.values()) {
    for (const { resolver } of bindings) {
      for (const error of errorsOf(resolver)) {
        const message = `${resolver.origin} ${error}`;
        problems.report("REFERENCE_RESOLVER_INVALID", type, message, resolver);
      }
    }
  }
};

function* errorsOf(resolver: ReferenceResolverDeclaration): Iterable<string> {
  const { batch, maxBatchSize, compareBy, userResolver } = resolver;
  if (![undefined, true, false, "ordered"].includes(batch))
    yield `has batch: ${JSON.stringify(batch)}. Use true or "ordered".`;
  if (!batch && (maxBatchSize ?? compareBy))
    yield `has ${maxBatchSize ? "maxBatchSize" : "compareBy"}, which only a batch can use. Give it batch: true, or remove the option.`;
  if (userResolver.kind === "function") {
    if (typeof userResolver.call !== "function") yield "needs a function as its first argument.";
    return;
  }
  const { parameters, method } = userResolver;
  if (parameters.some((it) => it.kind === "arg" || it.kind === "args")) {
    yield "has an @Arg or @Args parameter, but a reference resolver gets no arguments. Use @Reference.";
  }
  const gap = firstUndecoratedIndex(userResolver);
  if (gap !== undefined)
    yield `has no decorator on parameter ${gap + 1}, which would be undefined. Add @Reference(), or another.`;
  if (userResolver.kind !== "static") return;
  const other = lineageOf(userResolver.class)
    .map((owner) => classConfusedWith(owner, method))
    .find(Boolean);
  if (other) {
    yield `and ${other.name}.${method} are static resolvers that share a name, so their @Authorized or middleware is ambiguous. Rename one of them.`;
  }
}
