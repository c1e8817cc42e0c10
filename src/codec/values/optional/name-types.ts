import { clark, isNCName, type QName } from '../../../xml/names.js';
import { describeValue } from '../describe.js';
import type { ValueForm } from '../forms/form.js';
import { isQName } from '../forms/forms.js';
import { notA } from '../lexical/explain.js';
import { type Primitive, TEXT } from '../lexical/primitives.js';
import { uriFault } from '../lexical/uri.js';
import { ValueError } from '../value-codec.js';

/** The texts of a URI, a QName or a NOTATION. */
export function namePrimitive(name: string): Primitive {
  if (name === 'anyURI') return { ...TEXT, checks: [(text) => uriFault(text) && notA(text, name, uriFault(text))] };
  return {
    test: (text, scope) => scope.resolve(text) !== undefined,
    key: (text, scope) => clark(scope.resolve(text) ?? { namespace: '', localName: text }),
    hint(text) {
      const parts = text.split(':');
      const isName = parts.length === 2 && parts.every(isNCName);
      return isName ? `the prefix ${describeValue(parts[0])} is not declared` : undefined;
    },
  };
}

export const nameForm: ValueForm<QName> = {
  expected: 'a { namespace, localName }',
  accepts: isQName,
  parse: (text, reading) => reading.scope.resolve(text) as QName,
  format(value, writing) {
    if (!isNCName(value.localName))
      throw new ValueError('malformed-value', `${describeValue(value.localName)} is not a local name`);
    return writing.qualify(value);
  },
};
