import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished } from 'node:stream';
import { DEFAULT_BODY_BYTES } from '../soap/service/service.js';

const READ_AHEAD_BYTES = 64 * 1024;

/**
 * A request's body as a web stream. Once the response has gone, the rest is taken from the connection whether anyone
 * reads it or not, because the caller's next request waits behind it.
 */
export function requestStream(request: IncomingMessage, response: ServerResponse): ReadableStream<Uint8Array> {
  let isWanted = true;
  let isAnswered = false;
  const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
    const end = (error?: Error | null): void => {
      if (!isWanted) return;
      isWanted = false;
      if (error) controller.error(error);
      else controller.close();
    };
    request.on('data', (chunk: Buffer) => {
      if (!isWanted) return;
      controller.enqueue(new Uint8Array(chunk));
      const room = controller.desiredSize ?? 0;
      if (room <= 0 && !isAnswered) request.pause();
      // A handler may answer first and read later, so some is kept for it.
      else if (room < -DEFAULT_BODY_BYTES) end(new Error('the request was answered, and its body left unread'));
    });
    finished(request, end);
  };
  response.once('finish', () => {
    isAnswered = true;
    request.resume();
  });
  const cancel = (): void => {
    isWanted = false;
    request.resume();
  };
  const strategy = new ByteLengthQueuingStrategy({ highWaterMark: READ_AHEAD_BYTES });
  return new ReadableStream({ start, pull: () => void request.resume(), cancel }, strategy);
}
