// To call an executor, Apollo Server makes an object with accessors. V8 allocates those among
// long-lived objects, where they keep the whole request and result alive, which doubles what the
// pipeline costs. So a last plugin answers in `responseForOperation`, and calls the execution hooks
// as Apollo would. It hands back whatever needs more of Apollo: field hooks, and errors.
import {
  type ApolloServerPlugin,
  type GraphQLRequestExecutionListener,
  type GraphQLRequestListener,
  HeaderMap,
} from "@apollo/server";
import type { ApolloExecutor } from "./apollo-executor";
import { stateOf } from "./apollo-request";

type Plugin = ApolloServerPlugin<object>;

export function withShortcut(plugins: readonly Plugin[], executor: ApolloExecutor): Plugin[] {
  const listener: GraphQLRequestListener<object> = {
    async responseForOperation(requestContext) {
      if (!requestContext.operation) return null;
      const starts = stateOf(requestContext).executionStarts.filter(Boolean);
      const executions = starts.length > 0 ? await Promise.all(starts.map((start) => start())) : [];
      if (executions.some((execution) => execution?.willResolveField)) return null;
      const result = await executor.execute(requestContext).catch(() => undefined);
      if (!result || result.errors) return null;

      const body = { kind: "single", singleResult: { ...result, errors: undefined } } as const;
      requestContext.response.body = body;
      if (executions.length > 0)
        await Promise.all(executions.reverse().map(async (it) => it?.executionDidEnd?.()));
      return { http: { headers: new HeaderMap() }, body: requestContext.response.body };
    },
  };
  return [...plugins.map(sharingExecutionStart), { requestDidStart: async () => listener }];
}

/** Lets the shortcut and then Apollo call a plugin's `executionDidStart`, and runs it only once. */
function sharingExecutionStart(plugin: Plugin, index: number): Plugin {
  if (!plugin.requestDidStart) return plugin;
  return withHook(plugin, "requestDidStart", async (requestContext) => {
    const listener = await plugin.requestDidStart!(requestContext);
    if (!listener?.executionDidStart) return listener;
    let started: Promise<GraphQLRequestExecutionListener<object> | void> | undefined;
    const start = (): NonNullable<typeof started> =>
      (started ??= (async () => listener.executionDidStart!(requestContext as never))());
    stateOf(requestContext).executionStarts[index] = start;
    return withHook(listener, "executionDidStart", start);
  });
}

/** The object may be frozen, or an instance whose methods need it as `this`. */
function withHook<Hooks extends object, Name extends keyof Hooks>(
  hooks: Hooks,
  name: Name,
  hook: Hooks[Name],
): Hooks {
  return new Proxy({} as Hooks, {
    has: (_, key) => key in hooks,
    get(_, key) {
      if (key === name) return hook;
      const value: unknown = Reflect.get(hooks, key);
      return typeof value === "function" ? (value.bind(hooks) as unknown) : value;
    },
  });
}
