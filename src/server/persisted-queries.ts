// Apollo's protocol of automatic persisted queries. Clients look for these messages and codes.
import { createHash } from "node:crypto";
import { LRUCache } from "lru-cache";
import type { GraphQLRequest } from "./documents";
import { requestError } from "./errors/errors";
import type { HandlerOptions } from "./options/options";

type Options = Exclude<HandlerOptions["persistedQueries"], false | undefined>;
export type PersistedQueries = (Options & Required<Pick<Options, "cache">>) | false;

/** Apollo Server's, which reads the same cache when there are plugins or a trace. */
const prefix = "apq:";
const missing = (code: string, message: string): Error =>
  requestError(200, code, message, { "cache-control": "private, no-cache, must-revalidate" });
const malformed = (message: string): Error =>
  requestError(400, "INTERNAL_SERVER_ERROR", message, { "cache-control": "no-store" });

export function resolvePersistedQueries(options: Options | false = {}): PersistedQueries {
  return options && { ...options, cache: options.cache ?? createMemoryCache() };
}

function createMemoryCache(): NonNullable<Options["cache"]> {
  const sizeCalculation = (text: string, key: string): number => text.length + key.length + 200;
  const texts = new LRUCache<string, string>({ maxSize: 30 * 1024 * 1024, sizeCalculation });
  return {
    get: async (key) => texts.get(key),
    set: async (key, text, options) =>
      void texts.set(key, text, { ttl: Math.ceil((options?.ttl ?? 0) * 1000) }),
    delete: async (key) => texts.delete(key),
  };
}

/** The text that the request's hash stands for. `save` keeps a new one, once it is known to be valid. */
export async function findPersistedQuery(
  store: PersistedQueries,
  { query, extensions }: GraphQLRequest,
): Promise<{ query: string; save?: () => Promise<void> }> {
  const { version, sha256Hash } = extensions!.persistedQuery as Record<string, unknown>;
  if (!store) throw missing("PERSISTED_QUERY_NOT_SUPPORTED", "PersistedQueryNotSupported");
  if (version !== 1) throw malformed("Unsupported persisted query version");
  const { cache, ttl } = store;
  const key = prefix + (typeof sha256Hash === "string" ? sha256Hash : "");
  if (!query) {
    const found = await cache.get(key);
    if (found) return { query: found };
    throw missing("PERSISTED_QUERY_NOT_FOUND", "PersistedQueryNotFound");
  }
  if (sha256Hash !== createHash("sha256").update(query).digest("hex"))
    throw malformed("provided sha does not match query");
  return {
    query,
    save: async () => cache.set(key, query, ttl === undefined ? undefined : { ttl }),
  };
}
