import { code, typeUse } from '../code.js';
import type { BoundField, BoundName, Mapping, Member } from '../mappings/model.js';
import { accessOf } from './class-resolver.js';
import { readList } from './collections.js';
import { ownItemsOf } from './definitions.js';
import { passedTo } from './extensions.js';
import { fieldOptionsAt, methodOf, nameFromMethod, PROPERTY_ATTRIBUTES, slotOf } from './fields.js';
import { marshalledName, NAMING_HELP } from './marshalled-names.js';
import { addHooks, hasMarshaller, LIFE_CYCLE_ATTRIBUTES, marshallerOf, readLifeCycle } from './objects.js';
import { mappedAs, readReference } from './references.js';
import { enter, nameOf } from './scope.js';
import type { FieldSlot, TagSite } from './site.js';
import type { Tag } from './tag.js';
import { bareText, classesIn, classType, collectionIn, has, isA, typeOf } from './types.js';

/** Whether an element says itself what is inside it, and does not leave that to a mapping. */
export function hasContent(tag: Tag): boolean {
  return (
    tag.children.some(({ kind }) => !['namespace', 'format', 'mapping'].includes(kind)) ||
    tag.get('using') !== undefined
  );
}

/** Reads a `<structure>`, which may stand for an element, an object, both or neither. */
export function readStructure(tag: Tag, site: TagSite): Member[] {
  if (hasContent(tag) && tag.get('map-as') !== undefined) {
    const help = 'move map-as to an empty <structure> inside this one';
    tag.error('conflicting-binding', 'a <structure> with map-as cannot have children', { at: 'map-as', help });
  }
  if (tag.failed) return [];
  const isConstant = site.item?.isWrapped && !wrapsValue(tag, false);
  if (isConstant) return readWithoutObject(tag, { ...site, item: undefined });
  if (!site.item && !tag.firstOf(...PROPERTY_ATTRIBUTES)) return readWithoutObject(tag, site);
  const slot = slotOf(tag, site);
  const member = slot && readObject(tag, slot, site);
  return member ? [member] : [];
}

/** A whole element that a marshaller reads and writes. */
export function readMarshalled(tag: Tag, { field, type }: FieldSlot, site: TagSite): Member | undefined {
  const name = marshalledName(tag, site.scope, site.reading.names);
  if (!name) return tag.error('missing-binding-attribute', 'the marshaller has no element', { help: NAMING_HELP });
  const marshaller = marshallerOf(tag, site.scope, site.reading);
  const required = site.item ? undefined : tag.required;
  const stated = { place: tag.place(), required, nillable: tag.flag('nillable') };
  return marshaller && { ...stated, kind: 'element', name, field, holds: type, marshaller, mappings: [] };
}

function readObject(tag: Tag, slot: FieldSlot, site: TagSite): Member | undefined {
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
  const mixed = readMixed(tag, slot, site);
  if (mixed) return mixed;
  if (collectionIn(type) && ownItemsOf(tag)) {
    return readList(tag, slot, { tag, scope: enter(site.scope, tag), name: nameOf(tag, site.scope) }, site);
  }
  if (wrapsValue(tag, classesIn(type).length > 0)) return readWrapped(tag, slot, site);
  const [declared, other] = classesIn(type);
  const owner = declared && !other ? declared : site.reading.names.class(tag, 'create-type');
  if (!owner) {
    let help = 'name the class with type="…"';
    if (collectionIn(type)) help = 'bind it with <collection>';
    else if (has(type, 'primitive') && !declared) help = 'bind a simple value with <value>';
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

/** An array of strings and of one class is mixed content, where the children bind that class's fields. */
function readMixed(tag: Tag, { field, type }: FieldSlot, site: TagSite): Member | undefined {
  const item = site.item || nameOf(tag, site.scope) ? undefined : collectionIn(type)?.item;
  const [part, other] = item ? classesIn(item) : [];
  if (!item || !part || other || !has(item, 'primitive')) return undefined;
  return { kind: 'mixed', place: tag.place(), field, mapping: site.reading.nested(tag, site.scope, part) };
}

/** Whether a `<value>` inside names no field, and so stands for the structure's own field or item. */
function wrapsValue(tag: Tag, isObject: boolean): boolean {
  return tag.children.some((child) => {
    if (child.firstOf(...PROPERTY_ATTRIBUTES, 'test-method', 'flag-method', 'constant')) return false;
    if (child.kind === 'structure') return wrapsValue(child, isObject);
    // In an object, an optional value with no field is dropped.
    return child.kind === 'value' && !(isObject && child.required === false);
  });
}

/** An element around a simple value, which is an attribute, the text or an element inside it. */
function readWrapped(tag: Tag, { field, type, javaName }: FieldSlot, site: TagSite): Member | undefined {
  const name = nameOf(tag, site.scope);
  if (!name) {
    const help = 'add name="…", or use just the <value>';
    return tag.error('missing-binding-attribute', 'a <structure> around a simple value has no name', { help });
  }
  const value = { ...type, optional: false, nullable: false };
  const item = { field: { ...field, type: value }, type: value, holds: undefined, isWrapped: true };
  const scope = enter(site.scope, tag);
  const children = site.reading.members(tag, {
    ...site,
    scope,
    item: { ...item, javaName: tag.get('type') ?? javaName },
  });
  const held = site.item && !site.item.isWrapped ? { holds: type } : { required: tag.required };
  return {
    kind: 'element',
    name,
    place: tag.place(),
    nillable: tag.flag('nillable'),
    field,
    ...held,
    children,
    mappings: [],
  };
}

function readWithoutObject(tag: Tag, site: TagSite): Member[] {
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

/** Takes over the members of another mapping for this very object, inside that mapping's element if it has one. */
function merge(tag: Tag, site: TagSite): Member[] {
  const { reading, object } = site;
  const at = 'map-as';
  const definition = mappedAs(tag, site);
  const base = definition?.mapping;
  if (!definition || !base) return [];
  if (!isA(object.owner, base.owner)) {
    const help = 'add field="…" if it is meant for a field';
    tag.error('binding-type-mismatch', `${object.owner.name} is not a subtype of ${base.owner.name}`, { at, help });
    return [];
  }
  if (!reading.complete(definition)) {
    tag.error('conflicting-binding', `the mapping ${tag.get(at)} would contain itself`, { at, help: 'add field="…"' });
    return [];
  }
  const own =
    tag.get('name') === undefined ? (definition.element ?? nameOf(definition.tag, definition.scope)) : undefined;
  if (base.marshaller && own) return readMarshalledBase(tag, own, base, site);
  addHooks(tag, object, base.hooks);
  object.fields ??= base.fields;
  object.transient = [...object.transient, ...base.transient];
  if (base.owner === object.owner && Object.keys(object.creation).length === 0) object.creation = base.creation;
  if (!own) return [...base.members];
  const place = tag.place(at);
  return [{ kind: 'element', name: { ...own, place }, place, nestsBase: true, children: base.members, mappings: [] }];
}

/** The base's marshaller writes the object itself. It reads a new object, whose properties this one then takes. */
function readMarshalledBase(tag: Tag, name: BoundName, { owner, marshaller }: Mapping, site: TagSite): Member[] {
  const place = tag.place('map-as');
  const hidden = [...owner.properties.keys()].find((property) => property.startsWith('#'));
  if (hidden) {
    const message = `${hidden} cannot be copied from the ${owner.name} that its marshaller reads`;
    const help = `give ${site.object.owner.name} a marshaller of its own`;
    tag.error('unsupported-binding', message, { at: 'map-as', help });
    return [];
  }
  const field: BoundField = {
    name: `as${owner.name}`,
    place,
    documentation: undefined,
    type: classType(owner),
    settable: true,
    gettable: true,
    hasInitializer: false,
    access: code`({ get: (object: object) => object, set: (object: object, base: unknown) => void Object.assign(object, base) })`,
    ...fieldOptionsAt(tag, site),
  };
  return [{ kind: 'element', name: { ...name, place }, place, field, holds: field.type, marshaller, mappings: [] }];
}

/** A `<value>` element that names methods for its presence, and no field for its text. */
export function readFlag(tag: Tag, site: TagSite): Member | undefined {
  const isElement = (tag.get('style') ?? site.scope.style) === 'element';
  if (site.item || !isElement || tag.firstOf(...PROPERTY_ATTRIBUTES, 'constant')) return undefined;
  const name = tag.firstOf('test-method', 'flag-method') && nameOf(tag, site.scope);
  return name ? readEmpty(tag, name, site) : undefined;
}

/** An element that is skipped, or whose mere presence goes to a `flag-method` and comes from a `test-method`. */
function readEmpty(tag: Tag, name: BoundName, site: TagSite): Member {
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
