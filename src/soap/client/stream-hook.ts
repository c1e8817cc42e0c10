import type { HttpResponse } from '../http/message.js';
import type { Deadline } from './deadline.js';
import type { Call, Reply } from './reply.js';
import type { Transport } from './transport.js';

export const STREAM_HOOK: unique symbol = Symbol('xmlbind.tap');

/**
 * Takes over the reading of one call's reply. It lives apart, so that a client which never streams does not carry it.
 */
export interface StreamHook {
  /** Gives a transport that keeps back all but the start of a successful reply. */
  holdBack(transport: Transport): Transport;
  /** Settles once the user has taken every item. */
  read(call: Call, response: HttpResponse, limits: Deadline & { readonly maxBodyBytes: number }): Promise<Reply>;
}
