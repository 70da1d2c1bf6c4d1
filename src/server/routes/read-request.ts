import type { IncomingHttpHeaders } from "node:http";
import type { GraphQLError } from "graphql";
import { isRecord } from "../../common/instances";
import type { GraphQLRequest } from "../documents";
import { badRequest } from "../errors/errors";
import { isJson } from "./media-types";

const names = ["query", "operationName", "variables", "extensions"];
/** A browser sends these to any origin without asking it first. */
const formTypes =
  /^\s*(application\/x-www-form-urlencoded|multipart\/form-data|text\/plain)\s*(;|$)/i;

/** The parameters of a GET or a POST, or why they are malformed. An empty one counts as absent. */
export function readRequest(
  method: string,
  search: string,
  body: unknown,
): GraphQLRequest | GraphQLError {
  if (method === "GET") return readSearch(new URLSearchParams(search));
  if (method !== "POST") return badRequest("Send GraphQL by GET or POST.", 405, "GET, POST");
  if (isRecord(body) && (body.query || Object.keys(body).length > 0)) return readParams(body);
  if (Array.isArray(body)) return badRequest("Send one operation, not a batch.");
  return badRequest("The body must be a JSON object with a query, sent as application/json.");
}

function readSearch(search: URLSearchParams): GraphQLRequest | GraphQLError {
  const params: Record<string, unknown> = {};
  for (const name of names) {
    const [text, repeated] = search.getAll(name);
    if (repeated !== undefined) return badRequest(`The URL has "${name}" twice. Send it once.`);
    try {
      if (text)
        params[name] = name === "variables" || name === "extensions" ? JSON.parse(text) : text;
    } catch {
      return badRequest(`"${name}" in the URL must be a JSON object.`);
    }
  }
  return readParams(params);
}

function readParams(params: Record<string, unknown>): GraphQLRequest | GraphQLError {
  const { query, operationName, variables, extensions } = params as Partial<GraphQLRequest>;
  if (typeof (query || "") !== "string") return badRequest('"query" must be a string.');
  if (typeof (operationName ?? "") !== "string")
    return badRequest('"operationName" must be a string.');
  if (variables != null && !isRecord(variables))
    return badRequest('"variables" must be an object.');
  if (extensions != null && !isRecord(extensions))
    return badRequest('"extensions" must be an object.');
  return { query: query || "", operationName, variables, extensions };
}

/** Refuses what a page of any origin could have sent with the user's cookies. */
export function assertPreflighted(method: string, headers: IncomingHttpHeaders): void {
  const type = headers["content-type"];
  if (isJson(type)) return;
  const hasHeader = headers["apollo-require-preflight"] || headers["x-apollo-operation-name"];
  if (!hasHeader && (type === undefined || formTypes.test(type))) {
    throw badRequest(
      "The request could be a Cross-Site Request Forgery (CSRF). " +
        "Send content-type: application/json, or the header apollo-require-preflight: true.",
    );
  }
  if (method === "GET" && type !== undefined)
    throw badRequest("The content-type of a GET must be application/json, or be left out.", 415);
}
