// What subgraft is measured with, each beside the signs by which it is known to be on.
const off = { cacheControl: "no-store", refusal: undefined, calls: 0 };

export const features = {
  none: { title: "Nothing", signs: off },
  cacheHint: { title: "A cache hint", signs: { ...off, cacheControl: "max-age=60, public" } },
  authenticated: { title: "@Authenticated", signs: { ...off, refusal: "UNAUTHENTICATED" } },
  rowGuard: { title: "@RowGuard", signs: { ...off, refusal: "FORBIDDEN", calls: 1 } },
  plugin: { title: "A plugin with no field hook", signs: { ...off, calls: 1 } },
  // Six fields of 100 entities, and the reference resolver.
  middleware: { title: "An async global middleware", signs: { ...off, calls: 601 } },
};
