import type { HttpResponse } from './message.js';

/** The authentication that a server or a proxy asks for. */
export function challengeOf({ status, headers }: HttpResponse): string | undefined {
  return headers[status === 407 ? 'proxy-authenticate' : 'www-authenticate'];
}

/** The end of an error's message. */
export function describeChallenge(challenge: string | undefined): string {
  return challenge ? `; it asks for authentication: ${challenge.slice(0, 300).replace(/\p{Cc}/gu, ' ')}` : '';
}
