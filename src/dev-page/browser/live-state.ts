import { useEffect, useState } from "react";
import {
  type DevState,
  eventsPath,
  keptOperations,
  type PageEvent,
  type TracedOperation,
} from "../protocol";

export interface LiveState extends DevState {
  readonly disconnected: boolean;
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
      source.onmessage = ({ data }) => setState((old) => apply(old, JSON.parse(data) as PageEvent));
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

function apply(state: LiveState, { operation, ...change }: PageEvent): LiveState {
  if (!operation) return { ...state, ...change };
  return { ...state, operations: [operation, ...state.operations].slice(0, keptOperations) };
}
