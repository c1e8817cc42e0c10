import { allValueFeatures } from '../../codec/all-values.js';
import type { Datatype } from '../../codec/values/datatype.js';
import { Datatypes } from '../../codec/values/datatypes.js';
import { impliedElement } from '../../contract/xsd/implied-components.js';
import type { ComplexType, ElementDeclaration, SimpleType } from '../../contract/xsd/model.js';
import type { SimpleTypeRef } from '../../plan/simple.js';

const datatypes = new WeakMap<SimpleType, Datatype>();

/** Straight from the contract, so that it says nothing of how any class is bound. */
export function datatypeOf(type: SimpleType): Datatype {
  const datatype = datatypes.get(type) ?? new Datatypes(() => undefined, allValueFeatures).get(spell(type));
  datatypes.set(type, datatype);
  return datatype;
}

function spell(type: SimpleType): SimpleTypeRef {
  switch (type.kind) {
    case 'built-in':
      return `xs:${type.name.localName}`;
    case 'restriction':
      return { ...type.facets, restricts: spell(type.base) };
    case 'list':
      return { list: spell(type.item) };
    case 'union':
      return { union: type.members.map(spell) };
  }
}

/** The items of a SOAP-encoded array, which may be arrays again. */
export function arrayItem(
  array: ComplexType,
  { item, depth }: NonNullable<ComplexType['soapArray']>,
): ElementDeclaration {
  const type = depth > 1 ? { ...array, name: undefined, soapArray: { item, depth: depth - 1 } } : item;
  return impliedElement({ namespace: '', localName: 'item' }, type);
}
