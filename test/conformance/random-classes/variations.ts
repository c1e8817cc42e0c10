import { XSI } from '../../../src/xml/names.js';
import { parseNode, XmlNode } from '../../../src/xml/node.js';
import type { Untyped } from '../../support/compile.js';
import type { Dice } from '../mutation/dice.js';

function descendants(node: XmlNode): XmlNode[] {
  return [node, ...node.elements.flatMap(descendants)];
}

/** The document with one slip that a sender might make. */
export function alter(xml: string, dice: Dice): string {
  const root = parseNode(xml);
  const parent = dice.pick(descendants(root).filter((node) => node === root || node.elements.length > 0));
  const child = parent.elements.length > 0 ? dice.pick(parent.elements) : parent;
  const index = Math.max(parent.children.indexOf(child), 0);
  const changes = [
    () => parent.children.splice(index, 1),
    () => parent.children.splice(index, 1),
    () => child !== parent && parent.children.splice(index, 0, child),
    () => parent.children.push(...parent.children.splice(index, 1)),
    () => parent.children.splice(index, 0, new XmlNode({ namespace: parent.namespace, localName: 'stranger' }, ['1'])),
    () => child.children.splice(0),
    () => child.children.push('7'),
    () => child.attributes.pop(),
    () => parent.attributes.pop(),
    () => {
      child.children = [];
      if (child.attribute(`{${XSI}}nil`) === undefined)
        child.attributes.push({ namespace: XSI, localName: 'nil', value: 'true' });
    },
  ];
  dice.pick(changes)();
  return root.toString();
}

/** A path's element or a wrapper that holds no value is no part of an object, and so of no copy. */
export function withoutEmptyPaths(xml: string): string {
  const root = parseNode(xml);
  const isEmpty = (node: XmlNode | string): boolean =>
    typeof node !== 'string' &&
    /^([pqr]\d*|f\d+s)$/.test(node.localName) &&
    node.attributes.length + node.elements.length === 0;
  for (const node of descendants(root).reverse()) node.children = node.children.filter((child) => !isEmpty(child));
  return root.toString();
}

export function isData(value: unknown): value is Untyped {
  return typeof value === 'object' && value !== null && !(value instanceof Date || value instanceof XmlNode);
}

function mapDeeply(value: unknown, copy: (object: Untyped, entries: Untyped) => object): unknown {
  if (!isData(value)) return value;
  if (Array.isArray(value)) return value.map((item) => mapDeeply(item, copy));
  if (value instanceof Set) return new Set(value);
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, mapDeeply(item, copy)]));
  return copy(value, Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapDeeply(item, copy)])));
}

/** The ways in which programs copy what they have read. */
export const COPIES: Readonly<Record<string, (object: object) => unknown>> = {
  spread: (object) => ({ ...object }),
  'spread at each depth': (object) => mapDeeply(object, (_, entries) => entries),
  structuredClone: (object) => structuredClone(object),
  'literal with no undefined': (object) =>
    mapDeeply(object, (_, entries) =>
      Object.fromEntries(Object.entries(entries).filter(([, item]) => item !== undefined)),
    ),
  'Object.assign': (object) => mapDeeply(object, (source, entries) => Object.assign(new source.constructor(), entries)),
};

/** Every value in an object by its path, those behind getters too, with the class of each object that has any. */
export function valuesOf(value: unknown, path = ''): string[] {
  if (value === undefined) return [];
  if (!isData(value)) return [`${path} = ${typeof value} ${value instanceof Date ? value.toISOString() : value}`];
  const getters = [];
  for (let prototype = Object.getPrototypeOf(value); prototype?.constructor.name.startsWith('F'); ) {
    getters.push(...Object.getOwnPropertyNames(prototype).filter((name) => name !== 'constructor'));
    prototype = Object.getPrototypeOf(prototype);
  }
  const entries =
    value instanceof Map
      ? value
      : value instanceof Set
        ? [...value].entries()
        : [...Object.keys(value), ...getters].map((key) => [key, value[key]]);
  const inside = [...entries].flatMap(([key, item]) => valuesOf(item, `${path}.${key}`)).sort();
  return inside.some((line) => !line.endsWith(' null')) ? [`${path} is ${value.constructor.name}`, ...inside] : inside;
}
