import { XSI } from '../../../xml/names.js';
import type { StartTag, XmlNodeAttribute } from '../../../xml/parser.js';
import type { Attribute, Body } from '../../model/complex-type.js';
import type { Field } from '../../model/shape.js';
import type { ObjectBuilder } from '../builder.js';
import type { Reader } from '../reader.js';
import { type FastValue, fastValueOf } from './values.js';

interface FastAttribute {
  readonly attribute: Attribute;
  readonly field: Field;
  readonly read: FastValue;
  /** Its absence would be an error, or would give its field a default. */
  readonly isExpected: boolean;
}

/** The attributes of one type that the fast path can read. */
export interface AttributeTable {
  readonly byLocalName: ReadonlyMap<string, FastAttribute>;
  /** How many of all its attributes are expected. */
  readonly expected: number;
}

/** The attributes of the current tag and their values, until all have proved valid. No user code runs meanwhile. */
const matched: FastAttribute[] = [];
const values: unknown[] = [];

/** Reads a tag's attributes if there is nothing to say about any. Otherwise it does nothing, and gives false. */
export function tryFastAttributes(reader: Reader, tag: StartTag, body: Body, builder: ObjectBuilder): boolean {
  // Setters get their values in the order of the declarations.
  if (body.shape.hasSetters) return false;
  body.attributeTable ??= tableOf(body);
  const { byLocalName, expected } = body.attributeTable;
  const { attributes, scope } = tag;
  let count = 0;
  let missing = expected;
  for (let index = 0; index < attributes.length; index++) {
    const { namespace, localName, value: text } = attributes[index] as XmlNodeAttribute;
    if (namespace !== '' && namespace === XSI && localName === 'type') continue;
    const known = byLocalName.get(localName);
    if (known?.attribute.name.namespace !== namespace || builder.has(known.field)) return false;
    const value = text.length > reader.maxDigits ? undefined : known.read(text, scope);
    if (value === undefined) return false;
    if (known.isExpected) missing--;
    matched[count] = known;
    values[count++] = value;
  }
  if (missing > 0) return false;
  for (let index = 0; index < count; index++) {
    builder.add((matched[index] as FastAttribute).field, values[index]);
    values[index] = undefined;
  }
  if (count > 0) reader.identity?.attributes(tag, body.attributes);
  return true;
}

function tableOf({ attributes }: Body): AttributeTable {
  const byLocalName = new Map<string, FastAttribute>();
  const expects = ({ required, constraint, assumed }: Attribute): boolean =>
    required || constraint !== undefined || assumed !== undefined;
  for (const attribute of attributes) {
    const { field, content, constraint, name } = attribute;
    const read = field && !field.queued && !constraint?.fixed && fastValueOf(content);
    if (read) byLocalName.set(name.localName, { attribute, field, read, isExpected: expects(attribute) });
  }
  return { byLocalName, expected: attributes.filter(expects).length };
}
