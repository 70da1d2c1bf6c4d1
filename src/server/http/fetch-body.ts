import type { Sink } from "../subscriptions/response-stream";

/** The body of a Fetch response. Each write waits until the host has read it. */
export class FetchBody implements Sink {
  readonly stream: ReadableStream<Uint8Array>;
  readonly closed: Promise<void>;
  private controller!: ReadableStreamDefaultController<Uint8Array>;
  private onClosed!: () => void;
  private isOpen = true;
  private isWanted = false;
  private isEnding = false;
  private waiting: { readonly chunk: Uint8Array; readonly resume: () => void } | undefined;

  constructor() {
    this.closed = new Promise((resolve) => (this.onClosed = resolve));
    this.stream = new ReadableStream<Uint8Array>(
      {
        start: (controller) => void (this.controller = controller),
        pull: () => this.pull(),
        cancel: () => this.close(),
      },
      { highWaterMark: 0 },
    );
  }

  write(data: string | Uint8Array): Promise<void> | undefined {
    if (!this.isOpen) return undefined;
    const chunk = typeof data === "string" ? Buffer.from(data) : data;
    if (!this.isWanted) return new Promise((resume) => (this.waiting = { chunk, resume }));
    this.isWanted = false;
    this.controller.enqueue(chunk);
    return undefined;
  }

  end(): void {
    this.isEnding = true;
    if (!this.waiting) this.truncate();
  }

  /** Drops the pending chunk and ends the stream without an error, which hosts would log. */
  truncate(): void {
    if (this.isOpen) this.controller.close();
    this.close();
  }

  destroy(): void {
    if (this.isOpen) this.controller.error(new Error("The client stopped reading the response."));
    this.close();
  }

  private pull(): void {
    const { waiting } = this;
    this.waiting = undefined;
    this.isWanted = !waiting;
    if (waiting) this.controller.enqueue(waiting.chunk);
    waiting?.resume();
    if (this.isEnding) this.truncate();
  }

  private close(): void {
    this.isOpen = false;
    this.waiting?.resume();
    this.waiting = undefined;
    this.onClosed();
  }
}
