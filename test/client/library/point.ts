export const point = {
  decode: ([x, y]: [number, number]) => ({ x, y }),
  encode: ({ x, y }: { x: number; y: number }): [number, number] => [x, y],
};
