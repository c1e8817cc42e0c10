import type { Holder, Option } from '../../decorators/option-table.js';
import { ALL_OPTIONS, type Passed, pass } from '../mappings/options.js';
import type { Tag } from './tag.js';

/** The namespace of the attributes that we add to JiBX's vocabulary. */
export const EXTENSIONS = 'urn:xmlbind:binding';

/** The `xb:` attributes that one kind of element takes, from the table of options. */
export function extensionsOn(kind: string): Map<string, Option> {
  return new Map(ALL_OPTIONS.filter(([, option]) => takes(kind, option)));
}

/** The elements that take an `xb:` attribute. Empty where there is no such attribute. */
export function elementsWith(name: string): string[] {
  return ALL_OPTIONS.flatMap(([known, { xb = [] }]) => (known === name ? xb : []));
}

/** What the `xb:` attributes of some elements state, the nearest element first. */
export function passedTo<To extends Holder>(holder: To, tags: readonly Tag[]): Passed<To> {
  return pass(holder, (name, option) =>
    tags.filter(({ kind }) => takes(kind, option)).map((tag) => extensionValue(tag, name, option)),
  );
}

/** The text of an `xb:` attribute. */
export function extensionText({ node }: Tag, name: string): string | undefined {
  return node.attributes.find(({ namespace, localName }) => namespace === EXTENSIONS && localName === name)?.value;
}

function takes(kind: string, { xb = [] }: Option): boolean {
  return xb.some((element) => element === kind);
}

function extensionValue(tag: Tag, name: string, { kind, keywords }: Option): unknown {
  const text = extensionText(tag, name);
  if (text === undefined) return undefined;
  if (kind === 'texts') return text.match(/\S+/g) ?? [];
  if (kind === 'flag') return ['true', '1'].includes(text.trim());
  return keywords ? text.trim() : text;
}
