import type { SourceLocation } from "../common/call-site";
import type { StampedFile } from "../common/files/file-stamp";
import type { SubgraphGuards } from "../model/guards";
import type { BuildWarning } from "../model/problems";
import type { AccessReply, AccessRequest } from "./access-calls";
import type { Problem } from "./problems";

/** How the gateway of `dev` makes itself known to a subgraph that has a `gatewaySecret`. */
export interface GatewayPass {
  readonly gatewaySecret: string;
  readonly gatewaySecretHeader: string;
}

export interface SubgraphOptions {
  /** Also serves the subgraph to this gateway, on a free port. Default: it is not served. */
  readonly serveTo?: GatewayPass;
  /** Finds where each coordinate was declared, which only composition needs. Default: true. */
  readonly locate?: boolean;
}

/** What the command tells the process that hosts a module. */
export type Order =
  | { readonly subgraft: "warm up"; readonly file: string }
  | ({ readonly subgraft: "load"; readonly file: string } & SubgraphOptions)
  | { readonly subgraft: "load access"; readonly file: string }
  | { readonly subgraft: "call access"; readonly id: number; readonly request: AccessRequest }
  | { readonly subgraft: "open inspector"; readonly port: number }
  | { readonly subgraft: "close inspector" }
  | { readonly subgraft: "stop" };

/** What that process tells the command. The user's code may use the channel too, hence the key. */
export type Report =
  | { readonly subgraft: "dependency"; readonly file: StampedFile }
  | { readonly subgraft: "loaded"; readonly subgraph?: HostedSubgraph }
  | { readonly subgraft: "access"; readonly id: number; readonly reply: AccessReply }
  | { readonly subgraft: "inspector closed" }
  | { readonly subgraft: "failed"; readonly failure: Failure };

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

export interface Failure {
  readonly message: string;
  readonly problems: readonly Problem[];
  /** It wanted a port or a lock that another process holds. */
  readonly contended?: boolean;
  /** It loaded, but exports no subgraph. */
  readonly notSubgraph?: boolean;
}
