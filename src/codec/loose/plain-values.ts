import { APACHE_SOAP, ENCODING_11, ENCODING_12, isNCName, type QName, XS, XSI } from '../../xml/names.js';
import { XmlNode } from '../../xml/node.js';
import type { XmlNodeAttribute } from '../../xml/parser.js';
import { NamespaceScope } from '../../xml/scope.js';
import { type AnyValue, TypedValue } from '../any-values.js';
import { BindingError, createIssue } from '../errors.js';
import { describeValue } from '../values/describe.js';
import { type LooseOptions, readBuiltIn, writeBuiltIn } from './built-in.js';

/**
 * Loosely typed data as JavaScript has it. A value is a `TypedValue` where its plain form would be sent as another
 * kind, and an `XmlNode` where it has attributes, mixed content or repeated members.
 */
export type PlainValue =
  | null
  | string
  | number
  | bigint
  | boolean
  | Uint8Array
  | TypedValue
  | XmlNode
  | PlainValue[]
  | Map<PlainValue, PlainValue>
  | { [member: string]: PlainValue };

const PREFIXES: ReadonlyMap<string, string> = new Map([
  ['xsi', XSI],
  ['xsd', XS],
  ['soapenc', ENCODING_11],
  ['apache', APACHE_SOAP],
]);
const XSI_TYPE = { namespace: XSI, localName: 'type' };
const XSI_NIL = { namespace: XSI, localName: 'nil' };
const STRUCT = { namespace: ENCODING_11, localName: 'Struct' };
const INTEGER = /^(int|long|short|byte|unsigned.*|.*[iI]nteger)$/;

/** The types that structs and vectors were read with, by which they are written again. */
const statedTypes = new WeakMap<object, QName>();

/**
 * Turns the value of an `xs:anyType` field into plain values: Apache's Map into a `Map`, an encoded array into an
 * array, and a struct into an object. An instance of a bound class stays as it is.
 */
export function plainValue(value: AnyValue | null | undefined): PlainValue;
/**
 * Turns the value of an `xs:anyType` field into plain values. `onWarning` is called for one that is rounded or out of
 * range.
 */
export function plainValue(value: AnyValue | null | undefined, options: LooseOptions): PlainValue;
export function plainValue(value: AnyValue | null | undefined, options: LooseOptions = {}): PlainValue {
  if (value instanceof XmlNode) return fromNode(value, NamespaceScope.root, `/${value.localName}`, undefined, options);
  if (!(value instanceof TypedValue)) return (value ?? null) as PlainValue;
  return value.type.namespace === XS ? scalar(value.type.localName, value.value) : value;
}

/** @param implied The type that the array around it states for its items. */
function fromNode(
  node: XmlNode,
  outer: NamespaceScope,
  path: string,
  implied: QName | undefined,
  options: LooseOptions,
): PlainValue {
  const scope = outer.extend(node.namespaces);
  if (/true|1/.test(node.attribute(XSI_NIL) ?? '')) return null;
  const written = node.attribute(XSI_TYPE)?.trim();
  const type = written === undefined ? implied : scope.resolve(written);
  const { elements } = node;
  const inner = (child: XmlNode | undefined, itemType?: QName): PlainValue =>
    child ? fromNode(child, scope, `${path}/${child.localName}`, itemType, options) : null;
  const tree = (): XmlNode => Object.assign(new XmlNode(node), node, { namespaces: scope.declarations() });
  const hasText = node.children.some((child) => typeof child === 'string' && child.trim() !== '');
  if (node.attributes.some(isData) || (hasText && elements.length > 0)) return tree();

  const isEncoding = type?.namespace === ENCODING_11 || type?.namespace === ENCODING_12;
  const kind = isEncoding || type?.namespace === APACHE_SOAP ? type?.localName : undefined;
  const items =
    node.attribute({ namespace: ENCODING_11, localName: 'arrayType' }) ??
    node.attribute({ namespace: ENCODING_12, localName: 'itemType' });
  if (items !== undefined || kind === 'Array' || kind === 'Vector') {
    if (items?.includes(',') || hasText) return tree();
    const itemType = items === undefined || items.includes('][') ? undefined : scope.resolve(items.replace(/\[.*/, ''));
    const array = elements.map((item) => inner(item, itemType));
    if (type && kind === 'Vector') statedTypes.set(array, type);
    return array;
  }
  if (kind === 'Map') {
    const map = new Map(elements.map((item) => [inner(item.find('key')), inner(item.find('value'))]));
    return map.size === elements.length && !hasText ? map : tree();
  }
  if (elements.length > 0 || kind === 'Struct') {
    const struct = Object.fromEntries(elements.map((member) => [member.localName, inner(member)]));
    if (Object.keys(struct).length < elements.length || elements.some(({ namespace }) => namespace)) return tree();
    if (type && type.namespace !== XS) statedTypes.set(struct, type);
    return struct;
  }
  if (!type || type.localName === 'anyType') return node.text;
  if (type.namespace !== XS && !isEncoding) return tree();
  const builtIn = type.localName.replace(/^base64$/, 'base64Binary');
  if (builtIn === 'QName') return tree();
  // PHP calls its 64-bit integers xs:int, and its doubles xs:float.
  return scalar(
    builtIn,
    readBuiltIn(INTEGER.test(builtIn) ? 'integer' : builtIn.replace('float', 'double'), node.text, path, options),
  );
}

function isData({ namespace, localName }: XmlNodeAttribute): boolean {
  const isEncoding = namespace === ENCODING_11 || namespace === ENCODING_12;
  return namespace !== XSI && !(isEncoding && /^(array|item)/.test(localName));
}

function scalar(builtIn: string, value: unknown): PlainValue {
  if (INTEGER.test(builtIn)) return Number.isSafeInteger(Number(value)) ? Number(value) : BigInt(value as bigint);
  const plain = value as PlainValue;
  return builtInOf(plain) === builtIn.replace('float', 'double') ? plain : new TypedValue(`xs:${builtIn}`, value);
}

function builtInOf(value: unknown): string | undefined {
  if (typeof value === 'string' || typeof value === 'boolean') return typeof value;
  if (typeof value === 'number' && !Number.isSafeInteger(value)) return 'double';
  if (typeof value === 'number' || typeof value === 'bigint') {
    if (value >= -(2 ** 31) && value < 2 ** 31) return 'int';
    return BigInt.asIntN(64, BigInt(value)) === BigInt(value) ? 'long' : 'integer';
  }
  return value instanceof Uint8Array ? 'base64Binary' : undefined;
}

/**
 * Makes the value of an `xs:anyType` field from plain values, as PHP and Axis take them: a `Map` is Apache's Map, an
 * array is an encoded one, and any other object is a struct.
 */
export function anyValue(value: PlainValue | Readonly<object>): XmlNode {
  const node = toNode('value', value, '', new Set());
  node.namespaces = new Map([...PREFIXES, ...node.namespaces]);
  return node;
}

function toNode(name: string, value: unknown, path: string, open: Set<unknown>): XmlNode {
  if (value instanceof XmlNode)
    return Object.assign(new XmlNode(name), value, { namespace: '', localName: name, prefix: '' });
  if (value === null || value === undefined)
    return new XmlNode(name, [], [{ ...XSI_NIL, prefix: 'xsi', value: 'true' }]);
  const given = value instanceof Date ? new TypedValue('xs:dateTime', value.toISOString()) : value;
  if (given instanceof TypedValue) {
    const { type } = given;
    return typed(name, type, [type.namespace === XS ? textOf(type.localName, given.value, path) : String(given.value)]);
  }
  const builtIn = builtInOf(value);
  if (builtIn) return typed(name, { namespace: XS, localName: builtIn }, [textOf(builtIn, value, path)]);
  if (typeof value !== 'object') throw refusal('wrong-type', `${describeValue(value)} has no XML form`, path);
  if (open.has(value)) throw refusal('limit-exceeded', 'the value contains itself', path);
  open.add(value);
  const node = compound(name, value, (key, inner) => toNode(key, inner, `${path}/${key}`, open), path);
  open.delete(value);
  return node;
}

function compound(
  name: string,
  value: object,
  member: (name: string, value: unknown) => XmlNode,
  path: string,
): XmlNode {
  const stated = statedTypes.get(value);
  if (value instanceof Map) {
    const items = Array.from(value, ([key, held]) => new XmlNode('item', [member('key', key), member('value', held)]));
    return typed(name, { namespace: APACHE_SOAP, localName: 'Map' }, items);
  }
  if (Array.isArray(value) || value instanceof Set) {
    const items = Array.from(value, (item) => member('item', item));
    const array = typed(name, stated ?? { namespace: ENCODING_11, localName: 'Array' }, items);
    const arrayType = `xsd:anyType[${items.length}]`;
    if (!stated)
      array.attributes.push({ namespace: ENCODING_11, localName: 'arrayType', prefix: 'soapenc', value: arrayType });
    return array;
  }
  const members = Object.entries(value).filter(([, held]) => held !== undefined);
  const [misfit] = members.find(([key]) => !isNCName(key)) ?? [];
  if (misfit !== undefined)
    throw refusal('unwritable-value', `${describeValue(misfit)} cannot be the name of a member; use a Map`, path);
  return typed(
    name,
    stated ?? STRUCT,
    members.map(([key, held]) => member(key, held)),
  );
}

function textOf(builtIn: string, value: unknown, path: string): string {
  return INTEGER.test(builtIn) && /^-?\d+$/.test(String(value))
    ? String(value)
    : writeBuiltIn(builtIn.replace('float', 'double'), value, path);
}

function typed(name: string, { namespace, localName }: QName, children: (XmlNode | string)[]): XmlNode {
  const known = [...PREFIXES].find(([, one]) => one === namespace)?.[0];
  const prefix = known ?? (namespace && 'type');
  const value = prefix ? `${prefix}:${localName}` : localName;
  const node = new XmlNode(name, children, [{ ...XSI_TYPE, prefix: 'xsi', value }]);
  if (!known) node.namespaces = new Map([[prefix, namespace]]);
  return node;
}

function refusal(code: BindingError['code'], reason: string, path: string): BindingError {
  return new BindingError(createIssue(code, reason, undefined, { path }));
}
