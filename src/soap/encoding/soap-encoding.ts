import type { PlanName } from '../../plan/simple.js';
import type { Encoding } from '../envelope/encoding.js';
import { SoapDecoder } from './decoder.js';
import { SoapEncoder } from './encoder.js';
import type { IsArray } from './types.js';

/**
 * The SOAP encoding of rpc/encoded services. A generated stub imports it if its contract needs it.
 * @param arrays The names of the types that are SOAP arrays.
 */
export function soapEncoding(arrays: readonly PlanName[]): object {
  const isArray: IsArray = (type) => type?.kind === 'complex' && arrays.includes(type.plan.name ?? '');
  return {
    encode: (model, particle, literal, envelope) => new SoapEncoder(model, envelope, isArray).encode(literal, particle),
    decoder: (reader, envelope, budget) => new SoapDecoder(reader, envelope, isArray, budget),
  } satisfies Encoding;
}
