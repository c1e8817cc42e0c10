import { modelOf, type XmlBinding } from '../../codec/binding.js';
import type { ServicePlan } from '../../plan/service.js';
import type { TransportRequest } from '../client/transport.js';
import { type Bytes, readBody } from '../http/body.js';
import { collectHeaders } from '../http/headers.js';
import { checkOptions } from '../known-options.js';
import { SERVICE_OPTIONS, type ServiceHandler, type ServiceOptions, type SoapHandler } from './options.js';
import { Service } from './service.js';

const services = new WeakMap<SoapHandler, Service>();

/** Makes the handler of a generated service. */
export function createHandler(
  binding: XmlBinding,
  plan: ServicePlan,
  implementation: object,
  options: ServiceOptions = {},
): ServiceHandler {
  checkOptions(options, SERVICE_OPTIONS, `the handler of ${plan.name}`);
  const service = new Service(modelOf(binding), plan, implementation, options);
  const handler = async (given: string | Request, init?: TransportRequest): Promise<Response> => {
    const request = typeof given === 'string' ? new Request(given, init) : given;
    const { status, headers, body, release } = await service.respond({
      method: request.method,
      url: request.url,
      headers: collectHeaders(request.headers),
      body: (limit) => readBody(request.body, limit),
      stream: () => request.body,
      signal: () => request.signal,
    });
    if (body instanceof Blob) {
      return new Response(streamOf(body, release), {
        status,
        headers: { ...headers, 'content-length': `${body.size}` },
      });
    }
    const content = body.length === 0 || request.method === 'HEAD' ? null : (body as string | Bytes);
    return new Response(content, { status, headers: headers as Record<string, string> });
  };
  services.set(handler, service);
  return handler;
}

/** Calls `release` at the end of the content, or when its reader gives up. */
function streamOf(blob: Blob, release: (() => Promise<void>) | undefined): ReadableStream<Uint8Array> {
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  return new ReadableStream({
    async pull(controller) {
      reader ??= blob.stream().getReader();
      const { done, value } = await reader.read().catch(async (error: unknown) => {
        await release?.();
        throw error;
      });
      if (!done) return controller.enqueue(value);
      await release?.();
      controller.close();
    },
    async cancel() {
      await reader?.cancel();
      await release?.();
    },
  });
}

/** Lets an adapter skip `Request` and `Response`. Undefined for a function that wraps a handler. */
export function serviceOf(handler: SoapHandler): Service | undefined {
  return services.get(handler);
}
