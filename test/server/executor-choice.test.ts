import { execute } from "graphql";
import { routes, serve } from "./clients";
import { shop } from "./shop";

jest.mock("graphql", () => {
  const graphql = jest.requireActual("graphql");
  return { ...graphql, execute: jest.fn(graphql.execute) };
});

test.each([
  [true, 1000, "subgraft"],
  [true, Infinity, "subgraft"],
  [false, 1000, "subgraft"],
  [false, Infinity, "graphql-js"],
])(
  "compile: %s with resultValues: %d runs on %s, on every route",
  async (compile, resultValues, executor) => {
    const { url } = await serve(shop(), { compile, limits: { resultValues } });
    for (const send of Object.values(routes)) {
      execute.mockClear();
      expect(await send(url, { query: "{ user }" })).toEqual({ data: { user: null } });
      expect(execute).toHaveBeenCalledTimes(executor === "graphql-js" ? 1 : 0);
    }
  },
);
