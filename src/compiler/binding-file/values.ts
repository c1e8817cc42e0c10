import { XSI } from '../../xml/names.js';
import { asCollection } from '../classes/model.js';
import type { BoundField, Member, ValueBinding } from '../mappings/model.js';
import { conversionOf } from './conversions.js';
import { extensionText } from './extensions.js';
import { PROPERTY_ATTRIBUTES, slotOf } from './fields.js';
import { nameOf } from './scope.js';
import type { FieldSlot, TagSite } from './site.js';
import type { Tag } from './tag.js';
import { collectionIn } from './types.js';
import { TEXT_STYLES } from './vocabulary.js';

const IDENTITIES: Readonly<Record<string, BoundField['identity']>> = { def: 'id', ref: 'reference' };

/** Reads a `<value>`. */
export function readValue(tag: Tag, site: TagSite): Member | undefined {
  const isItem = site.item !== undefined && !site.item.isWrapped;
  const style = tag.get('style') ?? (isItem ? 'element' : site.scope.style);
  if (isItem && style !== 'element') {
    const help = 'remove style, or bind the field with one <value>, which makes it a list';
    return tag.error('conflicting-binding', 'the items of a <collection> must be elements', { at: 'style', help });
  }
  if (tag.flag('nillable') && style !== 'element') {
    return tag.error('conflicting-binding', 'only an element can be nil', {
      at: 'nillable',
      help: 'use usage="optional"',
    });
  }
  const content = contentOf(tag, site, tag.get('type') ?? site.item?.javaName);
  if (!content) return undefined;
  const { slot, binding } = content;
  const required = tag.required ?? (binding.default === undefined ? undefined : false);
  const mappings = slot?.field.identity === 'reference' ? site.reading.referents(slot.type) : [];
  const schemaType = extensionText(tag, 'schemaType')?.trim().replace(/^xs:/, '');
  const common = { ...binding, schemaType, mappings, place: tag.place(), required: site.item ? undefined : required };
  // Only an element can say which part of a type it holds.
  const narrowed = slot?.holds ? { ...slot.field, type: slot.holds } : slot?.field;
  if (TEXT_STYLES.has(style)) return { ...common, ...TEXT_STYLES.get(style), kind: 'text', field: narrowed };
  const name = nameOf(tag, site.scope, style === 'attribute' ? style : 'element');
  if (!name) {
    const help = 'add name="…", or style="text" for the text of the enclosing element';
    return tag.error('missing-binding-attribute', '<value> has no name', { help });
  }
  // The reader takes `xsi:` attributes as instructions, and so never finds a constant among them.
  if (name.namespace === XSI && !slot && style === 'attribute')
    return { ...common, kind: style, name, required: false };
  if (style === 'attribute') return { ...common, kind: 'attribute', name, field: narrowed };
  return { ...common, kind: 'element', name, field: slot?.field, holds: slot?.holds, nillable: tag.flag('nillable') };
}

function contentOf(
  tag: Tag,
  site: TagSite,
  javaName: string | undefined,
): { slot?: FieldSlot; binding: ValueBinding } | undefined {
  const fixed = tag.raw('constant');
  if (fixed !== undefined) {
    const at = tag.firstOf(
      ...PROPERTY_ATTRIBUTES,
      'default',
      'format',
      'serializer',
      'deserializer',
      'test-method',
      'flag-method',
    );
    if (!at) return { binding: { fixed } };
    return tag.error('conflicting-binding', `a constant cannot have ${at}`, { at, help: 'remove one of the two' });
  }
  // JiBX drops an optional value that has no property.
  if (!site.item && tag.required === false && !tag.firstOf(...PROPERTY_ATTRIBUTES, 'test-method', 'flag-method')) {
    return tag.failed ? undefined : { binding: {} };
  }
  const identity = IDENTITIES[tag.get('ident') ?? ''];
  const slot = slotOf(tag, site, { identity });
  if (!slot) return undefined;
  const binding: ValueBinding =
    identity === 'reference'
      ? { list: collectionIn(slot.type) !== undefined }
      : conversionOf(tag, slot.type, javaName, site);
  if (tag.failed) return undefined;
  // A tuple in one text is a list.
  const type = binding.converter || site.item ? slot.type : asCollection(slot.type, () => true);
  if (type === slot.type) return { slot, binding };
  return { slot: { field: { ...slot.field, type }, type, holds: undefined }, binding: { ...binding, list: true } };
}
