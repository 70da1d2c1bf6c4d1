// Apollo's HTTP callback protocol, version 1.0: the router names a URL, and gets each result there.
import type { FormattedExecutionResult, GraphQLError, GraphQLFormattedError } from "graphql";
import { isRecord } from "../../common/instances";
import { requestError } from "../errors/errors";
import type { ServerState } from "../server-state";
import type { Subscriber } from "./http-subscription";

export const callbackProtocol = { "subscription-protocol": "callback/1.0" };

const answerTimeoutMs = 10_000;
const shortestHeartbeatMs = 100;

export interface CallbackTarget {
  readonly url: URL;
  readonly id: string;
  readonly verifier: string;
  /** 0 asks for no heartbeats. */
  readonly heartbeatMs: number;
}

/** Reads a request's `extensions.subscription`. It throws unless the URL may be called. */
export function readCallbackTarget(extension: unknown, origins: readonly string[]): CallbackTarget {
  const given = isRecord(extension) ? extension : {};
  const { callbackUrl, subscriptionId: id, verifier, heartbeatIntervalMs } = given;
  const heartbeatMs = heartbeatIntervalMs ?? 5000;
  if (
    typeof callbackUrl !== "string" ||
    !URL.canParse(callbackUrl) ||
    typeof id !== "string" ||
    typeof verifier !== "string" ||
    typeof heartbeatMs !== "number" ||
    !(heartbeatMs >= 0 && heartbeatMs < 2 ** 31)
  ) {
    const message =
      "extensions.subscription must hold a callbackUrl, a subscriptionId and a verifier as strings, " +
      "and may hold heartbeatIntervalMs as a number from 0 to 2147483647.";
    throw requestError(400, "BAD_REQUEST", message);
  }
  const url = new URL(callbackUrl);
  // Not `url.origin`, which for a blob: URL is that of the URL inside it.
  if (!origins.includes(`${url.protocol}//${url.host}`) || url.username || url.password) {
    const message =
      "The callbackUrl must have an origin that is in the subgraph's subscriptionCallback.origins, " +
      "and no user name or password.";
    throw requestError(403, "FORBIDDEN", message);
  }
  return { url, id, verifier, heartbeatMs };
}

/**
 * Posts one subscription to its router. A message that fails is not sent again, since the router
 * may have taken it, and an event must not come twice.
 */
export class CallbackSubscriber implements Subscriber {
  readonly gone: Promise<void>;
  private readonly controller = new AbortController();
  private heartbeat: NodeJS.Timeout | undefined;
  private isConfirmed = false;
  private isCompleting = false;

  constructor(
    private readonly target: CallbackTarget,
    private readonly state: ServerState,
    /** Called with an error that is to end the subscription, though the router may still listen. */
    private readonly onFailure: (error: GraphQLError) => void,
  ) {
    const { signal } = this.controller;
    this.gone = new Promise((resolve) => signal.addEventListener("abort", () => resolve()));
  }

  /** Asks the router to confirm the subscription, then starts heartbeats. Returns any error. */
  async confirm(): Promise<GraphQLError | undefined> {
    const error = await this.post("check");
    this.isConfirmed = !error;
    if (!error) this.scheduleHeartbeat();
    return error;
  }

  /** Ends a subscription that did not start. */
  async refuse(errors: readonly GraphQLFormattedError[]): Promise<void> {
    if (this.isConfirmed || !(await this.post("check"))) await this.complete(errors);
    this.destroy();
  }

  async next(payload: FormattedExecutionResult): Promise<void> {
    const error = await this.post("next", { payload });
    if (error) this.onFailure(error);
  }

  async complete(errors?: readonly GraphQLFormattedError[]): Promise<void> {
    this.isCompleting = true;
    clearTimeout(this.heartbeat);
    await this.post("complete", { errors });
  }

  destroy(): void {
    clearTimeout(this.heartbeat);
    this.controller.abort();
  }

  private scheduleHeartbeat(sinceMs = 0): void {
    const { heartbeatMs } = this.target;
    if (heartbeatMs === 0 || this.isCompleting || this.controller.signal.aborted) return;
    const beat = async (): Promise<void> => {
      const start = performance.now();
      const error = await this.post("check");
      if (error) this.onFailure(error);
      else this.scheduleHeartbeat(performance.now() - start);
    };
    const delay = Math.max(heartbeatMs - sinceMs, shortestHeartbeatMs);
    this.heartbeat = setTimeout(() => void beat(), delay);
  }

  private async post(action: string, more?: object): Promise<GraphQLError | undefined> {
    const { url, id, verifier } = this.target;
    const body = JSON.stringify({ kind: "subscription", action, id, verifier, ...more });
    const answer = await this.send(body);
    if (typeof answer === "number" && answer >= 200 && answer < 300) return undefined;

    const outcome = typeof answer === "number" ? `got status ${answer}` : `failed (${answer})`;
    const message = `The "${action}" callback to ${url.origin} ${outcome}.`;
    const { logger, subgraph } = this.state;
    // 404 is how a router unsubscribes.
    if (answer === 404) this.destroy();
    if (!this.controller.signal.aborted) logger.warn(`${subgraph.name}: ${message}`);
    return requestError(502, "CALLBACK_FAILED", message);
  }

  /** Returns the HTTP status, or the reason why the request failed. */
  private async send(body: string): Promise<number | string> {
    // AbortSignal.any() would leave something on the subscription's signal for each message.
    const { signal } = this.controller;
    const request = new AbortController();
    const abort = (): void => request.abort();
    const timer = setTimeout(abort, answerTimeoutMs);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    try {
      const response = await fetch(this.target.url, {
        method: "POST",
        headers: { "content-type": "application/json", ...callbackProtocol },
        body,
        redirect: "manual",
        signal: request.signal,
      });
      await response.body?.cancel();
      return response.status;
    } catch (error) {
      if (request.signal.aborted) return "no answer in time";
      const { code, cause } = error as { code?: unknown; cause?: { code?: unknown } };
      return String(cause?.code ?? code ?? "no connection");
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", abort);
    }
  }
}
