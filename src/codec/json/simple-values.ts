import { clark } from '../../xml/names.js';
import type { SimpleContent } from '../model/simple-content.js';
import { describeValue } from '../values/describe.js';
import { bytesOf } from '../values/forms/blobs.js';
import { isBytes, isDate, isQName } from '../values/forms/forms.js';
import { encodeBase64, encodeHex } from '../values/lexical/binary.js';
import { plainNumber } from '../values/lexical/decimal.js';
import { formatFloating } from '../values/lexical/floating.js';
import { splitList } from '../values/lexical/whitespace.js';
import { ValueError } from '../values/value-codec.js';
import type { JsonValue } from './format.js';

/**
 * Whether JSON has this very value. A converter's string is not, as nothing could tell it from the converter's text.
 */
function isItself({ plan }: SimpleContent, value: unknown): value is string | number | boolean {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  return typeof value === 'boolean' || (typeof value === 'string' && !plan.converter);
}

/** A value that JSON does not have is its text in XML, with a QName as `{namespace}localName`. Throws a ValueError. */
export function simpleToJson(content: SimpleContent, value: unknown): JsonValue {
  const { codec, plan } = content;
  if (isItself(content, value) && codec.accepts(value)) return value;
  const valid = validText(content, value);
  if (!Array.isArray(value) || (plan.converter && !plan.perItem)) return valid ?? plainText(content, value);
  const texts = valid === undefined ? [] : splitList(valid);
  return value.map((item, index) => (isItself(content, item) ? item : (texts[index] ?? plainText(content, item))));
}

/** The text that a JSON value stands for, which is yet to be validated. Throws a ValueError. */
export function textOfJson(content: SimpleContent, json: unknown): string {
  const { codec, datatype } = content;
  if (typeof json === 'string') return json;
  if (Array.isArray(json) && (datatype.item || datatype.members)) {
    const isHeld = json.every((item) => isItself(content, item)) && codec.accepts(json);
    return (isHeld ? validText(content, json) : undefined) ?? json.map((item) => itemText(content, item)).join(' ');
  }
  if (typeof json !== 'number' && typeof json !== 'boolean') throw wrongKind(content, json);
  if (codec.accepts(json)) return validText(content, json) ?? plainText(content, json);
  if (!Number.isInteger(json) || !codec.accepts(0n)) throw wrongKind(content, json);
  if (Number.isSafeInteger(json)) return String(json);
  throw new ValueError('inexact-value', `${json} is past 2^53, where a number loses digits: give it as a string`);
}

/** Throws for a string such as "5" that stands where JSON has the value itself. */
export function checkKind(content: SimpleContent, json: unknown, value: unknown): void {
  if (typeof json !== 'string' || content.plan.converter) return;
  if (typeof value === 'string' || !(isItself(content, value) || Array.isArray(value))) return;
  const expected = Array.isArray(value) ? 'an array' : `a ${typeof value}`;
  throw new ValueError('wrong-type', `expected ${expected} for ${content.datatype.label}, not ${describeValue(json)}`);
}

function itemText(content: SimpleContent, item: unknown): string {
  if (typeof item !== 'string' && isItself(content, item) && content.codec.accepts([item]))
    return plainText(content, item);
  if (typeof item !== 'string') throw wrongKind(content, item);
  if (/^[^ \t\n\r]+$/.test(item)) return item;
  const reason = `${describeValue(item)} cannot be an item of a list, which is split at whitespace`;
  throw new ValueError('unwritable-value', reason);
}

function wrongKind({ codec, datatype }: SimpleContent, json: unknown): ValueError {
  const samples = { 'an array': [], 'a number': 0, 'a boolean': true };
  const held = Object.entries(samples).filter(([, sample]) => codec.accepts(sample));
  // A converter accepts anything.
  const expected = held.length === 1 ? held[0]?.[0] : 'a string';
  return new ValueError('wrong-type', `expected ${expected} for ${datatype.label}, not ${describeValue(json)}`);
}

/** Undefined for a value that breaks a facet. A reply may have one, which the field and the JSON can still hold. */
function validText({ codec }: SimpleContent, value: unknown): string | undefined {
  try {
    return codec.write(value, { qualify: clark });
  } catch (error) {
    if (error instanceof ValueError && ['facet-violation', 'unknown-enum-value'].includes(error.code)) return undefined;
    throw error;
  }
}

function plainText({ datatype, plan }: SimpleContent, value: unknown): string {
  const { primitive } = datatype.item ?? datatype;
  if (plan.converter) return plan.converter().format(value as never);
  if (plan.as === 'Blob') {
    const bytes = bytesOf(value as Blob);
    if (!bytes) throw new ValueError('unwritable-value', 'this Blob can travel only by MTOM, and not as JSON');
    return encodeBase64(bytes);
  }
  if (isBytes(value)) return primitive === 'hexBinary' ? encodeHex(value) : encodeBase64(value);
  if (isDate(value)) return primitive === 'date' ? value.toISOString().replace(/T.*/, '') : value.toISOString();
  if (typeof value === 'number') return Number.isFinite(value) ? plainNumber(value) : formatFloating(value);
  return isQName(value) ? clark(value) : String(value);
}
