import { type ReactNode, useEffect, useState } from "react";
import type { TracedOperation } from "../../protocol";
import type { LiveState } from "../live-state";
import { counted, duration } from "../format";
import { Editor } from "./editor";
import { countFetches, Plan } from "./plan";
import type { Preview } from "./plan-button";
import { Waterfall } from "./waterfall";

/** The editor, and below it the latest operation, one that the user selected, or a plan preview. */
export function QueryView({ map, operations, suggestion }: LiveState): ReactNode {
  const [held, setHeld] = useState<TracedOperation>();
  const [preview, setPreview] = useState<Preview>();
  const operation = held ?? operations[0];
  const shown = preview ?? operation;
  const choices =
    !held || operations.some(({ id }) => id === held.id) ? operations : [...operations, held];
  // A new operation or a new supergraph clears the preview.
  useEffect(() => setPreview(undefined), [operations[0]?.id, map?.digest]);

  function choose(id: string): void {
    setPreview(undefined);
    setHeld(choices.find((choice) => choice.id === id));
  }

  return (
    <>
      <Editor digest={map?.digest} suggestion={suggestion} onPreview={setPreview} />
      <section className="operation" aria-label="Plan and fetches">
        <details open>
          <summary>
            <h2>Plan and fetches</h2>
            {preview ? <PreviewSummary {...preview} /> : operation && <Summary {...operation} />}
          </summary>
          {shown ? (
            <div key={preview ? "preview" : operation?.id} className="panes">
              <section className="plan" aria-label="Query plan">
                <Plan {...shown} />
              </section>
              {!preview && operation && (
                <section className="waterfall" aria-label="Subgraph fetches">
                  <Waterfall operation={operation} />
                </section>
              )}
            </div>
          ) : (
            <p className="empty">
              Run a query, here or from any client, to see its plan and fetches.
            </p>
          )}
        </details>
        {operation && (
          <select
            className="control"
            aria-label="Operation"
            value={preview ? "preview" : (held?.id ?? "")}
            onChange={({ target }) => choose(target.value)}
          >
            {preview && <option value="preview">Not run: {preview.title}</option>}
            <option value="">Follow the latest</option>
            {choices.map((choice) => (
              <option key={choice.id} value={choice.id}>
                {new Date(choice.startedAt).toLocaleTimeString()} {titleOf(choice)}
              </option>
            ))}
          </select>
        )}
      </section>
    </>
  );
}

function Summary(operation: TracedOperation): ReactNode {
  const { fetches, omitted, durationMs, outcome, errorCodes } = operation;
  const count = counted(fetches.length + omitted, "fetch", "fetches");
  const mocked = [...new Set(fetches.flatMap((fetch) => fetch.mocked ?? []))].join(", ");
  return (
    <>
      <span className="muted">{`${titleOf(operation)} · ${count} · ${duration(durationMs)}`}</span>
      {outcome !== "success" && <span className="failed">{errorCodes.join(", ") || "errors"}</span>}
      {mocked && (
        <span className="mock" title={mocked}>
          Mocked values: {mocked}
        </span>
      )}
    </>
  );
}

function PreviewSummary({ title, plan }: Preview): ReactNode {
  const count = plan ? `${counted(countFetches(plan), "fetch", "fetches")} planned` : "no plan";
  return <span className="muted">{`${title} · ${count} · not run`}</span>;
}

function titleOf({ type, name = "" }: TracedOperation): string {
  return `${type ?? "refused operation"} ${name}`.trim();
}
