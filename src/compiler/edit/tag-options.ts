import { descendantsOf, parseTree, type SourceNode } from '../../contract/documents/tree.js';
import type { SourceText } from '../../contract/source.js';
import { EXTENSIONS } from '../binding-file/extensions.js';
import { type AttributeSpan, attributeSpans, offsetOf } from '../binding-file/start-tag.js';
import type { TextInsertion } from './changes.js';
import type { OptionEdit } from './model.js';
import type { SiteEdits } from './option-changes.js';

/** Writes options into one binding file as `xb:` attributes, and declares their namespace if the file has not. */
export function tagInsertions(source: SourceText, sites: readonly SiteEdits[]): TextInsertion[] {
  const { root } = parseTree(source);
  const nodes = descendantsOf(root);
  const byOffset = new Map(nodes.map((node) => [offsetOf(node), node]));
  let fresh = 'xb';
  for (let count = 2; nodes.some(({ scope }) => scope.namespaceOf(fresh) !== undefined); count++) fresh = `xb${count}`;
  let isDeclared = true;
  const insertions = sites.flatMap(({ site, edits }) => {
    const node = byOffset.get(offsetOf(site.place)) as SourceNode;
    const [prefix] = [...node.scope.declarations()].find(([name, uri]) => name !== '' && uri === EXTENSIONS) ?? [];
    isDeclared &&= prefix !== undefined;
    return edits.map((edit) => intoTag(node, prefix ?? fresh, edit));
  });
  return isDeclared ? insertions : [added(root, `xmlns:${fresh}`, EXTENSIONS), ...insertions];
}

function intoTag(node: SourceNode, prefix: string, { option, value }: OptionEdit): TextInsertion {
  const isOption = ({ name }: AttributeSpan): boolean => {
    const resolved = name.includes(':') ? node.scope.resolve(name) : undefined;
    return resolved?.namespace === EXTENSIONS && resolved.localName === option;
  };
  const plain = Array.isArray(value) ? value.join(' ') : String(value);
  const text = plain.replace(/[&<"']/g, (one) => `&#${one.charCodeAt(0)};`);
  const old = attributeSpans(node).find(isOption);
  if (!old) return added(node, `${prefix}:${option}`, text);
  const closingQuote = old.end - 1;
  if (typeof value === 'object') return { offset: closingQuote, text: /\S$/.test(old.value) ? ` ${text}` : text };
  return { offset: closingQuote - old.value.length, length: old.value.length, text };
}

/** After the tag's last attribute, and in the same quotes. */
function added(node: SourceNode, name: string, text: string): TextInsertion {
  const last = attributeSpans(node).at(-1);
  const quote = last ? node.source.text[last.end - 1] : '"';
  return { offset: last?.end ?? offsetOf(node) + node.length, text: ` ${name}=${quote}${text}${quote}` };
}
