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
          {preview ? (
            <Panes plan={<Plan reply={preview} />} />
          ) : operation ? (
            <Panes
              key={operation.id}
              plan={
                operation.plan ? (
                  <Plan reply={{ plan: operation.plan }} />
                ) : (
                  <p className="muted">It was not planned.</p>
                )
              }
            >
              <Waterfall operation={operation} />
            </Panes>
          ) : (
            <p className="empty">
              Run a query, here or from any client, to see its plan and fetches.
            </p>
          )}
        </details>
        {operation && (
          <select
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

function Panes({ plan, children }: { plan: ReactNode; children?: ReactNode }): ReactNode {
  return (
    <div className="panes">
      <section className="plan" aria-label="Query plan">
        {plan}
      </section>
      {children && (
        <section className="waterfall" aria-label="Subgraph fetches">
          {children}
        </section>
      )}
    </div>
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

function PreviewSummary(preview: Preview): ReactNode {
  const count =
    "plan" in preview
      ? `${counted(countFetches(preview.plan), "fetch", "fetches")} planned`
      : "no plan";
  return <span className="muted">{`${preview.title} · ${count} · not run`}</span>;
}

function titleOf({ type, name = "" }: TracedOperation): string {
  return `${type ?? "refused operation"} ${name}`.trim();
}
