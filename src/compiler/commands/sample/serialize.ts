import { create } from 'xmlbuilder2';
import { escapeAttribute, escapeText } from '../../../xml/escape.js';
import { type QName, XML } from '../../../xml/names.js';
import type { SampleElement, SampleValue } from './builder.js';

type XmlBuilder = ReturnType<typeof create>;

/** Writes a sample indented, with all its prefixes on the root. `preferred` has prefixes by namespace. */
export function serialize(root: SampleElement, preferred: ReadonlyMap<string, string>): string {
  const prefixes = new Map([[XML, 'xml']]);
  const prefixOf = (namespace: string): string => {
    let prefix = prefixes.get(namespace);
    if (prefix !== undefined) return prefix;
    prefix = preferred.get(namespace) || 'ns';
    for (let count = 2; [...prefixes.values()].includes(prefix); count++) prefix = `ns${count}`;
    prefixes.set(namespace, prefix);
    return prefix;
  };
  const spell = ({ namespace, localName }: QName): string =>
    namespace ? `${prefixOf(namespace)}:${localName}` : localName;
  // xmlbuilder2 escapes neither a carriage return nor what looks like a reference, so it gets text that is escaped.
  const textOf = ({ text, hasNames }: SampleValue, escaped: (text: string) => string | undefined): string =>
    escaped(hasNames ? text.replace(/\{([^}]+)\}/g, (_, namespace) => `${prefixOf(namespace)}:`) : text) ?? '';

  const add = (
    parent: XmlBuilder,
    { name, attributes, children, value }: SampleElement,
    indent: string,
  ): XmlBuilder => {
    // xmlbuilder2 gets no namespace, as it would take one that starts with `<`, `[` or `@` for XML, JSON or an alias.
    const element = parent.ele(null, spell(name));
    for (const [key, each] of attributes) element.att(spell(key), textOf(each, escapeAttribute));
    if (value?.text) element.txt(textOf(value, escapeText));
    for (const child of children) add(element.txt(`${indent}  `), child, `${indent}  `);
    return children.length > 0 ? element.txt(indent) : element;
  };
  const top = add(create(), root, '\n');
  for (const [namespace, prefix] of prefixes) {
    if (namespace !== XML) top.att(`xmlns:${prefix}`, escapeAttribute(namespace) ?? '');
  }
  return top.end({ headless: true });
}
