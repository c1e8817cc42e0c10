import { basename } from 'node:path';
import { clark } from '../xml/names.js';
import { type SourceNode, tokens } from './documents/tree.js';
import type { Problems } from './problems.js';
import { expandName } from './references.js';

const HOLDS_NAMES = /^(type|ref|base|itemType|memberTypes|substitutionGroup|refer|arrayType|element|message|binding)$/;
const SAYS_NOTHING = /^(id=.*|(min|max)Occurs=1|(nillable|abstract|mixed)=false|use=optional)$/;

/** Real contracts repeat whole schemas, so a second definition is worth a warning only if it differs. */
export function reportDuplicate(what: string, first: SourceNode, second: SourceNode, problems: Problems): void {
  if (sameDefinition(first, second)) return;
  problems.warning(
    'duplicate-definition',
    second,
    `${what} is defined twice, in different ways`,
    `the first definition is used: ${basename(first.source.path)}:${first.line}:${first.column}`,
  );
}

/** Compares by meaning: prefixes, documentation and the order of attributes do not count. */
export function sameDefinition(a: SourceNode, b: SourceNode): boolean {
  return (
    a.localName === b.localName &&
    a.children.length === b.children.length &&
    attributesOf(a) === attributesOf(b) &&
    a.children.every((child, index) => sameDefinition(child, b.children[index] ?? child))
  );
}

function attributesOf(node: SourceNode): string {
  const expand = (written: string): string => clark(expandName(node, written) ?? { namespace: '', localName: written });
  return node.attributes
    .map((it) => `${clark(it)}=${HOLDS_NAMES.test(it.localName) ? tokens(it.value).map(expand).join(' ') : it.value}`)
    .filter((pair) => !SAYS_NOTHING.test(pair))
    .sort()
    .join('\0');
}
