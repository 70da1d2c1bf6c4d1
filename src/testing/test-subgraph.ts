import { doTypesOverlap, type GraphQLSchema, isCompositeType } from "graphql";
import type { Subgraph } from "../model/subgraph";
import { isRecord } from "../common/instances";
import { anObject } from "../common/option-checks";
import type { MountableServer } from "../server/internal";
import { createTestClient } from "./client";
import type { ExecuteOptions, TestClient, TestResult, UntypedData } from "./client-types";
import { hostSubgraph, secretHeaderOf, type TestServerOptions } from "./hosted-subgraph";
import { type AgentFactory, listenInMemory } from "./memory-network";
import { withNonEnumerable } from "./results";
import { SubscriptionWatcher } from "./subscription-watcher";

export type TestSubgraphOptions<Context extends object = object> = TestServerOptions<Context>;

export interface ContextOption<Context> {
  /** Properties for this call's context, over those that it has anyway. Default: none. */
  readonly context?: Partial<Context> & object;
}

/** What a gateway sends to name an entity: its type, a key's fields, and any required fields. */
export interface Representation {
  readonly __typename: string;
  readonly [field: string]: unknown;
}

export interface TestSubgraph<Context extends object = UntypedData> extends TestClient<
  ContextOption<Context & UntypedData>
> {
  /**
   * Asks for entities as a gateway does. `data` has one entry for each representation. `fields` is
   * a selection, such as `"name price"`; for a mix of types, `"... on Book { title }"`.
   */
  resolve<Entity = UntypedData>(
    representations: readonly Representation[],
    fields: string,
    options?: Pick<ExecuteOptions, "headers"> & ContextOption<Context & UntypedData>,
  ): Promise<TestResult<(Entity | null)[]>>;
  /** Ends open subscriptions and stops plugins. A test that has neither need not call it. */
  stop(): Promise<void>;
}

/** Serves one subgraph, or a promise of one, in memory. It starts with the first call. */
export function testSubgraph<Context extends object = UntypedData>(
  subgraph: Subgraph | PromiseLike<Subgraph>,
  options: TestSubgraphOptions<Context> = {},
): TestSubgraph<Context> {
  const serverOptions = options as unknown as TestServerOptions;
  const watch = new SubscriptionWatcher();
  const contextsBySocket = new WeakMap<object, object | undefined>();
  let started: Promise<{ server: MountableServer; createAgent: AgentFactory }> | undefined;

  async function start(): NonNullable<typeof started> {
    const server = await hostSubgraph(await subgraph, serverOptions, watch, (make) => {
      return async (source) =>
        overlay(await make?.(source), contextsBySocket.get(source.req.socket));
    });
    return { server, createAgent: listenInMemory(server) };
  }

  const client = createTestClient<ContextOption<Context & UntypedData>, object>({
    expectations: { context: anObject },
    watch,
    async connect({ context }) {
      const { createAgent } = await (started ??= start());
      const agent = createAgent((socket) => contextsBySocket.set(socket, context));
      return { agent, headers: secretHeaderOf(serverOptions), report: {} };
    },
  });

  return {
    ...client,
    async resolve(representations, fields, callOptions) {
      const { data, errors, status, headers, extensions } = await client.execute<{ _entities: [] }>(
        entitiesQuery(await subgraph, representations, fields),
        { ...callOptions, variables: { representations } },
      );
      const result = { ...(data && { data: data._entities }), ...(errors && { errors }) };
      return withNonEnumerable(result, { status, headers, extensions });
    },
    async stop() {
      // A failure to start has been reported to the call that met it.
      await (await started?.catch(() => undefined))?.server.stop();
    },
  };
}

/** A context may be an instance of a class, whose methods a spread would lose. */
function overlay(base: object | undefined, more: object | undefined): object {
  const model = [more, base].find((part) => part && part.constructor?.name !== "Object") ?? {};
  return Object.assign(Object.create(Object.getPrototypeOf(model)), base, more);
}

function entitiesQuery({ schema }: Subgraph, representations: unknown, fields: unknown): string {
  if (!Array.isArray(representations) || typeof fields !== "string") {
    throw new TypeError(
      'resolve takes an array of representations and a selection, as in resolve([{ __typename: "Product", id: "1" }], "name price").',
    );
  }
  const selection = fields.trim().replace(/^\{(.*)\}$/s, "$1");
  // A representation of an unknown type is the subgraph's to refuse, in its own entry.
  const types = representations
    .map((one: unknown) => (isRecord(one) ? String(one.__typename) : ""))
    .filter((name) => isEntity(schema, name));
  const fragments = [...new Set(types)].map((name) => `... on ${name} { ${selection}\n}`);
  const body = selection.trim().startsWith("...") ? selection : fragments.join(" ") || "__typename";
  return `query ($representations: [_Any!]!) { _entities(representations: $representations) { ${body}\n} }`;
}

function isEntity(schema: GraphQLSchema, name: string): boolean {
  const [type, union] = [schema.getType(name), schema.getType("_Entity")];
  return isCompositeType(type) && isCompositeType(union) && doTypesOverlap(schema, type, union);
}
