import type { ScalarCodec } from "subgraft/client";

export const point: ScalarCodec<{ x: number; y: number }, [number, number]> = {
  decode: ([x, y]) => ({ x, y }),
  encode: ({ x, y }) => [x, y],
};
