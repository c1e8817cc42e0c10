import { ENCODING_11, sameName, XS } from '../../xml/names.js';
import { attribute, childrenNamed, type SourceNode } from '../documents/tree.js';
import { WSDL } from '../namespaces.js';
import { ANY_TYPE } from './built-in-types.js';
import type { SchemaContext } from './context.js';
import type { ComplexType, SchemaType } from './model.js';

const ARRAY = { namespace: ENCODING_11, localName: 'Array' };

/** Reads `wsdl:arrayType="xs:string[][]"` among the attributes of `derivation` (WSDL 1.1, section 2.2). */
export function readSoapArray(
  context: SchemaContext,
  derivation: SourceNode,
  base?: SchemaType,
): ComplexType['soapArray'] {
  if (base?.kind !== 'complex' || !(base.soapArray || (base.name && sameName(base.name, ARRAY)))) return undefined;
  for (const node of childrenNamed(derivation, XS, 'attribute')) {
    const written = attribute(node, 'arrayType', WSDL) ?? attribute(node, 'arrayType');
    if (!written) continue;
    const [item = '', ...ranks] = written.split('[');
    const array = { item: ANY_TYPE as SchemaType, depth: Math.max(ranks.length, 1) };
    // An array may be among its own items.
    context.resolver.later(() => {
      array.item = context.resolver.find('type', item.trim(), node, { ...context, original: undefined }) ?? ANY_TYPE;
    });
    return array;
  }
  return base.soapArray;
}
