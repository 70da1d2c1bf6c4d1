import { type ReactNode, useState } from "react";
import type { TracedFetch, TracedOperation } from "../../protocol";
import { SubgraphName, useColorOf } from "../subgraph-colors";
import { counted, duration } from "../wording";

/** The subgraph fetches of the latest operation, or of an earlier one that the user holds. */
export function Waterfall({ operations }: { operations: readonly TracedOperation[] }): ReactNode {
  const [held, setHeld] = useState<TracedOperation>();
  const shown = held ?? operations[0];
  const choices =
    !held || operations.some(({ id }) => id === held.id) ? operations : [...operations, held];

  return (
    <section className="waterfall" aria-label="Subgraph fetches">
      <details open>
        <summary>
          <h2>Subgraph fetches</h2>
          {shown && <span className="muted">{summarize(shown)}</span>}
          {shown && shown.outcome !== "success" && (
            <span className="failed">{shown.errorCodes.join(", ") || "errors"}</span>
          )}
        </summary>
        {shown ? (
          <Fetches key={shown.id} operation={shown} />
        ) : (
          <p className="empty">Run a query, here or from any client, to see its fetches.</p>
        )}
      </details>
      {shown && (
        <select
          aria-label="Operation"
          value={held?.id ?? ""}
          onChange={({ target }) => setHeld(choices.find(({ id }) => id === target.value))}
        >
          <option value="">Follow the latest</option>
          {choices.map((operation) => (
            <option key={operation.id} value={operation.id}>
              {new Date(operation.startedAt).toLocaleTimeString()} {titleOf(operation)}
            </option>
          ))}
        </select>
      )}
    </section>
  );
}

function Fetches({ operation }: { operation: TracedOperation }): ReactNode {
  const { fetches, omitted, durationMs } = operation;
  if (fetches.length === 0) return <p className="empty">No subgraph was asked.</p>;
  const totalMs = Math.max(durationMs, ...fetches.map((one) => one.startMs + one.durationMs));
  return (
    <ol>
      {fetches.map((fetch, index) => (
        <li key={index}>
          <Fetch fetch={fetch} totalMs={totalMs} />
        </li>
      ))}
      {omitted > 0 && (
        <li className="empty">and {counted(omitted, "more fetch", "more fetches")}</li>
      )}
    </ol>
  );
}

function Fetch({ fetch, totalMs }: { fetch: TracedFetch; totalMs: number }): ReactNode {
  const { subgraph, summary, startMs, durationMs, errorCount } = fetch;
  const share = (ms: number): string => `${(100 * ms) / totalMs}%`;
  const texts = { Query: fetch.query, Variables: fetch.variables, Result: fetch.result };
  return (
    <details className="fetch" style={useColorOf()(subgraph)}>
      <summary>
        <SubgraphName name={subgraph} />
        <span className="asked" title={summary}>
          {errorCount > 0 && <span className="failed">{counted(errorCount, "error")}</span>}
          <code>{summary}</code>
        </span>
        <span className="track" role="img" aria-label={`starts at ${duration(startMs)}`}>
          <span className="span" style={{ left: share(startMs), width: share(durationMs) }} />
        </span>
        <span className="time">{duration(durationMs)}</span>
      </summary>
      <div className="texts">
        {Object.entries(texts).map(([title, text]) => (
          <div key={title}>
            <h3>{title}</h3>
            <pre tabIndex={0}>{text}</pre>
          </div>
        ))}
      </div>
    </details>
  );
}

function titleOf({ type, name = "" }: TracedOperation): string {
  return `${type ?? "refused operation"} ${name}`.trim();
}

function summarize(operation: TracedOperation): string {
  const fetches = counted(operation.fetches.length + operation.omitted, "fetch", "fetches");
  return `${titleOf(operation)} · ${fetches} · ${duration(operation.durationMs)}`;
}
