import { impliedElement, impliedType } from '../xsd/implied-components.js';
import type { ElementDeclaration, SchemaType } from '../xsd/model.js';
import type { Message, Operation, Part } from './model.js';

const NEVER_NIL = new Set(['boolean', 'byte', 'short', 'int', 'long', 'float', 'double']);

/** The elements of a message's body. An rpc message has one, which is named after the operation and holds the parts. */
export function bodyElements(operation: Operation, message: Message | undefined): ElementDeclaration[] {
  if (!message) return [];
  const elements = message.body.map((part) => partElement(part, message.use === 'encoded'));
  if (operation.style === 'document') return elements;
  const localName = message === operation.input ? operation.name : `${operation.name}Response`;
  const type = impliedType('sequence', elements, message.place);
  return [impliedElement({ namespace: message.namespace, localName }, type, message.place)];
}

/** The element that carries a part, which is named after a part that has only a type. */
export function partElement(part: Part, encoded = false): ElementDeclaration {
  if (part.element) return part.element;
  const type = part.type as SchemaType;
  const name = { namespace: part.namespace ?? '', localName: part.name };
  return {
    ...impliedElement(name, type, part.place),
    nillable: encoded && canBeNil(type),
    documentation: part.documentation,
  };
}

/** The SOAP encoding lets any value be nil, but toolkits keep these types for values that cannot be. */
export function canBeNil(type: SchemaType): boolean {
  return type.kind !== 'built-in' || !NEVER_NIL.has(type.name.localName);
}
