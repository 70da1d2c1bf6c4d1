import { IncomingMessage } from "node:http";

/**
 * Java's HttpClient and `curl --http2` offer an upgrade to HTTP/2 with an ordinary request. A server
 * that listens for upgrades would take such a request away from its handler, unless `upgrade` reads
 * false. Node 20 has no `shouldUpgradeCallback` to say so.
 */
export class WebSocketOnlyMessage extends IncomingMessage {
  declare private offersUpgrade: boolean | null;

  get upgrade(): boolean {
    return this.offersUpgrade === true && this.headers.upgrade?.toLowerCase() === "websocket";
  }

  set upgrade(offered: boolean | null) {
    this.offersUpgrade = offered;
  }
}
