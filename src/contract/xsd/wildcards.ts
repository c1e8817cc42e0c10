import { attribute, type SourceNode, tokens } from '../documents/tree.js';
import type { Wildcard } from './model.js';

/** What `xs:anyType` allows, of elements and of attributes. */
export const LAX_WILDCARD: Wildcard = { kind: 'wildcard', only: undefined, except: [], process: 'lax' };

export function readWildcard(node: SourceNode, targetNamespace: string): Wildcard {
  const written = attribute(node, 'processContents');
  const open: Wildcard = { ...LAX_WILDCARD, process: written === 'lax' || written === 'skip' ? written : 'strict' };
  const namespaces = attribute(node, 'namespace') ?? '##any';
  if (namespaces === '##any') return open;
  if (namespaces === '##other') return { ...open, except: distinct([targetNamespace, '']) };
  const expand = (token: string): string => {
    if (token === '##targetNamespace') return targetNamespace;
    return token === '##local' ? '' : token;
  };
  return { ...open, only: distinct(tokens(namespaces).map(expand)) };
}

/** Allows what both allow, and processes as `a` does. */
export function intersect(a: Wildcard, b: Wildcard): Wildcard {
  const listed = a.only ?? b.only;
  if (!listed) return { ...a, except: distinct([...a.except, ...b.except]) };
  return { ...a, only: listed.filter((namespace) => allows(a, namespace) && allows(b, namespace)), except: [] };
}

/** Allows what either allows, and processes as `a` does. */
export function unite(a: Wildcard, b: Wildcard): Wildcard {
  if (a.only && b.only) return { ...a, only: distinct([...a.only, ...b.only]) };
  const except = distinct([...a.except, ...b.except]).filter((it) => !allows(a, it) && !allows(b, it));
  return { ...a, only: undefined, except };
}

export function allows({ only, except }: Wildcard, namespace: string): boolean {
  return only ? only.includes(namespace) : !except.includes(namespace);
}

function distinct(namespaces: readonly string[]): string[] {
  return [...new Set(namespaces)];
}
