import { clark, parseClark, type QName, XS } from '../xml/names.js';
import { attribute, type SourceNode } from './documents/tree.js';
import { isDraftSchemaNamespace } from './namespaces.js';
import type { Problems } from './problems.js';
import { closest } from './suggest.js';

const RENAMED_SINCE_DRAFTS: ReadonlyMap<string, string> = new Map([
  ['ur-type', 'anyType'],
  ['timeInstant', 'dateTime'],
  ['timeDuration', 'duration'],
  ['uriReference', 'anyURI'],
  ['binary', 'base64Binary'],
  ['CDATA', 'normalizedString'],
]);

/** Undefined for an undeclared prefix. The local name is not checked: real contracts have types such as `List<int>`. */
export function expandName(node: SourceNode, written: string): QName | undefined {
  const colon = written.indexOf(':');
  const localName = written.slice(colon + 1);
  const namespace = node.scope.namespaceOf(colon < 0 ? '' : written.slice(0, colon));
  if (namespace === undefined) return undefined;
  if (!isDraftSchemaNamespace(namespace)) return { namespace, localName };
  return { namespace: XS, localName: RENAMED_SINCE_DRAFTS.get(localName) ?? localName };
}

/** Expands a name that refers to a component, and reports an undeclared prefix. */
export function readReference(node: SourceNode, written: string, problems: Problems): QName | undefined {
  const name = expandName(node, written);
  if (name) return name;
  const prefix = written.slice(0, written.indexOf(':'));
  const meant = closest(prefix, node.scope.declarations().keys());
  const help = meant ? `did you mean ${meant}${written.slice(prefix.length)}?` : `declare it with xmlns:${prefix}="…"`;
  problems.error('unresolved-name', node, `the prefix of ${written} is not declared`, help);
  return undefined;
}

export function requiredAttribute(node: SourceNode, name: string, problems: Problems): string | undefined {
  const value = attribute(node, name);
  if (value) return value;
  problems.error('invalid-contract', node, `this <${node.localName}> needs the attribute "${name}"`);
  return undefined;
}

/** Offers the same name in another namespace, or else a near one in the same. `keys` are Clark names. */
export function suggestName(node: SourceNode, wanted: QName, keys: Iterable<string>): string | undefined {
  const names = Array.from(keys, parseClark);
  const elsewhere = names.find((name) => name.localName === wanted.localName && name.namespace !== wanted.namespace);
  if (elsewhere) return `did you mean ${spell(node, elsewhere)}?`;
  const neighbours = names.filter((name) => name.namespace === wanted.namespace).map((name) => name.localName);
  const localName = closest(wanted.localName, neighbours);
  return localName && `did you mean ${spell(node, { namespace: wanted.namespace, localName })}?`;
}

/** A name as it could be written at `node`. */
function spell(node: SourceNode, name: QName): string {
  if (node.scope.defaultNamespace === name.namespace) return name.localName;
  if (name.namespace === '') return `${name.localName}, which has no namespace`;
  for (const [prefix, namespace] of node.scope.declarations()) {
    if (namespace === name.namespace) return `${prefix}:${name.localName}`;
  }
  return clark(name);
}

export function describeNamespace(namespace: string): string {
  return namespace === '' ? 'no namespace' : `the namespace ${namespace}`;
}
