import { countContainers } from "../../src/server/limits/containers";
import { Dice } from "../execution/dice";

test("every opening bracket is counted, whatever its neighbours and its place in the buffer", () => {
  const dice = new Dice("containers");
  const near = [0x5a, 0x5b, 0x5c, 0x7a, 0x7b, 0x7c, 0xdb, 0xfb, 0x00, 0xff];
  for (let run = 0; run < 2000; run++) {
    const bytes = dice.times(0, 40, () => (dice.chance(70) ? dice.pick(near) : dice.below(256)));
    const json = Buffer.from(bytes).subarray(dice.below(4));
    const expected = json.toString("latin1").match(/[[{]/g)?.length ?? 0;
    expect([json, countContainers(json)]).toEqual([json, expected]);
  }
});
