import { sameName } from '../../xml/names.js';
import type { XmlNodeAttribute } from '../../xml/parser.js';
import { TypedValue } from '../any-values.js';
import { isStylesheet } from '../document/prolog.js';
import type { Model } from '../model/model.js';
import type { Origin } from '../model/origins.js';
import type { ElementParticle } from '../model/particles.js';
import type { ReadRoot, Root } from '../roots.js';
import { describeValue } from '../values/describe.js';
import { ValueError } from '../values/value-codec.js';
import { entryOf, type JsonObject, type JsonValue } from './format.js';
import { fullName } from './labels.js';

/**
 * An entry of `$origin.values`, if the XML said more than the value does. It repeats the value, since it counts only
 * while the JSON still has that.
 */
export function noteOf(
  model: Model,
  origin: Origin,
  value: JsonValue,
  element: ElementParticle | undefined,
): JsonObject | undefined {
  const { omitted, defaulted, attributes = [] } = origin;
  const type = element && (value === null || element.type.kind === 'simple') ? subtypeOf(model, origin, element) : '';
  if (!omitted && !defaulted && !type && attributes.length === 0) return undefined;
  return {
    value,
    ...(omitted && { omitted }),
    ...(defaulted && { defaulted }),
    ...(type && { type }),
    ...(attributes.length > 0 && { attributes: attributes.map(attributeToJson) }),
  };
}

/** Encoded messages repeat the declared type on every value, which says nothing. */
function subtypeOf(model: Model, { type }: Origin, { type: declared }: ElementParticle): string | undefined {
  if (!type || (declared.kind === 'complex' && declared.name && sameName(declared.name, type))) return undefined;
  const named = model.namedType(type);
  const isDeclared = named?.kind === 'simple' && declared.kind === 'simple' && named.datatype === declared.datatype;
  return isDeclared ? undefined : fullName(type);
}

/** What a note says of a JSON value, unless that has been changed since. Throws a ValueError. */
export function originIn(
  model: Model,
  note: unknown,
  json: unknown,
  element: ElementParticle | undefined,
): Omit<Origin, 'value'> | undefined {
  if (note === undefined || JSON.stringify(entryOf(note, 'value')) !== JSON.stringify(json)) return undefined;
  const label = entryOf(note, 'type');
  const type = typeof label === 'string' ? new TypedValue(label, undefined).type : undefined;
  if (type && !model.namedType(type))
    throw new ValueError('unknown-type', `the type ${describeValue(label)} in $origin is not known`);
  return {
    omitted: entryOf(note, 'omitted') === true,
    // An empty element stands for a value only where it has a default.
    defaulted: entryOf(note, 'defaulted') === true && (!element || element.constraint !== undefined),
    type,
    attributes: attributesIn(note, 'attributes'),
  };
}

/** The entries of `$origin` for what stood on and before the root of a document. */
export function rootNotes({ hints = [], stylesheets = [] }: Partial<Root>): JsonObject {
  return {
    ...(hints.length > 0 && { hints: hints.map(attributeToJson) }),
    ...(stylesheets.length > 0 && { stylesheets: [...stylesheets] }),
  };
}

/** The start of a document, as those entries tell it. Throws a ValueError. */
export function documentStart(particle: ElementParticle, origin: unknown): Omit<ReadRoot, 'value' | 'origin'> {
  const prolog = [entryOf(origin, 'stylesheets') ?? []].flat().map((markup) => {
    if (typeof markup === 'string' && isStylesheet(markup) && markup.indexOf('?>') === markup.length - 2) return markup;
    throw new ValueError('malformed-xml', `${describeValue(markup)} in $origin is not one xml-stylesheet instruction`);
  });
  return { particle, prolog, tag: { ...particle.name, attributes: attributesIn(origin, 'hints'), line: 0, column: 0 } };
}

function attributesIn(json: unknown, key: string): XmlNodeAttribute[] {
  return [entryOf(json, key) ?? []].flat().map(attributeOf);
}

export function attributeToJson(attribute: unknown): JsonObject {
  return { ...attributeOf(attribute) };
}

/** Gives a copy that has nothing else. Throws a ValueError. */
export function attributeOf(given: unknown): XmlNodeAttribute {
  const { namespace, localName, prefix, value } = (given ?? {}) as Partial<XmlNodeAttribute>;
  if (typeof namespace !== 'string' || typeof localName !== 'string' || typeof value !== 'string')
    throw new ValueError('wrong-type', `expected { namespace, localName, value }, and got ${describeValue(given)}`);
  return { namespace, localName, ...(typeof prefix === 'string' && { prefix }), value };
}
