import { useEffect, useState } from "react";
import {
  eventsPath,
  keptOperations,
  type PageEvent,
  type SupergraphMap,
  type TracedOperation,
} from "../protocol";

export interface LiveState {
  readonly disconnected: boolean;
  readonly map?: SupergraphMap;
  readonly problems: readonly string[];
  readonly warnings: readonly string[];
  /** The query that the terminal suggests. */
  readonly suggestion?: string;
  /** The latest first. */
  readonly operations: readonly TracedOperation[];
}

const fresh: LiveState = { disconnected: false, problems: [], warnings: [], operations: [] };

/** The latest state from `subgraft dev`. It reconnects when the server restarts. */
export function useLiveState(): LiveState {
  const [state, setState] = useState(fresh);

  useEffect(() => {
    let source: EventSource | undefined;
    // Browsers allow six connections per host, so hidden tabs close theirs.
    function listenIfVisible(): void {
      source?.close();
      if (document.hidden) return;
      source = new EventSource(eventsPath);
      source.onopen = () => setState(({ map }) => ({ ...fresh, map }));
      source.onerror = () => setState((old) => ({ ...old, disconnected: true }));
      source.onmessage = ({ data }) => {
        const event = JSON.parse(data) as PageEvent;
        setState((old) => apply(old, event));
      };
    }
    listenIfVisible();
    document.addEventListener("visibilitychange", listenIfVisible);
    return () => {
      document.removeEventListener("visibilitychange", listenIfVisible);
      source?.close();
    };
  }, []);

  return state;
}

function apply(state: LiveState, event: PageEvent): LiveState {
  switch (event.kind) {
    case "supergraph":
      return { ...state, map: event.map };
    case "problems":
      return { ...state, problems: event.problems };
    case "warnings":
      return { ...state, warnings: event.warnings };
    case "suggestion":
      return { ...state, suggestion: event.query };
    case "operation":
      return {
        ...state,
        operations: [event.operation, ...state.operations].slice(0, keptOperations),
      };
  }
}
