import { type ReactNode, useEffect, useState } from "react";
import { createRoot } from "react-dom/client";
import { pagePrefix } from "../protocol";
import { type LiveState, useLiveState } from "./live-state";
import { MapView } from "./map/map-view";
import { QueryView } from "./query/query-view";
import { SubgraphColors } from "./subgraph-colors";
import { counted } from "./format";

function Page(): ReactNode {
  const state = useLiveState();
  const { map, problems, warnings } = state;
  // `#map` or `#map/Product`, so that links, reloading and the back button all work.
  const [view, typeName] = useHash().split("/");
  const onMap = view === "map";

  useEffect(() => {
    document.title = `${problems.length > 0 ? `(${problems.length}) ` : ""}subgraft dev`;
  }, [problems.length]);

  return (
    <SubgraphColors map={map}>
      <header className="bar">
        <h1>
          <img src={`${pagePrefix}icon.svg`} alt="" /> subgraft <span>dev</span>
        </h1>
        <nav aria-label="Views">
          <a href="#query" aria-current={!onMap && "page"}>
            Query
          </a>
          <a href="#map" aria-current={onMap && "page"}>
            Map
          </a>
        </nav>
        <Status {...state} />
      </header>
      <div role="alert">{problems.length > 0 && <Problems {...state} />}</div>
      {warnings.length > 0 && <Warnings {...state} />}
      <main>
        {/* The editor stays mounted and laid out, or it would lose its subscription and measures. */}
        <div className={onMap ? "view behind" : "view"}>
          <QueryView {...state} />
        </div>
        {onMap && <MapView map={map} typeName={typeName} />}
      </main>
    </SubgraphColors>
  );
}

function Status(state: LiveState): ReactNode {
  const [tone, text] = describe(state);
  return (
    <p role="status" className={`status ${tone}`}>
      {text}
    </p>
  );
}

function describe({ disconnected, problems, map }: LiveState): [tone: string, text: string] {
  if (disconnected) return ["waiting", "Not connected. Is subgraft dev running?"];
  if (problems.length > 0) return ["bad", counted(problems.length, "problem")];
  if (!map) return ["waiting", "Waiting for the subgraphs"];
  const mocks = map.subgraphs.filter(({ mocked }) => mocked).length;
  return [
    "good",
    `${counted(map.subgraphs.length, "subgraph")} composed${mocks > 0 ? `, ${mocks} mocked` : ""}`,
  ];
}

function Problems({ problems, map }: LiveState): ReactNode {
  return (
    <details className="notices problems" open>
      <summary>
        <strong>{counted(problems.length, "problem")}.</strong>{" "}
        {map ? "The last good supergraph is still served." : "There is no supergraph to serve yet."}
      </summary>
      <Texts label="Problems" texts={problems} />
    </details>
  );
}

function Warnings({ warnings }: LiveState): ReactNode {
  return (
    <details className="notices warnings">
      <summary>
        <strong>{counted(warnings.length, "warning")}.</strong> The supergraph is served, but may
        not do what you meant.
      </summary>
      <Texts label="Warnings" texts={warnings} />
    </details>
  );
}

function Texts({ label, texts }: { label: string; texts: readonly string[] }): ReactNode {
  return (
    <div tabIndex={0} role="region" aria-label={label}>
      {texts.map((text, index) => (
        <pre key={index}>{text}</pre>
      ))}
    </div>
  );
}

function useHash(): string {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener("hashchange", follow);
    return () => removeEventListener("hashchange", follow);
  }, []);
  return hash.slice(1);
}

// The name under which GraphiQL's dialogs look for the nonce of the style element that they add.
Object.assign(window, { __webpack_nonce__: document.currentScript?.nonce });
createRoot(document.getElementById("page")!).render(<Page />);
