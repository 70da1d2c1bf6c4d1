import type { ReactNode } from "react";
import type { TracedFetch, TracedOperation } from "../../protocol";
import { SubgraphName, useColorOf } from "../subgraph-colors";
import { counted, duration } from "../format";

export function Waterfall({ operation }: { operation: TracedOperation }): ReactNode {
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
        <span className="asked clipped" title={summary}>
          {errorCount > 0 && <span className="failed">{counted(errorCount, "error")}</span>}
          <code>{summary}</code>
        </span>
        <span className="track" role="img" aria-label={`starts at ${duration(startMs)}`}>
          <span className="span" style={{ left: share(startMs), width: share(durationMs) }} />
        </span>
        <span className="time muted">{duration(durationMs)}</span>
      </summary>
      <div className="texts">
        {Object.entries(texts).map(([title, text]) => (
          <div key={title}>
            <h3 className="caption">{title}</h3>
            <pre tabIndex={0}>{text}</pre>
          </div>
        ))}
      </div>
    </details>
  );
}
