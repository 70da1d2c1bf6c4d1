import type { IncomingMessage, ServerResponse } from "node:http";
import { messageOf } from "../common/command-errors";
import { isRecord, type Row } from "../common/instances";
import { type Limits, readBody } from "../server/internal";
import type { MountableGateway } from "../supergraph/internal";
import { toPlanStep } from "./describe-fetches";
import type { PlanReply } from "./protocol";

/**
 * Responds with the query plan of the posted operation, or with its errors. No subgraph is called.
 */
export function sendPlan(
  req: IncomingMessage,
  res: ServerResponse,
  gateway: MountableGateway,
  limits: Limits,
): void {
  readBody(req, limits, (error, body) => {
    const reply = error ? failure(error.message) : planOf(body, gateway);
    res.writeHead(200, { "content-type": "application/json", "cache-control": "no-store" });
    res.end(JSON.stringify(reply));
  });
}

function planOf(body: unknown, gateway: MountableGateway): PlanReply {
  const { query, operationName, variables }: Row = isRecord(body) ? body : {};
  if (typeof query !== "string") return failure("Post a JSON object that has a query.");
  try {
    const outcome = gateway.plan({
      query,
      operationName: typeof operationName === "string" ? operationName : undefined,
      variables: isRecord(variables) ? variables : undefined,
    });
    return "plan" in outcome ? { plan: toPlanStep(outcome.plan) } : outcome;
  } catch (error) {
    return failure(`The planner failed: ${messageOf(error)}`);
  }
}

function failure(message: string): PlanReply {
  return { errors: [{ message }] };
}
