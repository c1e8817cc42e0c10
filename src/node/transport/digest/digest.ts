import { randomBytes } from 'node:crypto';
import type { DispatchRequest, DispatchResponse } from '../../../soap/http/dispatch.js';
import { discard, withHeader } from '../authorization.js';
import type { Credentials, Send } from '../options.js';
import { answerChallenge, canAnswer, qopOf } from './answer.js';
import { type AuthChallenge, parseChallenges } from './challenges.js';

/** A server may call each new nonce stale. */
const MOST_ANSWERS = 3;
const MOST_REMEMBERED = 1000;

/**
 * HTTP Digest. A challenge that has been answered with success serves the next requests to its path, until the server
 * sends another. A request is sent again only after a 401, so the service acts on it once at most.
 */
export function withDigest(send: Send, credentials: Credentials): Send {
  const accepted = new Map<string, AuthChallenge>();
  const counts = new Map<string, number>();

  async function authorized(url: URL, request: DispatchRequest, challenge: AuthChallenge): Promise<DispatchRequest> {
    const body = qopOf(challenge) === 'auth-int' ? await wholeBody(request) : '';
    const nonce = `${url.origin} ${challenge.parameters.get('nonce')}`;
    const count = (counts.get(nonce) ?? 0) + 1;
    remember(counts, nonce, count);
    const { method = 'GET' } = request;
    const attempt = { method, uri: url.pathname + url.search, body, count, cnonce: randomBytes(16).toString('hex') };
    return withHeader(request, 'authorization', answerChallenge(challenge, credentials, attempt));
  }

  return async (url, request) => {
    if (request.headers?.authorization) return send(url, request);
    const path = url.origin + url.pathname;
    let challenge = accepted.get(path);
    for (let answers = 0; ; answers++) {
      const response = await send(url, challenge ? await authorized(url, request, challenge) : request);
      if (response.status !== 401) {
        if (challenge) remember(accepted, path, withNextNonce(challenge, response));
        return response;
      }
      accepted.delete(path);
      challenge = parseChallenges(response.headers.get('www-authenticate') ?? '').find(
        (offer) => offer.scheme === 'digest' && canAnswer(offer),
      );
      // Trying a wrong password again could lock the account.
      const isRefused = answers > 0 && challenge?.parameters.get('stale')?.toLowerCase() !== 'true';
      if (!challenge || isRefused || answers === MOST_ANSWERS) return response;
      await discard(response);
    }
  };
}

async function wholeBody({ body = '' }: DispatchRequest): Promise<string | Uint8Array> {
  return body instanceof Blob ? new Uint8Array(await body.arrayBuffer()) : body;
}

function withNextNonce(challenge: AuthChallenge, { headers }: DispatchResponse): AuthChallenge {
  const [info] = parseChallenges(`Digest ${headers.get('authentication-info') ?? ''}`);
  const nonce = info?.parameters.get('nextnonce');
  return nonce ? { ...challenge, parameters: new Map(challenge.parameters).set('nonce', nonce) } : challenge;
}

/** Forgets the entry that has gone unused for longest. */
function remember<Value>(map: Map<string, Value>, key: string, value: Value): void {
  map.delete(key);
  map.set(key, value);
  if (map.size > MOST_REMEMBERED) map.delete(map.keys().next().value as string);
}
