import type { ServerOptions } from "subgraft/server";

export const options: ServerOptions = {
  limits: { operationMs: 10_000 },
  context: ({ signal }) => ({ load: (url: string) => fetch(url, { signal }) }),
};
