import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { isOriginAllowed } from "../server/internal";

const loopbackNames = /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/;

/**
 * Any site that the developer visits can send requests to a local port: from its own origin, or
 * under its own name once it has pointed that name at this machine (DNS rebinding).
 */
export class RequestGuard {
  private readonly names: ReadonlySet<string | undefined>;
  private readonly anyAddress: boolean;

  /** `host` is the address that is listened on; `origins` are those that the user allowed. */
  constructor(host: string, origins: readonly string[]) {
    const hosts = [isIP(host) === 6 ? `[${host}]` : host, ...origins.map(withoutScheme)];
    this.names = new Set(hosts.map(nameOf));
    this.anyAddress = host === "0.0.0.0" || host === "::";
  }

  /** Why the request is forbidden, if it is. Pages of `otherOrigins` may make it too. */
  refuse(req: IncomingMessage, otherOrigins: readonly string[]): string | undefined {
    const { host = "", origin } = req.headers;
    if (!this.isOwnName(nameOf(host))) {
      return (
        `subgraft dev does not answer for the host ${JSON.stringify(host)}. ` +
        "Call it as localhost, or name this address with --origin."
      );
    }
    if (!isOriginAllowed(req, otherOrigins)) {
      return (
        `subgraft dev does not answer pages of ${JSON.stringify(origin)}. ` +
        "To let such a page call GraphQL, name its origin with --origin."
      );
    }
    if (origin === undefined && isEmbeddedElsewhere(req)) {
      return "subgraft dev does not answer pages of other origins.";
    }
    return undefined;
  }

  /** The port is not compared: a container or a tunnel may forward another one to ours. */
  private isOwnName(name: string | undefined): boolean {
    if (name === undefined) return false;
    if (loopbackNames.test(name) || this.names.has(name)) return true;
    return this.anyAddress && isIP(name.replace(/^\[|\]$/g, "")) !== 0;
  }
}

/** The host name in a `Host` header, as a URL would spell it. */
function nameOf(host: string): string | undefined {
  const url = `http://${host}`;
  return /^[\w.:[\]-]+$/.test(host) && URL.canParse(url) ? new URL(url).hostname : undefined;
}

function withoutScheme(origin: string): string {
  return origin.replace(/^.*\/\//, "");
}

/** Images, scripts and frames are requested without an `Origin`. Following a link is allowed. */
function isEmbeddedElsewhere({ headers }: IncomingMessage): boolean {
  const { "sec-fetch-site": site = "none", "sec-fetch-dest": destination } = headers;
  return site !== "none" && site !== "same-origin" && destination !== "document";
}
