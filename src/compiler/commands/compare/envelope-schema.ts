import type { Contract } from '../../../contract/contract.js';
import { bodyElements } from '../../../contract/wsdl/part-elements.js';
import { BUILT_IN_TYPES } from '../../../contract/xsd/built-in-types.js';
import { impliedElement, impliedType } from '../../../contract/xsd/implied-components.js';
import type { ElementDeclaration, Schema, SchemaType, SimpleType } from '../../../contract/xsd/model.js';
import { isEnvelope } from '../../../soap/envelope/whole-envelope.js';
import { clark, type QName } from '../../../xml/names.js';

const builtIn = (name: string): SimpleType => BUILT_IN_TYPES.get(name) as SimpleType;

/** With no service, an envelope is a document like any other. */
export function isMessage({ services }: Contract, root: QName): boolean {
  return services.length > 0 && isEnvelope(root);
}

/** The contract's schema, and as much of SOAP's own as it takes to compare two envelopes by value. */
export function envelopeSchema({ schema, services }: Contract, namespace: string): Schema {
  const own = (localName: string, type: SchemaType): ElementDeclaration =>
    impliedElement({ namespace, localName }, type);
  const plain = (localName: string, type: SchemaType): ElementDeclaration =>
    impliedElement({ namespace: '', localName }, type);
  const elementsOnly = impliedType('sequence', []);
  const code = impliedType('sequence', [own('Value', builtIn('QName'))]);
  const fault = impliedType('all', [
    plain('faultcode', builtIn('QName')),
    plain('faultactor', builtIn('anyURI')),
    plain('detail', elementsOnly),
    own('Code', code),
    own('Reason', elementsOnly),
    own('Detail', elementsOnly),
  ]);
  const messages = services
    .flatMap(({ ports }) => ports.flatMap(({ operations }) => operations))
    .flatMap((operation) => [
      ...bodyElements(operation, operation.input),
      ...bodyElements(operation, operation.output),
    ]);
  const body = impliedType('sequence', [own('Fault', fault), ...messages]);
  const envelope = own('Envelope', impliedType('sequence', [own('Header', impliedType('all', [])), own('Body', body)]));
  const flags = ['mustUnderstand', 'relay'].map((localName) => ({
    name: { namespace, localName },
    type: builtIn('boolean'),
    constraint: undefined,
    place: undefined,
    documentation: undefined,
  }));
  return {
    types: schema.types,
    elements: withAll(schema.elements, [envelope, own('Subcode', code)]),
    attributes: withAll(schema.attributes, flags),
  };
}

function withAll<T extends { readonly name: QName }>(
  known: ReadonlyMap<string, T>,
  more: readonly T[],
): Map<string, T> {
  return new Map([...known, ...more.map((component) => [clark(component.name), component] as const)]);
}
