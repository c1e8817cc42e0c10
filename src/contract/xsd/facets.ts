import type { Facets } from '../../plan/simple.js';
import { clark } from '../../xml/names.js';
import { spellCorrection } from '../corrections/model.js';
import { pathOf } from '../corrections/paths.js';
import { rawAttribute, type SourceNode, tokens } from '../documents/tree.js';
import type { Problems } from '../problems.js';
import type { Unfinished } from './context.js';
import type { SimpleType } from './model.js';

export function readFacets(restriction: SourceNode, base: SimpleType, problems: Problems): Facets {
  const facets: Unfinished<Facets> = {};
  const enumeration = new Set<string>();
  const patterns: string[] = [];
  for (const node of restriction.children) {
    const written = rawAttribute(node, 'value');
    if (written === undefined) continue;
    const value = written.trim();
    switch (node.localName) {
      case 'enumeration':
        enumeration.add(enumerationValue(node, written, base));
        break;
      case 'pattern':
        patterns.push(written);
        checkAnchors(node, written, problems);
        break;
      case 'whiteSpace':
        if (value === 'preserve' || value === 'replace' || value === 'collapse') facets.whiteSpace = value;
        break;
      case 'length':
      case 'minLength':
      case 'maxLength':
      case 'totalDigits':
      case 'fractionDigits':
        if (/^(\+?\d+|-0+)$/.test(value)) facets[node.localName] = Math.abs(Number(value));
        break;
      case 'minInclusive':
      case 'minExclusive':
      case 'maxInclusive':
      case 'maxExclusive':
        facets[node.localName] = value;
        break;
    }
  }
  if (enumeration.size > 0) facets.enumeration = [...enumeration];
  if (patterns.length > 0) facets.pattern = patterns;
  return facets;
}

/** The documentation of a restriction's enumeration values, by value. Undefined where none has any. */
export function readValueDocumentation(restriction: SourceNode, base: SimpleType): Map<string, string> | undefined {
  const documented = new Map<string, string>();
  for (const node of restriction.children) {
    const written = rawAttribute(node, 'value');
    if (node.localName !== 'enumeration' || written === undefined || !node.documentation) continue;
    documented.set(enumerationValue(node, written, base), node.documentation);
  }
  return documented.size > 0 ? documented : undefined;
}

function enumerationValue(node: SourceNode, written: string, base: SimpleType): string {
  return holdsQNames(base) ? expandQNames(node, written) : written;
}

/** A pattern always matches the whole text, and has no anchors. */
function checkAnchors(node: SourceNode, written: string, problems: Problems): void {
  if (!/^\(*\^|(?<!\\)\$$/.test(written)) return;
  const unanchored = (text: string): string => text.replace(/(?<=^\(*|\|\(*)\^|(?<!\\)\$(?=\)*(\||$))/g, '');
  const all = node.parent?.children.filter(({ localName }) => localName === 'pattern') ?? [];
  const pattern = all.map((one) => unanchored(rawAttribute(one, 'value') ?? '')).join('|');
  const message = `in the pattern ${written}, ^ and $ are ordinary characters that a value must have`;
  problems.warning(
    'anchored-pattern',
    node,
    message,
    `if they are meant as anchors, put ${spellCorrection(pathOf(node), { pattern })}`,
  );
}

function holdsQNames(type: SimpleType): boolean {
  const possible = new Set([type]);
  for (const next of possible) {
    if (next.kind === 'restriction') possible.add(next.base);
    else if (next.kind === 'list') possible.add(next.item);
    else if (next.kind === 'union') for (const member of next.members) possible.add(member);
    else if (next.name.localName !== 'QName' && next.name.localName !== 'NOTATION') return false;
  }
  return true;
}

function expandQNames(node: SourceNode, list: string): string {
  return tokens(list)
    .map((written) => clark(node.scope.resolve(written) ?? { namespace: '', localName: written }))
    .join(' ');
}
