import { modelOf, type XmlBinding } from '../../../codec/binding.js';
import { messageOf } from '../../../codec/errors.js';
import type { Contract } from '../../../contract/contract.js';
import type { Operation as WsdlOperation } from '../../../contract/wsdl/model.js';
import type { ServicePlan } from '../../../plan/service.js';
import { addressing } from '../../../soap/addressing/addressing.js';
import { attachments } from '../../../soap/attachments/attachments.js';
import { Reply } from '../../../soap/client/reply.js';
import { Operation } from '../../../soap/envelope/operation.js';
import { SoapFault } from '../../../soap/fault.js';
import type { Interceptor } from '../../../soap/interceptor.js';
import { WSSE } from '../../../soap/security/namespaces.js';
import { createHandler } from '../../../soap/service/handler.js';
import type { ServiceContext, SoapHandler, WsdlDocuments } from '../../../soap/service/options.js';
import { VERSIONS } from '../../../soap/versions.js';
import type { Compilation } from '../../compilation.js';
import type { ModuleExports } from '../load-module.js';
import { sampleEnvelope } from '../sample/sample.js';
import { planOf } from '../service-plans.js';

/** The HTTP header that names the method which a request was taken for. */
export const OPERATION_HEADER = 'x-mock-operation';

export interface MockService {
  readonly stub: string;
  readonly path: string;
  readonly binding: XmlBinding;
  readonly plan: ServicePlan;
  readonly handler: SoapHandler;
}

/** A vendor's service takes WS-Security whether or not its contract says so. The mock checks none of it. */
const RECEPTION: Interceptor = {
  understands: [`{${WSSE}}Security`],
  async intercept(request, next, exchange) {
    const response = await next(request);
    const operation = exchange.operation && encodeURI(exchange.operation);
    return { ...response, headers: { ...response.headers, [OPERATION_HEADER]: operation } };
  },
};

export function mockServices(
  { contract, stubs }: Compilation,
  exports: ModuleExports,
  wsdl: WsdlDocuments,
  seed: number | undefined,
): MockService[] {
  const binding = exports.binding as XmlBinding;
  return stubs.map((stub) => {
    const { className, methods } = stub;
    const plan = planOf(stub, exports);
    const implementation = methods.map(({ name, operation }) => {
      let sample: Sample | undefined;
      const method = (...parameters: unknown[]): unknown => {
        sample ??= sampleReply(contract, operation, new Operation(modelOf(binding), plan, name), seed);
        Object.assign((parameters.at(-1) as ServiceContext<object, object>).reply, sample.reply);
        return sample.result;
      };
      return [name, method];
    });
    const interceptors = [addressing(), RECEPTION, attachments()];
    const handler = createHandler(binding, plan, Object.fromEntries(implementation), {
      wsdl,
      interceptors,
      securityPolicy: 'elsewhere',
    });
    return { stub: className, path: `/${encodeURI(className.replace(/Stub$/, ''))}`, binding, plan, handler };
  });
}

interface Sample {
  readonly result: unknown;
  readonly reply: Partial<ServiceContext<object, object>['reply']>;
}

/** The sample is read as a stub would, so that the service writes it in whichever form its caller has used. */
function sampleReply(
  contract: Contract,
  declared: WsdlOperation,
  operation: Operation,
  seed: number | undefined,
): Sample {
  if (!declared.output) return { result: undefined, reply: {} };
  try {
    const body = sampleEnvelope(contract, declared, { direction: 'output', soapVersion: '1.1', seed });
    const options = { onWarning: () => {} };
    const call = {
      operation,
      version: VERSIONS['1.1'],
      url: 'http://127.0.0.1/',
      options,
      understood: new Set<string>(),
    };
    const reply = new Reply(call, { status: 200, headers: {}, body });
    const result = reply.result();
    const parts = operation.plan.outputAttachments ?? [];
    const attached = parts.map((part) => ({ part, data: new TextEncoder().encode(part) }));
    return { result, reply: { headers: reply.headers, attachments: attached } };
  } catch (error) {
    throw new SoapFault(`the mock has no valid reply to ${declared.name}: ${messageOf(error)}`);
  }
}
