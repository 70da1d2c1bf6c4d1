// What subgraft is measured with, each beside the signs by which it is known to be on.
const off = { cacheControl: "no-store", refusal: undefined, calls: 0 };
const feature = (title, signs) => ({ title, signs: { ...off, ...signs } });

/** On `entities-100`. */
export const features = {
  none: feature("Nothing"),
  cacheHint: feature("A cache hint", { cacheControl: "max-age=60, public" }),
  authenticated: feature("@Authenticated", { refusal: "UNAUTHENTICATED" }),
  rowGuard: feature("@RowGuard", { refusal: "FORBIDDEN", calls: 1 }),
  plugin: feature("A plugin with no field hook", { calls: 1 }),
  // Six fields of 100 entities, and the reference resolver.
  middleware: feature("An async global middleware", { calls: 601 }),
};

/** On `batched`, which has two batches, and 1,100 fields with the batched one. */
export const middlewares = {
  none: features.none,
  resolverMiddleware: feature("`resolverMiddlewares`", { calls: 2 }),
  middleware: feature("`globalMiddlewares`", { calls: 1101 }),
};
