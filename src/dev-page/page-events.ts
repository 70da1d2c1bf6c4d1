import type { ServerResponse } from "node:http";
import { keptOperations, type PageEvent } from "./protocol";

/**
 * A page with this much unsent data is disconnected. It then reconnects and gets the current state.
 */
const maxBacklogBytes = 64 * 1024 * 1024;

/** Server-sent events for the open pages. A page gets the current state when it connects. */
export class PageEvents {
  private readonly pages = new Set<ServerResponse>();
  private readonly kept = new Map<string, string[]>();
  private closed = false;

  publish(event: PageEvent): void {
    const frame = `data: ${JSON.stringify(event)}\n\n`;
    const kind = Object.keys(event).join();
    const keep = event.operation ? keptOperations : 1;
    this.kept.set(kind, [...(this.kept.get(kind) ?? []), frame].slice(-keep));
    for (const page of this.pages) {
      if (page.writableLength > maxBacklogBytes) page.destroy();
      else page.write(frame);
    }
  }

  connect(page: ServerResponse): void {
    page.writeHead(200, { "content-type": "text/event-stream", "cache-control": "no-store" });
    page.write(["retry: 500\n\n", ...this.kept.values()].flat().join(""));
    if (this.closed || page.req.method === "HEAD") return void page.end();
    this.pages.add(page);
    page.once("close", () => this.pages.delete(page));
  }

  close(): void {
    this.closed = true;
    // A page that has stopped reading would block a graceful close.
    for (const page of this.pages) page.destroy();
    this.pages.clear();
  }
}
