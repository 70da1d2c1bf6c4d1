import { LRUCache } from "lru-cache";
import Negotiator from "negotiator";
import { badRequest } from "../errors/errors";
import { jsonType } from "./request-reply";

/** What Apollo Server offers, in its order. */
const offers = [
  jsonType,
  "application/graphql-response+json; charset=utf-8",
  "application/json; callbackSpec=1.0; charset=utf-8",
];

/** A gateway sends the same header every time, and negotiating costs more than a small query. */
const choices = new LRUCache<string, string>({ max: 32 });

/** The content type for a reply, or "" if the client accepts none of ours. */
export function chooseMediaType(accept: string | undefined): string {
  if (!accept) return jsonType;
  let choice = choices.get(accept);
  if (choice === undefined) {
    choice = new Negotiator({ headers: { accept } }).mediaType(offers) ?? "";
    choices.set(accept, choice);
  }
  return choice;
}

export const notAcceptable = (): Error =>
  badRequest("The accept header must allow application/json.", 406);

export function isJson(contentType: string | undefined): boolean {
  return (
    contentType === "application/json" || /^application\/json\s*(;|$)/i.test(contentType ?? "")
  );
}
