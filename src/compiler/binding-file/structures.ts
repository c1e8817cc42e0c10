import { code, typeUse } from '../code.js';
import type { BoundField, BoundName, Member } from '../mappings/model.js';
import { passedTo } from './extensions.js';
import { fieldOptionsAt, methodOf, nameFromMethod, PROPERTY_ATTRIBUTES, slotOf } from './fields.js';
import { accessOf } from './names.js';
import { addHooks, hasMarshaller, LIFE_CYCLE_ATTRIBUTES, marshallerOf, readLifeCycle } from './objects.js';
import { mappedAs, readReference } from './references.js';
import { enter, nameOf } from './scope.js';
import type { Site, Slot } from './site.js';
import type { Tag } from './tag.js';
import { bareText, classesIn, collectionIn, has, isA, typeOf } from './types.js';

/** Whether an element says itself what is inside it, and does not leave that to a mapping. */
export function hasContent(tag: Tag): boolean {
  return (
    tag.children.some(({ kind }) => !['namespace', 'format', 'mapping'].includes(kind)) ||
    tag.get('using') !== undefined
  );
}

/** Reads a `<structure>`, which may stand for an element, an object, both or neither. */
export function readStructure(tag: Tag, site: Site): Member[] {
  if (hasContent(tag) && tag.get('map-as') !== undefined) {
    const help = 'move map-as to an empty <structure> inside this one';
    tag.error('conflicting-binding', 'a <structure> with map-as cannot have children', { at: 'map-as', help });
  }
  if (tag.failed) return [];
  if (!site.item && !tag.firstOf(...PROPERTY_ATTRIBUTES)) return readWithoutObject(tag, site);
  const slot = slotOf(tag, site);
  const member = slot && readObject(tag, slot, site);
  return member ? [member] : [];
}

/** A whole element that a marshaller reads and writes. */
export function readMarshalled(tag: Tag, { field, type }: Slot, site: Site): Member | undefined {
  const name = nameOf(tag, site.scope);
  if (!name) return tag.error('missing-binding-attribute', 'the marshaller has no element', { help: 'add name="…"' });
  const marshaller = marshallerOf(tag, site.scope, site.reading);
  const required = site.item ? undefined : tag.required;
  const stated = { place: tag.place(), required, nillable: tag.flag('nillable') };
  return marshaller && { ...stated, kind: 'element', name, field, holds: type, marshaller, mappings: [] };
}

function readObject(tag: Tag, slot: Slot, site: Site): Member | undefined {
  if (hasMarshaller(tag)) return readMarshalled(tag, slot, site);
  if (!hasContent(tag) && passedTo('mapping', [tag]).fields !== 'all') {
    const at = tag.firstOf(...LIFE_CYCLE_ATTRIBUTES);
    if (!at) return readReference(tag, slot, site, nameOf(tag, site.scope));
    return tag.error('conflicting-binding', `${at} has no effect on a reference to a mapping`, {
      at,
      help: 'move it to the <mapping>',
    });
  }
  const { field, type, holds } = slot;
  const [declared, other] = classesIn(type);
  const owner = declared && !other ? declared : site.reading.names.class(tag, 'create-type');
  if (!owner) {
    const help = collectionIn(type)
      ? 'bind it with <collection>'
      : has(type, 'primitive') && !declared
        ? 'bind a simple value with <value>'
        : 'name the class with type="…"';
    return tag.error(
      'binding-type-mismatch',
      `a <structure> with children needs one class, but this is ${bareText(type)}`,
      { help },
    );
  }
  const mapping = site.reading.nested(tag, site.scope, owner);
  const name = nameOf(tag, site.scope);
  const stated = { place: tag.place(), required: site.item ? undefined : tag.required, field };
  if (!name) return { ...stated, kind: 'group', mapping };
  return { ...stated, kind: 'element', name, holds, nillable: tag.flag('nillable'), mappings: [mapping] };
}

function readWithoutObject(tag: Tag, site: Site): Member[] {
  const { reading, object } = site;
  const name = nameOf(tag, site.scope);
  const stated = { place: tag.place(), required: tag.required };
  if (hasMarshaller(tag) || (!name && !hasContent(tag) && tag.get('map-as') === undefined)) {
    tag.error('missing-binding-attribute', '<structure> names no field', { help: 'add field="…"' });
    return [];
  }
  readLifeCycle(tag, object, reading);
  if (name && !hasContent(tag) && tag.get('map-as') === undefined) return [readEmpty(tag, name, site)];
  const inner = { ...site, scope: enter(site.scope, tag), wrappers: [tag, ...site.wrappers] };
  const members = hasContent(tag) ? reading.members(tag, inner) : merge(tag, site);
  if (name)
    return [{ ...stated, kind: 'element', name, nillable: tag.flag('nillable'), children: members, mappings: [] }];
  if (tag.required !== false) return members;
  const [only, other] = members;
  const isCompositor = only && !other && 'members' in only;
  return [isCompositor ? { ...only, required: false } : { ...stated, kind: 'sequence', members }];
}

/** Takes over the members of another mapping for this very object. */
function merge(tag: Tag, site: Site): Member[] {
  const { reading, object } = site;
  const at = 'map-as';
  const definition = mappedAs(tag, site);
  const base = definition?.mapping;
  if (!definition || !base) return [];
  if (!isA(object.owner, base.owner)) {
    const help = 'add field="…" if it is meant for a field';
    tag.error('binding-type-mismatch', `${object.owner.name} is no subtype of ${base.owner.name}`, { at, help });
    return [];
  }
  if (!reading.complete(definition)) {
    tag.error('conflicting-binding', `the mapping ${tag.get(at)} would contain itself`, { at, help: 'add field="…"' });
    return [];
  }
  addHooks(tag, object, base.hooks);
  object.fields ??= base.fields;
  object.transient = [...object.transient, ...base.transient];
  if (base.owner === object.owner && Object.keys(object.creation).length === 0) object.creation = base.creation;
  return [...base.members];
}

/** An element that is skipped, or whose mere presence goes to a `flag-method` and comes from a `test-method`. */
function readEmpty(tag: Tag, name: BoundName, site: Site): Member {
  const { owner } = site.object;
  const element = { kind: 'element', name, place: tag.place(), mappings: [] } as const;
  const test = methodOf(tag, 'test-method', owner, [0, 0]);
  const flag = methodOf(tag, 'flag-method', owner, [1, 1]);
  const method = flag ?? test;
  if (!method || !owner.export) return { ...element, required: tag.required };
  const self = code`object: ${typeUse(owner.export)}`;
  const get = test ? code`(${self}) => (object${accessOf(test)}() ? '' : undefined)` : '() => undefined';
  const set = flag ? code`(${self}, text: unknown) => object${accessOf(flag)}(text !== undefined)` : '() => {}';
  const field: BoundField = {
    name: nameFromMethod(method.name),
    place: element.place,
    documentation: method.documentation,
    type: { ...typeOf('string | undefined', { kind: 'primitive', representation: 'string' }), optional: true },
    settable: true,
    gettable: true,
    hasInitializer: false,
    access: code`({ get: ${get}, set: ${set} })`,
    ...fieldOptionsAt(tag, site),
  };
  return { ...element, required: false, field };
}
