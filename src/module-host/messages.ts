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

/** What the CLI can ask of a host process. The arguments and results travel as JSON. */
export interface HostMethods {
  /** Loads the packages that a module such as `file` will need, so that a load has less to do. */
  warmUp(file: string): void;
  loadSubgraph(file: string, options: SubgraphOptions): Promise<HostedSubgraph>;
  /** Loads a module that exports the gateway's `access` function. */
  loadAccess(file: string): Promise<void>;
  callAccess(request: AccessRequest): Promise<AccessReply>;
  openInspector(port: number): void;
  closeInspector(): void;
  stop(): void;
}

export interface HostCall {
  readonly id: number;
  readonly method: keyof HostMethods;
  readonly args: unknown[];
}

/**
 * A message from a host process to the CLI. The `subgraft` key tells it from the user's own IPC
 * messages.
 */
export type HostMessage =
  | { readonly subgraft: "dependency"; readonly file: StampedFile }
  | { readonly subgraft: "result"; readonly id: number; readonly result: unknown }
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
  /** It needed a port or a lock that another process holds, or it loaded but is no subgraph. */
  readonly reason?: "resource busy" | "no subgraph";
}
