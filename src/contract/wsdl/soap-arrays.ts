import { ENCODING_11, sameName } from '../../xml/names.js';
import { ANY_TYPE } from '../xsd/built-in-types.js';
import { contentOf } from '../xsd/derivation.js';
import { impliedElement, impliedType } from '../xsd/implied-components.js';
import type { ComplexType, ElementDeclaration, Particle, Schema, SchemaType } from '../xsd/model.js';
import type { Operation, Service } from './model.js';
import { canBeNil } from './part-elements.js';

export const SOAP_ARRAY = { namespace: ENCODING_11, localName: 'Array' };

export function isEncoded({ input, output }: Operation): boolean {
  return input.use === 'encoded' || output?.use === 'encoded';
}

/**
 * A schema says little about a SOAP array, whose item type stands in a WSDL attribute. Where a contract is encoded,
 * this makes each array type a plain list of `item` elements, which binds like any other wrapper.
 */
export function shapeSoapArrays(schema: Schema, services: readonly Service[]): void {
  if (!services.some(({ ports }) => ports.some(({ operations }) => operations.some(isEncoded)))) return;
  const shapes = complexTypesOf(schema)
    .filter(isArrayType)
    .map((type) => ({ type, shape: arrayOf(itemOf(type), type.soapArray?.depth ?? 1, type) }));
  for (const { type, shape } of shapes) {
    Object.assign(type, shape, { name: type.name ?? SOAP_ARRAY, documentation: type.documentation });
  }
}

function isArrayType(type: SchemaType | undefined): boolean {
  if (type?.kind !== 'complex') return false;
  return (type.name !== undefined && sameName(type.name, SOAP_ARRAY)) || isArrayType(type.base);
}

/** Some contracts declare the item as an element, in place of `wsdl:arrayType` or beside it. */
function itemOf(array: ComplexType): SchemaType {
  const [declared, second] = contentOf(array).flatMap(elementsIn);
  return array.soapArray?.item ?? (second ? undefined : declared?.type) ?? ANY_TYPE;
}

function arrayOf(item: SchemaType, depth: number, array: ComplexType): ComplexType {
  const type = depth > 1 ? arrayOf(item, depth - 1, array) : item;
  const element = {
    ...impliedElement({ namespace: '', localName: 'item' }, type, array.place),
    nillable: canBeNil(type),
  };
  const list = impliedType('sequence', [element], array.place, { min: 0, max: Number.POSITIVE_INFINITY });
  return { ...list, name: SOAP_ARRAY, soapArray: { item, depth } };
}

function elementsIn({ term }: Particle): ElementDeclaration[] {
  if (term.kind === 'wildcard') return [];
  return term.kind === 'element' ? [term] : term.particles.flatMap(elementsIn);
}

/** The anonymous ones too. */
function complexTypesOf({ types, elements }: Schema): ComplexType[] {
  const found = new Set([...types.values(), ...Array.from(elements.values(), ({ type }) => type)]);
  for (const type of found) {
    if (type.kind === 'complex' && type.particle)
      for (const element of elementsIn(type.particle)) found.add(element.type);
  }
  return [...found].filter((type) => type.kind === 'complex');
}
