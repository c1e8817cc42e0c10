import { describeValue } from '../../codec/values/describe.js';
import { isInclude, type XopParts } from '../../codec/xop.js';
import { SecurityError } from '../../soap/security/error.js';
import { sameName } from '../../xml/names.js';
import { descendants, XmlNode } from '../../xml/node.js';

/**
 * The text that xml-crypto is given. Made from our own tree, it has no CDATA, comment or instruction that two parsers
 * could read differently. xmldom would turn NEL and the line separator into line feeds.
 */
export function exactText(node: XmlNode): string {
  // Only the top of a tree loses the declarations that it does not use, and those may be signed.
  const xml = new XmlNode('x', [node]).toString().slice('<x>'.length, -'</x>'.length);
  return xml.replace(/[\u0085\u2028]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A signature covers the base64 that an `xop:Include` stands for. Says whether there was any to put in. */
export function inlineIncludes(root: XmlNode, xop: XopParts | undefined): boolean {
  if (!xop) return false;
  const seen = new Set<Uint8Array>();
  for (const { children } of descendants(root)) {
    for (const [index, child] of children.entries()) {
      if (typeof child === 'string' || !isInclude(child)) continue;
      const href = child.attribute('href')?.trim() ?? '';
      if (xop.blob?.(href)) {
        const reason = 'is larger than storeAbove, and a signed or encrypted one must be in memory';
        throw new SecurityError('InvalidSecurity', `the attachment ${describeValue(href)} ${reason}`);
      }
      const bytes = xop.get(href);
      if (!bytes || seen.has(bytes)) {
        const problem = bytes ? 'is included twice' : 'is missing';
        throw new SecurityError('FailedCheck', `the attachment ${describeValue(href)} ${problem}`);
      }
      seen.add(bytes);
      children[index] = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
    }
  }
  return seen.size > 0;
}

/** Whether two elements have the same names, attributes and text throughout. */
export function isSameElement(a: XmlNode, b: XmlNode): boolean {
  const [left, right] = [contentOf(a), contentOf(b)];
  return (
    sameName(a, b) &&
    a.attributes.length === b.attributes.length &&
    a.attributes.every((attribute) => b.attribute(attribute) === attribute.value) &&
    left.length === right.length &&
    left.every((child, index) => {
      const other = right[index];
      return typeof child === 'string' || !(other instanceof XmlNode) ? child === other : isSameElement(child, other);
    })
  );
}

/** Text and elements by turns, however the text was split. */
function contentOf({ children }: XmlNode): (XmlNode | string)[] {
  const content: (XmlNode | string)[] = [];
  let text = '';
  for (const child of children) {
    if (typeof child === 'string') text += child;
    else {
      content.push(text, child);
      text = '';
    }
  }
  return [...content, text];
}

/**
 * Exclusive canonicalization leaves the prefix of an `xsi:type` or another QName value unsigned, unless it is listed.
 */
export function prefixesInValues(part: XmlNode, inherited: Iterable<string> = []): string[] {
  const declared = new Set(inherited);
  const used = new Set<string>();
  for (const { namespaces, attributes, children } of descendants(part)) {
    for (const prefix of namespaces.keys()) declared.add(prefix);
    for (const value of [...attributes.map((attribute) => attribute.value), ...children]) {
      if (typeof value !== 'string' || !value.includes(':')) continue;
      for (const word of value.split(/\s+/)) used.add(word.slice(0, Math.max(0, word.indexOf(':'))));
    }
  }
  return [...declared].filter((prefix) => prefix !== '' && used.has(prefix));
}
