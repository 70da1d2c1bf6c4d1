import { execute } from "graphql";
import { fakeLogger, post, serve } from "./clients";
import { shop } from "./shop";

// Wrapped and marked as OpenTelemetry's instrumentation does it.
jest.mock("graphql", () => {
  const graphql = jest.requireActual("graphql");
  return { ...graphql, execute: Object.assign(jest.fn(graphql.execute), { __wrapped: true }) };
});

test.each([
  [true, 0, 0],
  [false, 4, 1],
])(
  "with compile: %s, an instrumented execute sees %i of 4 requests",
  async (compile, seen, warnings) => {
    execute.mockClear();
    const logger = fakeLogger();
    const { url } = await serve(shop(), { compile, logger });
    for (let run = 0; run < 4; run++)
      expect((await post(url, "{ product { id } }")).body).toEqual({
        data: { product: { id: "1" } },
      });
    expect(execute).toHaveBeenCalledTimes(seen);
    expect(logger.warn).toHaveBeenCalledTimes(warnings);
  },
);
