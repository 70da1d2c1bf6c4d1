import { createContext, type CSSProperties, type ReactNode, useContext } from "react";
import type { SupergraphMap } from "../protocol";

export const MapContext = createContext<SupergraphMap | undefined>(undefined);

/** Neighbours are far apart, and red is kept for failures. */
const hues = [255, 80, 160, 305, 205, 120, 280, 100, 182, 230, 140, 325];

/** Gives, for a subgraph, the style that sets `--subgraph` to its color. */
export function useColorOf(): (subgraph: string) => CSSProperties {
  const subgraphs = useContext(MapContext)?.subgraphs ?? [];
  return (subgraph) => {
    const hue = hues[subgraphs.findIndex(({ name }) => name === subgraph) % hues.length] ?? hues[0];
    const color = `light-dark(oklch(0.52 0.15 ${hue}), oklch(0.77 0.13 ${hue}))`;
    return { "--subgraph": color } as CSSProperties;
  };
}

export function SubgraphName({ name }: { name: string }): ReactNode {
  const isMock = useContext(MapContext)?.subgraphs.some((it) => it.name === name && it.mocked);
  return (
    <span className="subgraph-name clipped" style={useColorOf()(name)}>
      {name}
      {isMock && <span className="mock">mocked</span>}
    </span>
  );
}
