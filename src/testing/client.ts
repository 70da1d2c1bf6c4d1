import { once } from "node:events";
import { type Agent, type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";
import { type DocumentNode, type FormattedExecutionResult, Kind, print } from "graphql";
import { isRecord } from "../common/instances";
import { anObject, assertOptions, aString, type Expectation } from "../common/option-checks";
import type { SubscribeOptions, TestClient, TestResult, UntypedData } from "./client-types";
import { CookieJar } from "./cookie-jar";
import { withoutStackTraces, withNonEnumerable } from "./results";
import type { SubscriptionWatcher } from "./subscription-watcher";

/** What a client talks to. */
export interface Target<More, Report> {
  /** The options of a call that `More` adds. */
  readonly expectations: Readonly<Record<string, Expectation>>;
  readonly watch: SubscriptionWatcher;
  /** Prepares one call. */
  connect(options: More): Promise<TargetConnection<Report>>;
}

export interface TargetConnection<Report> {
  readonly agent: Agent;
  /** Sent unless the test gives others of the same name. */
  readonly headers?: HeaderValues;
  /** Attached to the result. It may still be filled in while the call runs. */
  readonly report: Report;
}

type HeaderValues = Readonly<Record<string, string>>;

/** Never looked up: the agent decides where a connection leads. */
const url = "http://localhost/graphql";

const executeExpectations: Record<string, Expectation> = {
  variables: anObject,
  operationName: aString,
  headers: [
    "a plain object of header names and strings",
    (value) =>
      isRecord(value) &&
      !(Symbol.iterator in value) &&
      Object.values(value).every((one) => typeof one === "string"),
  ],
};
const subscribeExpectations = { ...executeExpectations, connectionParams: anObject };

export function createTestClient<More, Report extends object>(
  target: Target<More, Report>,
  session?: { readonly headers: HeaderValues; readonly jar: CookieJar },
): TestClient<More, Report> {
  async function prepare(
    document: unknown,
    options: SubscribeOptions & More,
    expectations: Record<string, Expectation>,
  ) {
    assertOptions(options, { ...expectations, ...target.expectations });
    const { variables, operationName } = options;
    JSON.stringify(variables, refuseOpaque);
    const payload = { query: textOf(document), variables, operationName };
    const connection = await target.connect(options);
    const headers = mergeHeaders(connection.headers, session?.headers, options.headers);
    const cookies = [headers.cookie ?? [], session?.jar.pairs() ?? []].flat();
    if (cookies.length > 0) headers.cookie = cookies.join("; ");
    return { ...connection, headers, payload };
  }

  const client = {
    async execute(document: unknown, options = {} as SubscribeOptions & More) {
      const { report, ...call } = await prepare(document, options, executeExpectations);
      const result = await post(call.agent, call.headers, call.payload);
      session?.jar.store(result.headers.getSetCookie());
      return withNonEnumerable(result, report);
    },
    async subscribe(document: unknown, options = {} as SubscribeOptions & More) {
      const { report, ...call } = await prepare(document, options, subscribeExpectations);
      const { connectionParams } = options;
      const { openSubscription } = await import("./subscription");
      const events = await openSubscription({ ...call, url, connectionParams }, target.watch);
      return withNonEnumerable(events, report);
    },
    session(headers: HeaderValues = {}) {
      assertOptions({ headers }, executeExpectations);
      const all = mergeHeaders(session?.headers, headers);
      return createTestClient(target, { headers: all, jar: new CookieJar() });
    },
  };
  // The types of data and variables come from the document, and cannot be checked here.
  return client as TestClient<More, Report>;
}

async function post(agent: Agent, sent: HeaderValues, payload: object): Promise<TestResult> {
  const outgoing = request(url, {
    method: "POST",
    agent,
    headers: { "content-type": "application/json", ...sent },
  }).end(Buffer.from(JSON.stringify(payload)));
  const [response] = (await once(outgoing, "response")) as [IncomingMessage];
  const body = JSON.parse(await text(response)) as FormattedExecutionResult;
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(response.headersDistinct)) {
    for (const value of values) headers.append(name, value);
  }
  const { extensions } = body;
  return withNonEnumerable(withoutStackTraces<UntypedData>(body), {
    status: response.statusCode!,
    headers,
    extensions,
  });
}

/** JSON would send these as `{}`. */
function refuseOpaque(key: string, value: unknown): unknown {
  const kind = [Blob, Map, Set, Promise].find((it) => value instanceof it);
  if (!kind) return value;
  throw new TypeError(
    `The variables hold a ${(value as object).constructor.name} at "${key}", which JSON cannot carry. Pass plain data: the test kit uploads no files.`,
  );
}

function textOf(document: unknown): string {
  if (typeof document === "string" || document instanceof String) return String(document);
  if (isRecord(document) && document.kind === Kind.DOCUMENT) {
    return print(document as unknown as DocumentNode);
  }
  throw new TypeError(
    "The first argument is not an operation. Pass its text or a DocumentNode, and then " +
      "{ variables } as a second argument.",
  );
}

function mergeHeaders(...layers: (HeaderValues | undefined)[]): Record<string, string> {
  const entries = layers.flatMap((layer) => Object.entries(layer ?? {}));
  return Object.fromEntries(entries.map(([name, value]) => [name.toLowerCase(), value]));
}
