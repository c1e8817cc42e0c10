import { BindingError, usageError } from '../../codec/errors.js';
import { type ItemStream, itemStream } from '../../codec/stream/item-stream.js';
import { ItemQueue, readItems, type XmlSource } from '../../codec/stream/read-stream.js';
import { type ItemSelector, selectItems } from '../../codec/stream/selection.js';
import { Reply } from '../client/reply.js';
import { STREAM_HOOK, type StreamHook } from '../client/stream-hook.js';
import { tooLarge } from '../client/transport.js';
import { mediaParameter } from '../http/headers.js';
import { HeldBody } from './held-body.js';

/** Options for one call of a stub, which make it stream. Spread them among any others. */
export interface StreamingOptions {
  /** Never set. It only lets TypeScript accept these options as those of a call. */
  readonly timeout?: undefined;
}

type Arrival = { readonly given: Parameters<StreamHook['read']>; readonly done: (reply: Reply) => void };

/**
 * Makes a call, and gives the repeated elements of one class or name in its reply as they arrive. The call starts with
 * the loop, and leaving the loop ends it.
 *
 * @example
 * for await (const order of streamReply(Order, (options) => stub.listOrders(request, options))) save(order);
 */
export function streamReply<Item = unknown, Result = unknown>(
  items: ItemSelector<Item>,
  call: (options: StreamingOptions) => Promise<Result>,
): ItemStream<Item, Result> {
  return itemStream(async function* () {
    const body = new HeldBody();
    let arrive: (arrival: Arrival) => void;
    const arrival = new Promise<Arrival>((resolve) => {
      arrive = resolve;
    });
    const tap: StreamHook = {
      holdBack: (transport) => body.around(transport),
      read: (...given) => new Promise((done) => arrive({ given, done })),
    };
    try {
      const result = call({ [STREAM_HOOK]: tap } as StreamingOptions);
      const first = await Promise.race([arrival, result.then(() => undefined)]);
      if (!first) throw usageError("the callback of streamReply must pass its options on to the stub's method");
      first.done(yield* readReply(items, body, ...first.given));
      return await result;
    } finally {
      body.release();
    }
  });
}

/** A reply that has been read by the time that its result is asked for. */
class StreamedReply extends Reply {
  failure: BindingError | undefined;

  items(source: XmlSource, queue: ItemQueue, charset: string | undefined): AsyncIterable<unknown> {
    return readItems(source, this.reader, this.document, queue, { refuseDoctype: true, charset });
  }

  override read(): this {
    if (this.failure) throw this.failure;
    return this;
  }
}

async function* readReply<Item>(
  selector: ItemSelector<Item>,
  body: HeldBody,
  ...[call, response, limits]: Parameters<StreamHook['read']>
): AsyncGenerator<Item, Reply, undefined> {
  const { output, plan } = call.operation;
  if (plan.raw) throw usageError('a stub generated with --databinding none returns XML, and has no items to stream');
  const queue = new ItemQueue();
  queue.selected = selectItems(output.parts, selector);
  const reply = new StreamedReply(call, response);
  let sinceItem = 0;
  async function* metered(): AsyncIterable<Uint8Array> {
    for await (const chunk of body.chunks(limits)) {
      if (sinceItem > limits.maxBodyBytes) throw tooLarge(call.url, response.status, limits.maxBodyBytes);
      sinceItem += chunk.length;
      yield chunk;
    }
  }
  try {
    const charset = mediaParameter(response.headers['content-type'], 'charset');
    for await (const item of reply.items(body.isHeld ? metered() : [reply.xml], queue, charset)) {
      sinceItem = 0;
      yield item as Item;
    }
  } catch (error) {
    if (!(error instanceof BindingError)) throw error;
    reply.failure = error;
  }
  return reply;
}
