import { readEnvelope } from '../../../soap/envelope/whole-envelope.js';
import { type Bytes, readBody } from '../../../soap/http/body.js';
import type { SoapHandler } from '../../../soap/service/options.js';
import { DEFAULT_BODY_BYTES } from '../../../soap/service/service.js';
import { type MockService, OPERATION_HEADER } from './services.js';

/** What became of one request to the mock. */
export interface MockRequest {
  /** The name of the method, unless no operation takes the request. */
  readonly operation: string | undefined;
  readonly status: number;
  /** Why the request was refused, if it was. */
  readonly fault: string | undefined;
}

interface MockAnswer {
  readonly service: MockService;
  readonly response: Response;
}

/** A service's own path leads to it alone. At any other, the first service that takes the request answers. */
export function route(services: readonly MockService[], onRequest?: (request: MockRequest) => void): SoapHandler {
  return async (request) => {
    const { pathname } = new URL(request.url);
    const named = services.filter(({ path }) => path === pathname);
    const candidates = named.length > 0 ? named : services;
    if (request.method !== 'POST') return (candidates[0] as MockService).handler(request);
    const body = (await readBody(request.body, DEFAULT_BODY_BYTES)) as Bytes | undefined;
    if (!body) return new Response(`the mock takes at most ${DEFAULT_BODY_BYTES} bytes\n`, { status: 413 });
    const answers: MockAnswer[] = [];
    for (const service of candidates) {
      const response = await service.handler(
        new Request(request.url, { method: 'POST', headers: request.headers, body }),
      );
      answers.push({ service, response });
      if (response.ok) break;
    }
    const answer =
      answers.findLast(({ response }) => response.ok) ?? answers.find(operationOf) ?? (answers[0] as MockAnswer);
    onRequest?.({ operation: operationOf(answer), status: answer.response.status, fault: await faultOf(answer) });
    return answer.response;
  };
}

function operationOf({ response }: MockAnswer): string | undefined {
  return decodeURI(response.headers.get(OPERATION_HEADER) ?? '') || undefined;
}

async function faultOf({ service: { binding, plan }, response }: MockAnswer): Promise<string | undefined> {
  if (response.ok) return undefined;
  // The fault of a request that came by MTOM is the only part of a multipart.
  const [xml = ''] = /<(\w+:Envelope)\b.*<\/\1>/s.exec(await response.clone().text()) ?? [];
  return readEnvelope(binding, [plan], xml, { onWarning: () => {} }).fault?.message;
}
