import type { ReactNode } from "react";
import type { PlanReply, PlanStep } from "../../protocol";
import { SubgraphName } from "../subgraph-colors";
import { counted } from "../format";

export function Plan({ plan, errors }: PlanReply): ReactNode {
  if (errors) {
    return errors.map(({ message }, index) => (
      <p key={index} className="refusal">
        {message}
      </p>
    ));
  }
  if (!plan) return <p className="muted">It was not planned.</p>;
  if (countFetches(plan) === 0) return <p className="muted">No subgraph is needed.</p>;
  return <Step step={plan} />;
}

export function countFetches(step: PlanStep): number {
  if (step.kind === "fetch") return 1;
  if (step.kind === "omitted") return step.fetches;
  return step.steps.reduce((sum, inner) => sum + countFetches(inner), 0);
}

function Step({ step }: { step: PlanStep }): ReactNode {
  switch (step.kind) {
    case "omitted":
      return <p className="muted">and {counted(step.fetches, "more fetch", "more fetches")}</p>;
    case "fetch":
      return (
        <details className="planned">
          <summary>
            <SubgraphName name={step.subgraph} />
            <code className="clipped" title={step.summary}>
              {step.summary}
            </code>
          </summary>
          <pre tabIndex={0}>{step.query}</pre>
        </details>
      );
    default:
      return (
        <div className={`group ${step.kind}`} role="group" aria-label={step.kind}>
          <span className="caption" aria-hidden="true">
            {step.kind}
          </span>
          <div>
            {step.steps.map((inner, index) => (
              <Step key={index} step={inner} />
            ))}
          </div>
        </div>
      );
  }
}
