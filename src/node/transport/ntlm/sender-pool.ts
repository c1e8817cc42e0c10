import type { DispatchRequest, DispatchResponse } from '../../../soap/http/dispatch.js';
import type { Send } from '../options.js';

/** A pool of senders that each take one request at a time, up to the end of its reply. */
export class SenderPool {
  readonly #open: () => Send;
  readonly #idle: Send[] = [];
  readonly #waiting: ((lane: Send) => void)[] = [];
  #unopened: number;

  constructor(limit: number, open: () => Send) {
    this.#unopened = limit;
    this.#open = open;
  }

  async send(url: URL, request: DispatchRequest): Promise<DispatchResponse> {
    const lane = await this.#take();
    const response = await lane(url, request).catch((error: unknown) => {
      this.#release(lane);
      throw error;
    });
    return { ...response, body: this.#releasing(response.body, lane) };
  }

  #take(): Send | Promise<Send> {
    const idle = this.#idle.pop();
    if (idle) return idle;
    if (this.#unopened === 0) return new Promise((resolve) => this.#waiting.push(resolve));
    const lane = this.#open();
    this.#unopened--;
    return lane;
  }

  #release(lane: Send): void {
    const next = this.#waiting.shift();
    if (next) next(lane);
    else this.#idle.push(lane);
  }

  async *#releasing(body: AsyncIterable<Uint8Array>, lane: Send): AsyncIterable<Uint8Array> {
    try {
      yield* body;
    } finally {
      this.#release(lane);
    }
  }
}
