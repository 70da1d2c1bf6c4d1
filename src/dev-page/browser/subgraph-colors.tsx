import { createContext, type CSSProperties, type ReactNode, useContext, useMemo } from "react";
import type { SupergraphMap } from "../protocol";

type ColorOf = (subgraph: string) => CSSProperties;

const Context = createContext<ColorOf>(() => ({}));

/** Steps of this many degrees keep neighbours' hues far apart, however many there are. */
const goldenAngle = 137.5;

export function SubgraphColors(props: { map?: SupergraphMap; children: ReactNode }): ReactNode {
  const { map, children } = props;
  const colorOf = useMemo<ColorOf>(() => {
    const indexes = new Map(map?.subgraphs.map(({ name }, index) => [name, index]));
    return (subgraph) => {
      const hue = 255 + (indexes.get(subgraph) ?? 0) * goldenAngle;
      const color = `light-dark(oklch(0.52 0.15 ${hue}), oklch(0.77 0.13 ${hue}))`;
      return { "--subgraph": color } as CSSProperties;
    };
  }, [map]);
  return <Context.Provider value={colorOf}>{children}</Context.Provider>;
}

/** Gives, for a subgraph, the style that sets `--subgraph` to its color. */
export function useColorOf(): ColorOf {
  return useContext(Context);
}

export function SubgraphName({ name }: { name: string }): ReactNode {
  return (
    <span className="subgraph-name" style={useColorOf()(name)}>
      {name}
    </span>
  );
}
