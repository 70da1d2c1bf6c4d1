import type { SourceLocation } from "../common/call-site";
import type { StampedFile } from "../common/files/file-stamp";
import type { SubgraphGuards } from "../model/guards";
import type { BuildWarning } from "../model/problems";
import type { AccessReply, AccessRequest } from "./access-calls";
import type { Problem } from "./problems";

/** The secret that the gateway of `dev` sends to a subgraph that has a `gatewaySecret`. */
export interface GatewayCredentials {
  readonly gatewaySecret: string;
  readonly gatewaySecretHeader: string;
}

export interface SubgraphOptions {
  /** Also serves the subgraph to this gateway, on a free port. Default: it is not served. */
  readonly serveTo?: GatewayCredentials;
  /** The module exports mocks for this schema, not a subgraph. Default: none. */
  readonly mock?: {
    readonly name: string;
    readonly sdl: string;
    readonly hidden?: readonly string[];
  };
  /** Finds where each coordinate was declared, which only composition needs. Default: true. */
  readonly locate?: boolean;
}

/** A message from the CLI to a module's host process. */
export type HostCommand =
  | { readonly subgraft: "warm up"; readonly file: string }
  | ({ readonly subgraft: "load"; readonly file: string } & SubgraphOptions)
  | { readonly subgraft: "load access"; readonly file: string }
  | { readonly subgraft: "call access"; readonly id: number; readonly request: AccessRequest }
  | { readonly subgraft: "open inspector"; readonly port: number }
  | { readonly subgraft: "close inspector" }
  | { readonly subgraft: "stop" };

/**
 * A message from a host process to the CLI. The `subgraft` key tells it from the user's own IPC
 * messages.
 */
export type HostMessage =
  | { readonly subgraft: "dependency"; readonly file: StampedFile }
  | { readonly subgraft: "loaded"; readonly subgraph?: HostedSubgraph }
  | { readonly subgraft: "access"; readonly id: number; readonly reply: AccessReply }
  | { readonly subgraft: "inspector closed" }
  | { readonly subgraft: "failed"; readonly failure: ModuleFailure };

export interface HostedSubgraph {
  readonly name: string;
  readonly sdl: string;
  /** Where each schema coordinate was declared. */
  readonly places: readonly (readonly [string, SourceLocation])[];
  readonly warnings: readonly BuildWarning[];
  /** Absent if the subgraph was not made by `buildSubgraph`, or by an older one. */
  readonly guards?: SubgraphGuards;
  /** Where it is served, if it is. */
  readonly url?: string;
}

export interface ModuleFailure {
  readonly message: string;
  readonly problems: readonly Problem[];
  /** The module needed a port or a lock that another process holds. */
  readonly resourceBusy?: boolean;
  /** It loaded, but exports no subgraph. */
  readonly notSubgraph?: boolean;
}
