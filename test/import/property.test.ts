import { canonicalSdl } from "./canonical-sdl.cjs";
import { randomSubgraph } from "./random-subgraph";
import { rebuild } from "./round-trip";

const seeds = Array.from({ length: Number(process.env.IMPORT_SEEDS ?? 20) }, (_, seed) => seed);

test.each(seeds)("random subgraph %i comes back with nothing lost or added", async (seed) => {
  const { plain, disguised } = randomSubgraph(seed);
  const { sdl } = await rebuild(disguised);
  const [link, ...rest] = sdl.split("\n\n");
  expect(link).toContain("federation/v2.9");
  // These three keep the names that they came with.
  expect(
    canonicalSdl(rest.join("\n\n").replace(/@(my_|federation__)(tag|cost|inaccessible)/g, "@$2")),
  ).toBe(canonicalSdl(plain));
});
