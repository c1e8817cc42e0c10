import type { Facets } from '../../plan/simple.js';
import { isNCName, NAME_PART, NAME_START } from '../../xml/names.js';
import type { FeatureSource } from '../features.js';
import type { Check, Datatype, DatatypeDefinition } from './datatype.js';
import { facetChecks } from './facets.js';
import { notA } from './lexical/explain.js';
import { PRIMITIVES } from './lexical/primitives.js';
import { atomicType, createDatatype, restriction } from './varieties.js';

const NAME = new RegExp(`^[:${NAME_START}][${NAME_PART}:]*$`, 'u');
const NMTOKEN = new RegExp(`^[${NAME_PART}:]+$`, 'u');
const LANGUAGE_FAULT = /^(?![A-Za-z]+(?:-|$))|[^A-Za-z0-9-]|[^-]{9}|--|-$/;

/** Each derived type's base and facets. */
const DERIVED: Readonly<Record<string, readonly [string, Facets?]>> = {
  normalizedString: ['string', { whiteSpace: 'replace' }],
  token: ['normalizedString', { whiteSpace: 'collapse' }],
  language: ['token'],
  NMTOKEN: ['token'],
  Name: ['token'],
  NCName: ['Name'],
  ID: ['NCName'],
  IDREF: ['NCName'],
  ENTITY: ['NCName'],
  integer: ['decimal', { fractionDigits: 0 }],
  nonPositiveInteger: ['integer', { maxInclusive: '0' }],
  negativeInteger: ['nonPositiveInteger', { maxInclusive: '-1' }],
  long: ['integer', signed(64n)],
  int: ['long', signed(32n)],
  short: ['int', signed(16n)],
  byte: ['short', signed(8n)],
  nonNegativeInteger: ['integer', { minInclusive: '0' }],
  positiveInteger: ['nonNegativeInteger', { minInclusive: '1' }],
  unsignedLong: ['nonNegativeInteger', unsigned(64n)],
  unsignedInt: ['unsignedLong', unsigned(32n)],
  unsignedShort: ['unsignedInt', unsigned(16n)],
  unsignedByte: ['unsignedShort', unsigned(8n)],
};

const LIST_ITEMS: Readonly<Record<string, string>> = { NMTOKENS: 'NMTOKEN', IDREFS: 'IDREF', ENTITIES: 'ENTITY' };

/** The types whose code only some plans have, and the feature that makes each. */
const OPTIONAL = [
  [/^(date|time|dateTime|duration|g(Year|YearMonth|Month|MonthDay|Day))$/, 'calendarPrimitive'],
  [/^(hex|base64)Binary$/, 'binaryPrimitive'],
  [/^(float|double)$/, 'floatingPrimitive'],
  [/^(anyURI|QName|NOTATION)$/, 'namePrimitive'],
  [/^(NMTOKENS|IDREFS|ENTITIES)$/, 'defineList'],
] as const;

export const ANY_SIMPLE_TYPE: Datatype = createDatatype({
  label: 'xs:anySimpleType',
  base: undefined,
  variety: 'atomic',
  builtIn: 'anySimpleType',
  primitive: 'string',
  texts: PRIMITIVES.string,
  item: undefined,
  members: undefined,
  facets: {},
  patterns: [],
  checks: [],
  create: atomicType,
});

const created = new Map<string, Datatype>([['anySimpleType', ANY_SIMPLE_TYPE]]);

/** The feature that a built-in type needs, if it needs one. */
export function featureOfBuiltIn(localName: string): (typeof OPTIONAL)[number][1] | undefined {
  return OPTIONAL.find(([names]) => names.test(localName))?.[1];
}

/** All plans share one of each built-in type. */
export function loadBuiltIn(localName: string, features: FeatureSource): Datatype | undefined {
  let type = created.get(localName);
  if (!type) {
    const definition = define(localName, features);
    if (!definition) return undefined;
    type = createDatatype({ ...definition, builtIn: localName });
    created.set(localName, type);
  }
  return type;
}

function define(name: string, features: FeatureSource): DatatypeDefinition | undefined {
  const label = `xs:${name}`;
  const feature = featureOfBuiltIn(name);
  if (feature === 'defineList') {
    const item = loadBuiltIn(LIST_ITEMS[name] as string, features) as Datatype;
    const list = createDatatype(features.feature(feature)(item, label));
    return { ...restriction(list, { minLength: 1 }, label, features), base: ANY_SIMPLE_TYPE };
  }
  if (feature || Object.hasOwn(PRIMITIVES, name)) {
    const texts = feature ? features.feature(feature)(name) : PRIMITIVES[name];
    const whiteSpace = name === 'string' ? 'preserve' : 'collapse';
    return {
      ...restriction(ANY_SIMPLE_TYPE, { whiteSpace }, label, features),
      primitive: name,
      texts,
      checks: texts?.checks ?? [],
    };
  }
  const derived = Object.hasOwn(DERIVED, name) ? DERIVED[name] : undefined;
  if (!derived) return undefined;
  const [baseName, facets = {}] = derived;
  const base = loadBuiltIn(baseName, features) as Datatype;
  // A built-in's own rules imply those of its bases, and an integer's spelling has no room for a fraction.
  const range = name === 'integer' ? [] : facetChecks(facets, base, label, features);
  return { ...restriction(base, facets, label, features), checks: [...range, ...spellingChecks(name)] };
}

/** A string field can hold a text that fails these, so they count as facets. */
function spellingChecks(name: string): Check[] {
  const demand = (test: (text: string) => boolean, hint: string): Check[] => [
    (text) => (test(text) ? undefined : notA(text, name, text === '' ? 'it is empty' : hint)),
  ];
  switch (name) {
    case 'language':
      return demand((text) => !LANGUAGE_FAULT.test(text), 'write it as en or en-GB');
    case 'NMTOKEN':
      return demand((text) => NMTOKEN.test(text), 'use only letters, digits and . - _ :');
    case 'Name':
      return demand((text) => NAME.test(text), 'start with a letter, then use letters, digits and . - _ :');
    case 'NCName':
    case 'ID':
    case 'IDREF':
    case 'ENTITY':
      return demand(isNCName, 'start with a letter, then use letters, digits and . - _');
    default:
      return [];
  }
}

function signed(bits: bigint): Facets {
  return { minInclusive: String(-(1n << (bits - 1n))), maxInclusive: String((1n << (bits - 1n)) - 1n) };
}

function unsigned(bits: bigint): Facets {
  return { minInclusive: '0', maxInclusive: String((1n << bits) - 1n) };
}
