import { usageError } from '../../codec/errors.js';
import type { XmlNode } from '../../xml/node.js';
import { httpFailure } from '../client/http-failure.js';
import { refuseMultipart } from '../client/reply-attachments.js';
import { envelopeTree, headerBlocksOf } from '../envelope/tree.js';
import type { HttpMessage, HttpRequest, HttpResponse } from '../http/message.js';
import type { Exchange, Interceptor, Next } from '../interceptor.js';
import { checkOptions, type OptionNames } from '../known-options.js';
import { senderFault } from '../service/protocol-faults.js';
import { SecurityError } from './error.js';
import { onlyChild, securityHeader, withSecurityHeader } from './header.js';
import { WSSE, WSU } from './namespaces.js';
import { memoryNonceStore, type NonceStore } from './nonces.js';
import type { Opened, SecurityOptions, Verified } from './options.js';
import { policyOf, SECURITY_OPTIONS } from './policy.js';
import { SENDER } from './sender.js';
import { checkFresh, type Freshness, writeTimestamp } from './timestamp.js';
import { checkToken, type Nonce, withoutEchoedPassword, writeToken } from './username-token.js';

const OPTIONS: OptionNames<SecurityOptions> = {
  token: true,
  users: true,
  signatures: true,
  encryption: true,
  timestamp: true,
  maxAge: true,
  clockSkew: true,
  mustUnderstand: true,
  nonces: true,
  maxNonces: true,
};

/** In a service's exchange: whether the request had a Timestamp. WCF then refuses a reply without one. */
const CAME_STAMPED = Symbol('came stamped');

/** WS-Security for a stub or a service: a UsernameToken, a Timestamp, signatures and encryption, in any combination. */
export function security(options: SecurityOptions): Interceptor {
  checkOptions(options, OPTIONS, 'security');
  const guard = new SecurityProcessor(options);
  return {
    understands: [`{${WSSE}}Security`],
    prepare: ({ state }) => void state.set(SECURITY_OPTIONS, options),
    streams: !(options.signatures?.verify || options.encryption?.decrypts),
    intercept: (request, next, exchange) =>
      exchange.side === 'client' ? guard.call(request, next, exchange) : guard.serve(request, next, exchange),
  };
}

class SecurityProcessor {
  readonly #options: SecurityOptions;
  readonly #timestamp: boolean;
  readonly #freshness: Freshness;
  readonly #nonces: NonceStore;

  constructor(options: SecurityOptions) {
    const { token, users, signatures, timestamp, maxAge = 300_000, clockSkew = 60_000, maxNonces = 500_000 } = options;
    if (!(token || users || signatures || options.encryption || timestamp)) {
      throw new TypeError('security() needs one of token, users, signatures, encryption and timestamp');
    }
    // NaN would pass every comparison with a time.
    if (!(Number.isFinite(maxAge) && maxAge > 0 && clockSkew >= 0 && maxNonces > 0)) {
      throw new TypeError('maxAge and maxNonces must be positive numbers, and clockSkew must not be negative');
    }
    this.#options = { ...options };
    this.#timestamp = timestamp ?? signatures !== undefined;
    this.#freshness = { maxAge, clockSkew };
    this.#nonces = options.nonces ?? memoryNonceStore(maxNonces);
  }

  async call(request: HttpRequest, next: Next, exchange: Exchange): Promise<HttpResponse> {
    const { token, users, signatures, encryption } = this.#options;
    if (users && !token) throw usageError('users is for a service; a stub sends a token');
    const given = typeof token === 'function' ? await token() : token;
    const tokenXml = given ? await writeToken({ ...given, type: given.type ?? policyOf(exchange).token }) : '';
    const response = await next(await this.#secure(request, tokenXml, exchange));
    const isOneWay = !exchange.service.operations[exchange.operation ?? '']?.output;
    if (response.body.length === 0 && (isOneWay || response.status >= 300)) return response;
    if (signatures?.verify || encryption?.decrypts) refuseNonSoap(request.url, response, exchange);

    const { message: reply, verified } = await this.#open(response, exchange);
    const header = verified?.header ?? securityHeader(headerBlocksOf(reply, exchange.reading));
    this.#checkTimestamp(header, verified !== undefined);
    exchange.state.set(SENDER, { signer: verified?.signer });
    return token && reply.status >= 300 ? withoutEchoedPassword(reply) : reply;
  }

  async serve(request: HttpRequest, next: Next, exchange: Exchange): Promise<HttpResponse> {
    const admitted = await this.#admit(request, exchange).catch((error: unknown) => {
      if (!(error instanceof SecurityError)) throw error;
      throw senderFault(error.message, exchange.soap, [{ namespace: WSSE, localName: error.code }]);
    });
    const response = await next(admitted);
    return response.body.length === 0 ? response : this.#secure(response, '', exchange);
  }

  async #admit(request: HttpRequest, exchange: Exchange): Promise<HttpRequest> {
    const { token, users } = this.#options;
    // Such a service would look guarded, and let everyone in.
    if (token && !users) throw usageError('token is for a stub; a service checks tokens with users');
    const { message, verified } = await this.#open(request, exchange);
    const header = verified?.header ?? requestHeader(message, exchange);
    const expires = this.#checkTimestamp(header, true);
    exchange.state.set(CAME_STAMPED, expires !== undefined);
    const user = users && (await checkToken(onlyChild(header, WSSE, 'UsernameToken'), users, this.#freshness));
    // Nothing is remembered before the sender is known, so strangers cannot fill the store.
    if (user?.nonce) await this.#spend(user.nonce, 'nonce');
    if (verified?.digest && expires) await this.#spend({ key: `signature:${verified.digest}`, expires }, 'signature');
    exchange.state.set(SENDER, { username: user?.username, signer: verified?.signer });
    return message;
  }

  /** Gives the message as it is to be read: decrypted, and with only what was verified. */
  async #open<Message extends HttpMessage>(
    message: Message,
    exchange: Exchange,
  ): Promise<{ message: Message; verified: Verified | undefined }> {
    const { signatures, encryption } = this.#options;
    const { envelope, verified }: Opened = encryption
      ? await encryption.open(message, exchange, signatures?.verify)
      : { verified: await signatures?.verify?.(message, exchange) };
    const body = verified?.envelope ?? envelope;
    return { message: body === undefined ? message : { ...message, body }, verified };
  }

  async #spend({ key, expires }: Nonce, what: string): Promise<void> {
    // Machines that share a store may differ in their clocks.
    const kept = new Date(expires.getTime() + Math.min(this.#freshness.clockSkew, this.#freshness.maxAge));
    if (!(await this.#nonces.add(key, kept))) {
      throw new SecurityError('FailedAuthentication', `the request's ${what} has been used before`);
    }
    // While the password was looked up, the store may have forgotten an earlier copy.
    if (expires.getTime() <= Date.now()) throw new SecurityError('MessageExpired', `the request's ${what} has expired`);
  }

  #checkTimestamp(header: XmlNode | undefined, mayRequire: boolean): Date | undefined {
    const timestamp = onlyChild(header, WSU, 'Timestamp');
    if (timestamp) return checkFresh(timestamp, this.#freshness);
    if (!(mayRequire && this.#timestamp)) return undefined;
    throw new SecurityError('InvalidSecurity', 'the message lacks a Timestamp, which the option timestamp requires');
  }

  async #secure<Message extends HttpMessage>(message: Message, token: string, exchange: Exchange): Promise<Message> {
    const { signatures, encryption, mustUnderstand = exchange.side === 'client' } = this.#options;
    const isExpected = exchange.state.get(CAME_STAMPED) || policyOf(exchange).timestamp;
    const isStamped = this.#options.timestamp ?? (this.#timestamp || isExpected);
    const content = (isStamped ? writeTimestamp(this.#freshness) : '') + token;
    if (content === '' && !signatures?.sign && !encryption?.encrypt) return message;
    // A signature and a cipher need the content of each Blob as text.
    if (signatures?.sign || encryption?.encrypt) await exchange.writing.xop?.load?.();
    const secured = withSecurityHeader(message, content, exchange, mustUnderstand);
    const signed = signatures?.sign ? { ...secured, body: await signatures.sign(secured, exchange) } : secured;
    return encryption?.encrypt ? { ...signed, body: encryption.encrypt(signed, exchange) } : signed;
  }
}

/** An error page is a failure of the transport, as it is without signatures. */
function refuseNonSoap(url: string, response: HttpResponse, { reading }: Exchange): void {
  refuseMultipart(response);
  if (typeof envelopeTree(response, 'header', reading) !== 'string') return;
  const text = typeof response.body === 'string' ? response.body : new TextDecoder().decode(response.body);
  if (!/:Envelope\s/.test(text)) throw httpFailure(url, response, text);
}

function requestHeader(request: HttpRequest, { reading }: Exchange): XmlNode | undefined {
  const tree = envelopeTree(request, 'header', reading);
  if (typeof tree !== 'string') return securityHeader(tree.blocks);
  throw new SecurityError('InvalidSecurity', `the request cannot be read as a SOAP envelope: ${tree}`);
}
