import { constants } from "node:os";

type Stop = () => Promise<void>;

const signals = ["SIGTERM", "SIGINT"] as const;
/** One listener serves all servers, so that the first to drain does not end the process. */
const stops = new Set<Stop>();

/** Calls `stop` when the process is asked to end. The function that it returns undoes that. */
export function stopOnSignals(stop: Stop): () => void {
  if (stops.size === 0) for (const signal of signals) process.prependListener(signal, onSignal);
  stops.add(stop);
  return () => {
    stops.delete(stop);
    if (stops.size === 0) stopListening();
  };
}

function stopListening(): void {
  for (const signal of signals) process.off(signal, onSignal);
}

function onSignal(signal: NodeJS.Signals): void {
  // With our listener gone, a second signal ends the process at once. It must not go before the
  // others have run, because signal-exit ends the process if it finds itself alone.
  process.nextTick(stopListening);
  const othersDecide = process.listenerCount(signal) > 1 + signalExitListeners();
  const stopping = [...stops].map((stop) => stop());
  stops.clear();
  void Promise.allSettled(stopping).then(() => {
    if (othersDecide) return;
    process.kill(process.pid, signal);
    // The first process of a container is not ended by a signal that it does not handle.
    process.exit(128 + constants.signals[signal]);
  });
}

/** Many libraries load signal-exit, which only watches. Its versions 3 and 4 each keep a count. */
function signalExitListeners(): number {
  const emitters: ({ count?: number } | undefined)[] = [
    Reflect.get(process, "__signal_exit_emitter__"),
    Reflect.get(globalThis, Symbol.for("signal-exit emitter")),
  ];
  return emitters.reduce((sum, emitter) => sum + (emitter?.count ?? 0), 0);
}
