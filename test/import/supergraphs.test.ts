import { rebuild, supergraphOf } from "./round-trip";
import { supergraphs } from "./supergraphs";

test.each(Object.entries(supergraphs))(
  "%s: the supergraph stays the same",
  async (_title, originals) => {
    const expected = supergraphOf(originals);
    const printed = {};
    for (const [name, sdl] of Object.entries(originals))
      printed[name] = (await rebuild(sdl, name)).sdl;
    expect(supergraphOf(printed)).toBe(expected);
  },
);
