import type { NamespaceScope } from '../../xml/scope.js';
import { declarationsOf } from './tag-writer.js';

/** Matches each piece of markup. For a tag it has the slash of an end tag, the prefix, the local name and the rest. */
const MARKUP = /<!\[CDATA\[.*?\]\]>|<!--.*?-->|<\?.*?\?>|<(\/?)(?:([^\s/>:]+):)?([^\s/>]+)((?:"[^"]*"|[^">])*)>/gs;

interface TagParts {
  readonly slash: string;
  readonly prefix: string;
  readonly localName: string;
  readonly rest: string;
}

/**
 * Fits what the writer has made into a kept element. Its elements take the prefixes that are in force there where
 * they can, and the outermost declare whatever else is needed.
 * @param own The writer's prefixes.
 * @param hasBareName A value may depend on there being no default namespace.
 */
export function adaptPrefixes(
  xml: string,
  own: ReadonlyMap<string, string>,
  scope: NamespaceScope,
  hasBareName: boolean,
): string {
  const used = new Set([...xml.matchAll(MARKUP)].flatMap(([, , prefix = '', name]) => (name ? [prefix] : [])));
  const inForce = [...scope.declarations().keys(), ''];
  const renamed = new Map<string, string>();
  // A tree inside has declarations of its own, under which another prefix may mean something else.
  for (const prefix of hasBareName || xml.includes(' xmlns') ? [] : used) {
    const suits = (other: string): boolean => scope.namespaceOf(other) === own.get(prefix);
    const isFree = (other: string): boolean =>
      other === prefix || (other === '' ? !used.has('') : !own.has(other) || !xml.includes(`${other}:`));
    const found = [prefix, ...inForce].find((other) => suits(other) && isFree(other));
    if (found !== undefined) renamed.set(prefix, found);
  }
  const inValues = replaceTags(xml, ({ rest }) => ` ${rest}`);
  const needs = (prefix: string): boolean =>
    (used.has(prefix) && !renamed.has(prefix)) || (prefix === '' ? hasBareName : inValues.includes(`${prefix}:`));
  const lacking = [...own].filter(([prefix, namespace]) => scope.namespaceOf(prefix) !== namespace && needs(prefix));
  let depth = 0;
  return replaceTags(xml, ({ slash, prefix, localName, rest }) => {
    const added = depth === 0 ? lacking.filter(([one]) => !rest.includes(` xmlns${one && `:${one}`}="`)) : [];
    if (!rest.endsWith('/')) depth += slash ? -1 : 1;
    const written = renamed.get(prefix) ?? prefix;
    return `<${slash}${written && `${written}:`}${localName}${declarationsOf(added)}${rest}>`;
  });
}

function replaceTags(xml: string, replace: (tag: TagParts) => string): string {
  return xml.replace(MARKUP, (markup, slash: string, prefix = '', localName?: string, rest = '') =>
    localName === undefined ? markup : replace({ slash, prefix, localName, rest }),
  );
}
