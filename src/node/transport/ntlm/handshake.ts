import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import { type DispatchRequest, type DispatchResponse, dispatch } from '../../../soap/http/dispatch.js';
import { discard, withHeader } from '../authorization.js';
import type { Connections } from '../connections.js';
import type { NtlmCredentials, Send } from '../options.js';
import { answerChallenge } from './answer.js';
import { negotiateMessage, readChallenge } from './messages.js';
import { SenderPool } from './sender-pool.js';

/** NTLM authenticates a connection, so each request has one to itself from its handshake to the end of its reply. */
export function ntlmSender(
  connections: Connections,
  wire: (send: Send) => Send,
  credentials: NtlmCredentials,
  limit = Number.POSITIVE_INFINITY,
): Send {
  const origins = new Map<string, SenderPool>();
  return (url, request) => {
    const lanes =
      origins.get(url.origin) ??
      new SenderPool(limit, () => new NtlmConnection(connections, wire, credentials, url).send);
    origins.set(url.origin, lanes);
    return lanes.send(url, request);
  };
}

class NtlmConnection {
  readonly #credentials: NtlmCredentials;
  readonly #send: Send;
  #socket: Socket | undefined;
  #authenticated: Socket | undefined;
  #scheme = 'NTLM';

  constructor(connections: Connections, wire: (send: Send) => Send, credentials: NtlmCredentials, origin: URL) {
    const dispatcher = connections.single(origin, (socket) => {
      this.#socket = socket;
    });
    this.#credentials = credentials;
    this.#send = wire((url, request) => dispatch(dispatcher, url, request));
  }

  /** A request is sent again only after a 401, so the service acts on it once at most. */
  readonly send: Send = async (url, request) => {
    if (request.headers?.authorization)
      throw new TypeError('a request with NTLM cannot have an Authorization of its own');
    if (this.#authenticated?.destroyed === false) {
      const response = await this.#send(url, request);
      if (response.status !== 401) return response;
      await discard(response);
    }
    this.#authenticated = undefined;
    return this.#shakeHands(url, request);
  };

  async #shakeHands(url: URL, request: DispatchRequest): Promise<DispatchResponse> {
    const sendWith = (message: Buffer) =>
      this.#send(url, withHeader(request, 'authorization', `${this.#scheme} ${message.toString('base64')}`));
    const first = await sendWith(negotiateMessage());
    if (first.status !== 401) return first;
    const offers = offersOf(first);
    const token = offers.get(this.#scheme.toLowerCase());
    // A server that offers only Negotiate takes NTLM's messages under that name.
    const switches = this.#scheme === 'NTLM' && !offers.has('ntlm') && offers.has('negotiate');
    if (!token && !switches) return first;
    const socket = this.#socket;
    const certificate = socket instanceof TLSSocket ? socket.getPeerCertificate()?.raw : undefined;
    await discard(first);
    if (!token) {
      this.#scheme = 'Negotiate';
      return this.#shakeHands(url, request);
    }
    const challenge = readChallenge(Buffer.from(token, 'base64'));
    const answer = await answerChallenge(this.#credentials, challenge, { certificate, target: `HTTP/${url.hostname}` });
    const response = await sendWith(answer);
    if (response.status !== 401) this.#authenticated = this.#socket;
    else if (this.#socket !== socket) {
      await discard(response);
      throw new Error('the connection was closed in the middle of the NTLM handshake, which needs keep-alive');
    }
    return response;
  }
}

/** The token of each scheme that a 401 offers, or '' where it has none. */
function offersOf({ headers }: DispatchResponse): Map<string, string> {
  const offers = (headers.get('www-authenticate') ?? '').matchAll(/(?:^|,)\s*(NTLM|Negotiate)\b *([\w+/=]*)/gi);
  return new Map(Array.from(offers, ([, scheme = '', token = '']) => [scheme.toLowerCase(), token]));
}
