import { concatBytes } from '../../xml/bytes.js';
import { type Deadline, within } from '../client/deadline.js';
import { brokeOff, type Transport } from '../client/transport.js';
import { chunksOf } from '../http/body.js';
import { collectHeaders } from '../http/headers.js';
import { isMultipart } from '../http/message.js';
import { TransportError } from '../transport-error.js';

const BODY_TAG = /<([\w.-]+:)?Body[\s>][^<]*</;
const LONGEST_START = 1024 * 1024;

/** The body of a reply, of which only the start has been taken from the connection. */
export class HeldBody {
  readonly #connection = new AbortController();
  readonly #start: Uint8Array[] = [];
  #remaining: AsyncIterator<Uint8Array> | undefined;

  get isHeld(): boolean {
    return this.#remaining !== undefined;
  }

  /** The reply that comes out has the envelope up to its body, which is what interceptors get to see. */
  around(transport: Transport): Transport {
    return async (url, request) => {
      this.#start.length = 0;
      await this.#remaining?.return?.();
      this.#remaining = undefined;
      request.signal.addEventListener('abort', () => this.#connection.abort(request.signal.reason));
      const response = await transport(url, { ...request, signal: this.#connection.signal });
      const { status, headers, body } = response;
      if (status !== 200 || isMultipart({ headers: collectHeaders(headers), body: '' })) return response;
      return { status, headers, body: this.#takeStart(chunksOf(body)[Symbol.asyncIterator]()) };
    };
  }

  async *#takeStart(chunks: AsyncIterator<Uint8Array>): AsyncIterable<Uint8Array> {
    const decoder = new TextDecoder();
    for (let text = ''; text.length < LONGEST_START && !BODY_TAG.test(text); ) {
      const { done, value } = await chunks.next();
      if (done) return yield* this.#start;
      this.#start.push(value);
      text += decoder.decode(value);
    }
    this.#remaining = chunks;
    const start = concatBytes(this.#start);
    // Up to the end of a tag, so that no character is cut in two. UTF-16 has one more byte there.
    const end = start.lastIndexOf(0x3e) + 1;
    yield start.subarray(0, start[end] === 0 ? end + 1 : end);
  }

  /**
   * The whole body. The timeout is for each wait, since the user sets the pace.
   */
  async *chunks(deadline: Deadline): AsyncIterable<Uint8Array> {
    yield* this.#start.splice(0);
    const remaining = this.#remaining;
    while (remaining) {
      const { done, value } = await within(deadline, () =>
        remaining.next().catch((error: unknown) => {
          throw brokeOff(deadline.url, 200, error);
        }),
      );
      if (done) break;
      yield value;
    }
    this.#remaining = undefined;
  }

  /** Ends the connection, unless the body has been read to its end. */
  release(): void {
    if (!this.#remaining) return;
    this.#connection.abort(new TransportError(`the reply was left unread`, { kind: 'network' }));
    this.#remaining.return?.().catch(() => {});
  }
}
