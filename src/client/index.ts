export { type Client, createClient } from "./client";
export type { ClientDocument, DataOf, VariablesOf } from "./documents";
export { ResultError, TransportError } from "./errors";
export type { CallOptions, ClientOptions, SubscribeOptions } from "./options";
export { dataOrThrow, type Result } from "./results";
export type { ScalarCodec } from "./scalars";
