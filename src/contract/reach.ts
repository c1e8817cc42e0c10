// A broken part of a contract has no model to follow, so what uses what is taken from the names in its trees. Namespaces
// are left out of them, which can only make too much count as reached.

import { XS } from '../xml/names.js';
import type { ContractChoice } from './contract.js';
import { attribute, descendantsOf, type SourceNode, tokens } from './documents/tree.js';
import { WSDL } from './namespaces.js';
import { expandName } from './references.js';

const REFERENCES = ['type', 'ref', 'itemType', 'memberTypes', 'element'];

/** The definition, message or operation that a node is in. Undefined for what concerns the whole contract. */
export function partOf(node: SourceNode): string | undefined {
  for (let outer = node; outer.parent; outer = outer.parent) {
    const name = attribute(outer, 'name');
    if (name === undefined) continue;
    if (outer.namespace === XS && /^(schema|redefine)$/.test(outer.parent.localName)) return `content ${name}`;
    if (outer.localName === 'operation' || outer.localName === 'message') return `${outer.localName} ${name}`;
  }
  return undefined;
}

/** Gives the parts, as `partOf` names them, that a choice reaches. */
export function reachedParts(definitions: readonly SourceNode[], choice: ContractChoice): Set<string> {
  const uses = usesIn(definitions);
  const from = (starts: readonly string[]): Set<string> => {
    const reached = new Set(starts);
    for (const part of reached) for (const used of uses.get(part) ?? []) reached.add(used);
    return reached;
  };
  const components = choice.components.map((name) => `content ${name}`);
  const operations = choice.operations
    .map((name) => `operation ${name}`)
    .filter((operation) => !choice.isPruned || [...from([operation])].some((part) => components.includes(part)));
  return from([...operations, ...choice.components.map((name) => `place ${name}`), 'always']);
}

/** `place X` is where an X may stand, and so any subtype or substitute of it. `content X` is only what X defines. */
function usesIn(definitions: readonly SourceNode[]): Map<string, string[]> {
  const uses = new Map<string, string[]>();
  const add = (user: string, used: string): void => void (uses.get(user)?.push(used) ?? uses.set(user, [used]));
  for (const node of definitions.flatMap(descendantsOf)) {
    const part = partOf(node) ?? 'always';
    const own = part.replace('content', 'place');
    const named = (key: string, namespace?: string): string[] =>
      tokens(attribute(node, key, namespace))
        .filter((written) => expandName(node, written)?.namespace !== XS)
        .map((written) => written.replace(/.*:|\[.*/g, ''));
    if (own !== part) add(own, part);
    for (const name of [...REFERENCES.flatMap((key) => named(key)), ...named('arrayType', WSDL)]) {
      if (node.localName !== 'binding') add(part, `place ${name}`);
    }
    for (const name of named('message')) add(part, `message ${name}`);
    for (const name of [...named('base'), ...named('substitutionGroup')]) {
      add(part, `content ${name}`);
      add(`place ${name}`, own);
    }
  }
  return uses;
}
