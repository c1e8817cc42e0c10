import { XS } from '../../xml/names.js';
import { attribute, type SourceNode, tokens } from '../documents/tree.js';
import type { Problems } from '../problems.js';
import { BUILT_IN_TYPES, TYPES_OF_1_1 } from './built-in-types.js';
import { FACETS } from './document.js';

const VERSIONING = 'http://www.w3.org/2007/XMLSchema-versioning';
const TYPES = [...BUILT_IN_TYPES.keys(), ...TYPES_OF_1_1.keys()];

const UNCHECKED = 'messages are not checked against it';
const UNKNOWN = 'are unknown to the reader: it drops them with a warning, and refuses them in strict mode';

/** The elements that XML Schema 1.1 adds, and what follows from ignoring each. */
const ELEMENTS = new Map([
  ['assert', UNCHECKED],
  ['assertion', UNCHECKED],
  ['explicitTimezone', UNCHECKED],
  ['alternative', 'the element always has its declared type'],
  ['override', 'neither its schema nor the definitions in it are read'],
  ['openContent', `the elements that it admits ${UNKNOWN}`],
  ['defaultOpenContent', `the elements that it admits ${UNKNOWN}`],
]);

/** The attributes that XML Schema 1.1 adds, keyed as `element attribute`. */
const ATTRIBUTES = new Map([
  ['schema defaultAttributes', `the attributes of that group ${UNKNOWN}`],
  ['any notNamespace', UNCHECKED],
  ['any notQName', UNCHECKED],
  ['anyAttribute notNamespace', UNCHECKED],
  ['anyAttribute notQName', UNCHECKED],
  ['element targetNamespace', 'its form decides its namespace'],
  ['attribute targetNamespace', 'its form decides its namespace'],
]);

/**
 * Makes a schema one of XML Schema 1.0, in place. What its `vc:` attributes leave out is removed (1.1, section 4.2.2),
 * and so is what only 1.1 has, with a warning. A part that is marked for 1.1 and has no stand-in for 1.0 is kept,
 * since the other side may well send it.
 */
export function reduceToVersion10(schema: SourceNode, problems: Problems): void {
  if (!isFor(1.0, schema) && isFor(1.1, schema)) reportKept(schema, problems);
  // The list grows as we go.
  const nodes = [schema];
  for (const node of nodes) {
    reportAttributes(node, problems);
    const hasStandIn = node.children.some((child) => isFor(1.0, child) && !isFor(1.1, child));
    const kept = node.children.filter((child) => isKept(child, hasStandIn, problems));
    node.children.length = 0;
    for (const child of kept) {
      node.children.push(child);
      nodes.push(child);
    }
  }
}

function isKept(node: SourceNode, hasStandIn: boolean, problems: Problems): boolean {
  if (node.namespace !== XS) return true;
  const consequence = ELEMENTS.get(node.localName);
  if (isFor(1.0, node)) {
    if (consequence) reportIgnored(node, `<${node.localName}>`, consequence, problems);
    return !consequence;
  }
  if (consequence || hasStandIn || !isFor(1.1, node)) return false;
  reportKept(node, problems);
  return true;
}

/** Whether a processor of this version, with our types and facets, is meant to read the node. */
function isFor(version: number, node: SourceNode): boolean {
  const condition = (name: string): string | undefined => attribute(node, name, VERSIONING);
  const hasAll = (name: string, known: readonly string[]): boolean | undefined => {
    const list = condition(name);
    if (list === undefined) return undefined;
    const names = tokens(list).map((token) => node.scope.resolve(token));
    return names.every((one) => one?.namespace === XS && known.includes(one.localName));
  };
  if (version < Number(condition('minVersion')) || version >= Number(condition('maxVersion'))) return false;
  if (hasAll('typeAvailable', TYPES) === false || hasAll('facetAvailable', FACETS) === false) return false;
  return !hasAll('typeUnavailable', TYPES) && !hasAll('facetUnavailable', FACETS);
}

function reportAttributes(node: SourceNode, problems: Problems): void {
  for (const { namespace, localName } of node.attributes) {
    const consequence = namespace === '' && ATTRIBUTES.get(`${node.localName} ${localName}`);
    if (consequence) reportIgnored(node, `${localName} on <${node.localName}>`, consequence, problems);
  }
}

function reportIgnored(node: SourceNode, what: string, consequence: string, problems: Problems): void {
  problems.warning('invalid-contract', node, `${what} belongs to XML Schema 1.1, and is ignored, so ${consequence}`);
}

function reportKept(node: SourceNode, problems: Problems): void {
  const message = `this <${node.localName}> is marked for XML Schema 1.1 and has no 1.0 alternative, so it is read by the rules of 1.0`;
  problems.warning('invalid-contract', node, message);
}
