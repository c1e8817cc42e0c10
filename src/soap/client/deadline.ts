import { onAbort } from '../http/abort.js';
import { TransportError } from '../transport-error.js';
import { describeUrl } from './endpoint.js';

/** A timer with a longer delay fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

export interface Deadline {
  readonly url: string;
  readonly timeout: number;
  readonly signal: AbortSignal | undefined;
}

/** Rejects on time even if `work` ignores its signal, and leaves no timer or listener behind. */
export async function within<T>(
  { url, timeout, signal }: Deadline,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  if (!(timeout > 0))
    throw new TypeError(`the timeout must be a positive number of milliseconds or Infinity, not ${timeout}`);
  signal?.throwIfAborted();
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let stopListening = (): void => {};
  try {
    return await new Promise<T>((resolve, reject) => {
      const stop = (reason: unknown): void => {
        reject(reason);
        controller.abort(reason);
      };
      stopListening = onAbort(signal, () => stop(signal?.reason));
      if (timeout <= LONGEST_DELAY) timer = setTimeout(() => stop(timedOut(url, timeout)), timeout);
      work(controller.signal).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
    stopListening();
  }
}

function timedOut(url: string, timeout: number): TransportError {
  const message = `${describeUrl(url)} did not answer within ${timeout} ms; raise timeout to wait longer`;
  return new TransportError(message, { kind: 'timeout' });
}
