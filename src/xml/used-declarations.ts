import { inheritedScopes, type XmlNode } from './node.js';
import type { NamespaceScope } from './scope.js';
import { collectPrefixes, type NodeData } from './write-node.js';

const orders = new WeakMap<NamespaceScope, ReadonlyMap<string, number>>();

/** A tree that is written as `node` is, in a time that does not grow with the namespaces that it was read under. */
export function withUsedDeclarations(node: XmlNode): NodeData {
  const innermost = inheritedScopes.get(node);
  if (!innermost) return node;
  const used = new Set(['']);
  collectPrefixes(node, used);
  const namespaces = new Map<string, string>();
  for (let scope = innermost; scope.parent; scope = scope.parent) {
    const own = [...used].filter((prefix) => scope.declared.has(prefix) && !namespaces.has(prefix));
    for (const prefix of inOrder(own, scope)) namespaces.set(prefix, scope.declared.get(prefix) as string);
  }
  const { namespace, localName, prefix, attributes, children } = node;
  return { namespace, localName, prefix, attributes, children, namespaces };
}

function inOrder(prefixes: string[], scope: NamespaceScope): string[] {
  if (prefixes.length < 2) return prefixes;
  const order = orders.get(scope) ?? new Map([...scope.declared.keys()].map((prefix, index) => [prefix, index]));
  orders.set(scope, order);
  return prefixes.sort((a, b) => (order.get(a) as number) - (order.get(b) as number));
}
