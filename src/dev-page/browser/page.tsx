import { type ReactNode, useEffect, useSyncExternalStore } from "react";
import { createRoot } from "react-dom/client";
import { pagePrefix } from "../protocol";
import { type LiveState, useLiveState } from "./live-state";
import { MapView } from "./map/map-view";
import { QueryView } from "./query/query-view";
import { MapContext } from "./subgraph-colors";
import { counted } from "./format";

function Page(): ReactNode {
  const state = useLiveState();
  const { map, problems, warnings } = state;
  // `#map` or `#map/Product`, so that links, reloading and the back button all work.
  const [view, typeName] = useSyncExternalStore(onHashChange, () => location.hash.slice(1)).split(
    "/",
  );
  const onMap = view === "map";
  const [tone, status] = describeStatus(state);

  useEffect(() => {
    document.title = `${problems.length > 0 ? `(${problems.length}) ` : ""}subgraft dev`;
  }, [problems.length]);

  return (
    <MapContext.Provider value={map}>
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
        <p role="status" className={`status ${tone}`}>
          {status}
        </p>
      </header>
      <div role="alert">
        <Notices kind="problem" texts={problems}>
          {map
            ? "The last good supergraph is still served."
            : "There is no supergraph to serve yet."}
        </Notices>
      </div>
      <Notices kind="warning" texts={warnings}>
        The supergraph is served, but may not do what you meant.
      </Notices>
      <main>
        {/* The editor stays mounted and laid out, or it would lose its subscription and measures. */}
        <div className={onMap ? "view behind" : "view"}>
          <QueryView {...state} />
        </div>
        {onMap && <MapView map={map} typeName={typeName} />}
      </main>
    </MapContext.Provider>
  );
}

function describeStatus({ disconnected, problems, map }: LiveState): [tone: string, text: string] {
  if (disconnected) return ["waiting", "Not connected. Is subgraft dev running?"];
  if (problems.length > 0) return ["bad", counted(problems.length, "problem")];
  if (!map) return ["waiting", "Waiting for the subgraphs"];
  const mocks = map.subgraphs.filter(({ mocked }) => mocked).length;
  const composed = `${counted(map.subgraphs.length, "subgraph")} composed`;
  return ["good", mocks > 0 ? `${composed}, ${mocks} mocked` : composed];
}

function Notices(props: {
  kind: "problem" | "warning";
  texts: readonly string[];
  children: ReactNode;
}): ReactNode {
  const { kind, texts, children } = props;
  if (texts.length === 0) return null;
  return (
    <details className={`notices ${kind}s`} open={kind === "problem"}>
      <summary>
        <strong>{counted(texts.length, kind)}.</strong> {children}
      </summary>
      <div tabIndex={0} role="region" aria-label={kind === "problem" ? "Problems" : "Warnings"}>
        {texts.map((text, index) => (
          <pre key={index}>{text}</pre>
        ))}
      </div>
    </details>
  );
}

function onHashChange(listener: () => void): () => void {
  addEventListener("hashchange", listener);
  return () => removeEventListener("hashchange", listener);
}

// The name under which GraphiQL's dialogs look for the nonce of the style element that they add.
Object.assign(window, { __webpack_nonce__: document.currentScript?.nonce });
createRoot(document.getElementById("page")!).render(<Page />);
