import type { SourceNode } from './documents/tree.js';

/** How a contract's schemas spell a namespace. */
export interface UsualPrefix {
  readonly prefix: string;
  /** The namespace's own schemas use the prefix, and none of them has it as the default. */
  readonly isOwn: boolean;
}

/** What tools call any namespace, and so no document is known by. */
const GENERIC = /^(tns|mstns|ns|xsd?|this|self|target|impl|intf|types?|[a-z])_?\d*$/i;

/** The prefix that a namespace's own schema uses, or else the one that most others do. */
export function usualPrefixes(roots: readonly SourceNode[]): Map<string, UsualPrefix> {
  const own = new Map<string, string[]>();
  const foreign = new Map<string, string[]>();
  for (const schema of roots.flatMap(schemasIn)) {
    const target = schema.attributes.find(({ localName }) => localName === 'targetNamespace')?.value.trim();
    for (const [prefix, namespace] of schema.scope.declarations(schema.parent?.scope)) {
      const found = namespace === target ? own : foreign;
      if (!GENERIC.test(prefix)) found.set(namespace, [...(found.get(namespace) ?? []), prefix]);
    }
  }
  const usual = new Map<string, UsualPrefix>();
  for (const namespace of new Set([...own.keys(), ...foreign.keys()])) {
    const [inOwn = [], inOthers = []] = [own.get(namespace), foreign.get(namespace)];
    const isOwn = inOwn.length > 0 && !inOwn.includes('');
    const prefix = isOwn ? commonest(inOwn) : (commonest(inOthers) ?? commonest(inOwn));
    if (prefix) usual.set(namespace, { prefix, isOwn });
  }
  return usual;
}

function schemasIn(node: SourceNode): SourceNode[] {
  if (node.localName === 'schema') return [node];
  return !node.parent || node.localName === 'types' ? node.children.flatMap(schemasIn) : [];
}

function commonest(prefixes: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const prefix of prefixes) if (prefix !== '') counts.set(prefix, (counts.get(prefix) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0];
}
