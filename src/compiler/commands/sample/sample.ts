import type { Contract } from '../../../contract/contract.js';
import type { Operation } from '../../../contract/wsdl/model.js';
import { bodyElements, partElement } from '../../../contract/wsdl/part-elements.js';
import type { ElementDeclaration } from '../../../contract/xsd/model.js';
import type { SoapVersion } from '../../../plan/service.js';
import { VERSIONS } from '../../../soap/versions.js';
import { ENCODING_11, ENCODING_12, XS, XSI } from '../../../xml/names.js';
import { SampleBuilder, type SampleElement } from './builder.js';
import { Feasibility } from './feasibility.js';
import { serialize } from './serialize.js';

export interface SampleOptions {
  /** Varies the choices, counts, subtypes and values. One seed always gives the same document. */
  readonly seed?: number | undefined;
}

export interface EnvelopeOptions extends SampleOptions {
  readonly direction: 'input' | 'output';
  readonly soapVersion: SoapVersion;
}

const ENCODING_STYLES = { '1.1': ENCODING_11, '1.2': ENCODING_12 };

/** A valid document. Throws a `CompilerError` if the element has none. */
export function sampleDocument(contract: Contract, element: ElementDeclaration, { seed }: SampleOptions = {}): string {
  return sample(contract, seed, (builder) => builder.root(element));
}

/** A valid request or reply, with the headers that the operation declares. */
export function sampleEnvelope(contract: Contract, operation: Operation, options: EnvelopeOptions): string {
  const { direction, soapVersion, seed } = options;
  const { namespace } = VERSIONS[soapVersion];
  const own = (localName: string, children: SampleElement[]): SampleElement => ({
    name: { namespace, localName },
    attributes: [],
    children,
  });
  return sample(contract, seed, (builder) => {
    const encoded = operation[direction]?.use === 'encoded';
    const headers = (operation[direction]?.headers ?? []).map((part) => builder.root(partElement(part)));
    const body = bodyElements(operation, operation[direction]).map((element) => builder.root(element, encoded));
    for (const { attributes } of encoded ? body : []) {
      attributes.push([{ namespace, localName: 'encodingStyle' }, { text: ENCODING_STYLES[soapVersion] }]);
    }
    return own('Envelope', [...(headers.length > 0 ? [own('Header', headers)] : []), own('Body', body)]);
  });
}

function sample(
  contract: Contract,
  seed: number | undefined,
  build: (builder: SampleBuilder) => SampleElement,
): string {
  const hopeful = new SampleBuilder(new Feasibility(contract.schema, true), seed);
  const first = build(hopeful);
  const root = hopeful.link() ? first : build(new SampleBuilder(new Feasibility(contract.schema, false), seed));
  const usual = [
    ...Object.values(VERSIONS).map(({ namespace }) => [namespace, 'soap'] as const),
    [XSI, 'xsi'],
    [XS, 'xs'],
  ] as const;
  return serialize(root, new Map([...contract.prefixes, ...usual]));
}
