import { createContext, type CSSProperties, type ReactNode, useContext, useMemo } from "react";
import type { SupergraphMap } from "../protocol";

type ColorOf = (subgraph: string) => CSSProperties;

const Context = createContext<ColorOf>(() => ({}));
const MapContext = createContext<SupergraphMap | undefined>(undefined);

/** Neighbours are far apart, and red is kept for failures. */
const hues = [255, 80, 160, 305, 205, 120, 280, 100, 182, 230, 140, 325];

export function SubgraphColors(props: { map?: SupergraphMap; children: ReactNode }): ReactNode {
  const { map, children } = props;
  const colorOf = useMemo<ColorOf>(() => {
    const indexes = new Map(map?.subgraphs.map(({ name }, index) => [name, index]));
    return (subgraph) => {
      const hue = hues[(indexes.get(subgraph) ?? 0) % hues.length];
      const color = `light-dark(oklch(0.52 0.15 ${hue}), oklch(0.77 0.13 ${hue}))`;
      return { "--subgraph": color } as CSSProperties;
    };
  }, [map]);
  return (
    <Context.Provider value={colorOf}>
      <MapContext.Provider value={map}>{children}</MapContext.Provider>
    </Context.Provider>
  );
}

/** Gives, for a subgraph, the style that sets `--subgraph` to its color. */
export function useColorOf(): ColorOf {
  return useContext(Context);
}

export function SubgraphName({ name }: { name: string }): ReactNode {
  const isMock = useContext(MapContext)?.subgraphs.some((it) => it.name === name && it.mocked);
  return (
    <span className="subgraph-name" style={useColorOf()(name)}>
      {name}
      {isMock && <span className="mock">mocked</span>}
    </span>
  );
}
