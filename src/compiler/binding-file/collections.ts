import type { MethodsPlan } from '../../plan/plan.js';
import { pascalCase } from '../classes/members.js';
import { asCollection, type ClassInfo, type TsType } from '../classes/model.js';
import { type Code, code } from '../code.js';
import { entryClass, whyUnbindable, withEntries } from '../mappings/collections.js';
import type { BoundField, BoundName, Member } from '../mappings/model.js';
import { classValue } from './class-resolver.js';
import { ownItemsOf } from './definitions.js';
import {
  checkGiven,
  definedOf,
  fieldOf,
  fieldOptionsAt,
  methodOf,
  nameFromMethod,
  PROPERTY_ATTRIBUTES,
  presenceMethods,
  slotOf,
} from './fields.js';
import { javaCollection } from './java-types.js';
import { hasMarshaller } from './objects.js';
import { readReference } from './references.js';
import { type BindingScope, enter, nameOf } from './scope.js';
import type { FieldSlot, TagSite } from './site.js';
import { hasContent, readMarshalled } from './structures.js';
import { suggest, type Tag } from './tag.js';
import { arrayOf, asStated, bareText, classesIn, collectionIn, has, UNKNOWN } from './types.js';

const ITEM_METHODS = ['add-method', 'store-method', 'iter-method', 'size-method', 'load-method'];

/** Reads a `<collection>`. Its items share its field, and its name is their wrapper's. */
export function readCollection(tag: Tag, site: TagSite): Member[] {
  const hook = tag.firstOf('pre-set', 'post-set', 'pre-get');
  if (hook)
    tag.error('unsupported-binding', `a <collection> cannot have ${hook}`, {
      at: hook,
      help: 'move it to the <mapping>',
    });
  if (tag.failed) return [];
  if (hasMarshaller(tag)) {
    const slot = slotOf(tag, site);
    const member = slot && readMarshalled(tag, slot, site);
    return member ? [member] : [];
  }
  const outer = site.item;
  const findOutermost = tag.firstOf(...PROPERTY_ATTRIBUTES) ? heldCollection : ownCollection;
  const find = outer ? innerCollection : findOutermost;
  const field = find(tag, site);
  return field ? wrap(readItems(tag, field, site), nameOf(tag, site.scope), field, { tag, outer }) : [];
}

/** What says how the items of a collection are bound, apart from the field that holds it. */
export interface ListMapping {
  /** The `<mapping>` for one of Java's collections, or the `<structure>` that names the field. */
  readonly tag: Tag;
  readonly scope: BindingScope;
  readonly name: BoundName | undefined;
}

/** Reads a `<structure>` whose field or item is a collection, by the `<collection>` inside its mapping. */
export function readList(tag: Tag, slot: FieldSlot, list: ListMapping, site: TagSite): Member | undefined {
  const items = ownItemsOf(list.tag);
  // The mapping has been reported.
  if (!items) return undefined;
  const outer = site.item;
  if (outer && !list.name) return unnamedInner(tag);
  const inner: TagSite = { ...site, scope: list.scope };
  const field = outer ? innerField(tag, slot, site) : collectionField(slot.field, slot.type, [items, list.tag], inner);
  if (!field) return undefined;
  const members = wrap(readItems(items, field, inner), nameOf(items, list.scope), field, { tag: items });
  const nillable = tag.flag('nillable') ?? list.tag.flag('nillable');
  return wrap(members, list.name, field, { tag, outer, nillable })[0];
}

/** The one member for the items: an element, a group, or a choice of several. */
function readItems(tag: Tag, field: BoundField, site: TagSite): Member[] {
  const declared = collectionIn(field.type)?.item;
  const type = declared && site.reading.names.narrow(tag, 'item-type', declared);
  if (!type) return [];
  const item = { field, type, holds: type === declared ? undefined : type, javaName: tag.get('item-type') };
  const inner: TagSite = { ...site, scope: enter(site.scope, tag), item };
  const found = hasContent(tag) ? site.reading.members(tag, inner) : [readReference(tag, item, inner, undefined)];
  const items = found.flatMap((member) => (member?.kind === 'choice' ? member.members : (member ?? [])));
  return items.length > 1 ? [{ kind: 'choice', place: tag.place(), members: items }] : items;
}

/** Puts the items in their wrapper element, if they have one. `outer` is set where that is an item itself. */
function wrap(
  children: Member[],
  name: BoundName | undefined,
  field: BoundField,
  {
    tag,
    outer,
    nillable = tag.flag('nillable'),
  }: { tag: Tag; outer?: FieldSlot | undefined; nillable?: boolean | undefined },
): Member[] {
  if (!name || children.length === 0) return children;
  const held = outer ? { field: outer.field, holds: field.type } : { field, required: tag.required };
  return [{ kind: 'element', name, place: tag.place(), nillable, ...held, children, mappings: [] }];
}

/** The collection is the item of another. What its own items are bound to stands for one such item. */
function innerCollection(tag: Tag, site: TagSite): BoundField | undefined {
  const slot = slotOf(tag, site);
  if (!slot) return undefined;
  return tag.get('name') === undefined ? unnamedInner(tag) : innerField(tag, slot, site);
}

function unnamedInner(tag: Tag): undefined {
  const help = 'add name="…", so that the XML shows where one ends and the next begins';
  return tag.error('missing-binding-attribute', 'a <collection> inside another has no name', { help });
}

function innerField(tag: Tag, slot: FieldSlot, site: TagSite): BoundField | undefined {
  const type = has(slot.type, 'unknown')
    ? { ...arrayOf(itemType(tag, UNKNOWN, site)), nullable: slot.type.nullable }
    : slot.type;
  if (collectionIn(type)?.kind === 'array') return { ...slot.field, type, collection: undefined };
  const help = 'make the items arrays, or give them a class of their own and a <structure>';
  return tag.error('binding-type-mismatch', `${bareText(slot.type)} is not an array`, { help });
}

/** A field holds the collection: an array, a Set, a Map, or an object whose methods reach the items. */
function heldCollection(tag: Tag, site: TagSite): BoundField | undefined {
  const field = fieldOf(tag, site, { collection: {} });
  const type = field && site.reading.names.narrow(tag, 'type', field.type);
  return field && type && collectionField(field, type, [tag], site);
}

/** @param tags The `<collection>`, and whatever else may say how the collection is made. */
function collectionField(
  held: BoundField,
  declared: TsType,
  tags: readonly [Tag, ...Tag[]],
  site: TagSite,
): BoundField | undefined {
  const [tag] = tags;
  const refers = tag.children.some((child) => child.get('ident') === 'ref');
  const field: BoundField = { ...held, identity: refers ? 'reference' : undefined };
  const type = asCollection(declared, () => tag.firstOf(...ITEM_METHODS) !== undefined);
  const fault = hasContent(tag) && collectionIn(type) ? undefined : whyUnbindable(field.name, type, 'binding-file');
  if (fault) return tag.error('binding-type-mismatch', `${field.name} is ${type.text}, and ${fault.reason}`, fault);
  const factory = tags.map((one) => factoryOf(one, site)).find(Boolean);
  const { optional, nullable } = type;
  const collection = collectionIn(type);
  if (collection?.kind === 'Map' && bindsEntries(tag)) {
    const entry = entryClass(`${site.object.owner.name}${pascalCase(field.name)}Entry`, collection, field.place);
    const plan = { key: 'key', value: 'value', ...(factory && { factory }) };
    return { ...field, type: withEntries(type, collection, entry), collection: plan };
  }
  if (collection) {
    const key = collection.kind === 'Map' ? keyOf(tag, collection.item) : undefined;
    // Java names the add and iterator methods of its own lists, which an array or a Set does without.
    if (tag.failed) return undefined;
    const alternatives = [{ ...collection, item: itemType(tag, collection.item, site) }];
    return {
      ...field,
      type: { ...type, alternatives },
      settable: field.settable || collection.add !== undefined,
      collection: { ...(key && { key }), ...(factory && { factory }) },
    };
  }
  if (has(type, 'unknown')) return { ...field, type: { ...arrayOf(itemType(tag, UNKNOWN, site)), optional, nullable } };
  const [info] = classesIn(type);
  const items = info && itemMethods(tag, info, site);
  if (!info || !items) {
    const help = info ? 'name its add-method and iter-method' : 'bind it with <value> or <structure>';
    return tag.error('binding-type-mismatch', `${bareText(type)} is not an array, a Set or a Map`, { help });
  }
  if (!factory && field.hasInitializer && info.construct?.parameters.some((parameter) => !parameter.optional)) {
    const plan = { kind: 'object', methods: items.methods, inPlace: true } as const;
    return { ...field, type: { ...arrayOf(items.type), optional, nullable }, collection: plan };
  }
  const make = factory ?? constructorOf(tag, 'field', info);
  if (!make) return undefined;
  const plan = { kind: 'object', methods: items.methods, factory: make } as const;
  return { ...field, type: { ...arrayOf(items.type), optional, nullable }, collection: plan };
}

/** With no `key`, the items of a Map are its entries, which have the fields `key` and `value`. */
function bindsEntries(tag: Tag): boolean {
  const namesKey = (inner: Tag): boolean => inner.get('field') === 'key' || inner.children.some(namesKey);
  return tag.get('key') === undefined && tag.children.some(namesKey);
}

/** The enclosing object's own methods reach the items. */
function ownCollection(tag: Tag, site: TagSite): BoundField | undefined {
  const items = itemMethods(tag, site.object.owner, site);
  if (!items) {
    const help = 'add field="…", or add-method="…" and iter-method="…"';
    return tag.error('missing-binding-attribute', '<collection> names no field', { help });
  }
  const { add, store, iterate, load } = items.methods;
  return {
    name: nameFromMethod(iterate ?? load ?? add ?? store ?? ''),
    place: tag.place(),
    documentation: site.object.owner.methods.get(iterate ?? load ?? '')?.documentation,
    type: arrayOf(items.type),
    settable: (add ?? store) !== undefined,
    gettable: (iterate ?? load) !== undefined,
    hasInitializer: false,
    methods: definedOf({ ...items.methods, ...presenceMethods(tag, site) }),
    identity: tag.children.some((child) => child.get('ident') === 'ref') ? 'reference' : undefined,
    ...fieldOptionsAt(tag, site),
  };
}

function itemMethods(tag: Tag, info: ClassInfo, site: TagSite): { methods: MethodsPlan; type: TsType } | undefined {
  const { scope } = site;
  const add = methodOf(tag, 'add-method', info, [1, 1]);
  const store = methodOf(tag, 'store-method', info, [2, 2]);
  const iterate = methodOf(tag, 'iter-method', info, [0, 0]);
  const size = methodOf(tag, 'size-method', info, [0, 0]);
  const load = methodOf(tag, 'load-method', info, [1, 1]);
  const methods = definedOf({
    add: add?.name,
    store: store?.name,
    iterate: iterate?.name,
    size: size?.name,
    load: load?.name,
  });
  if (!methods || tag.failed) return undefined;
  if (!add && !store && scope.direction !== 'sent') {
    const help = 'add add-method="…" or store-method="…"';
    return tag.error('missing-binding-attribute', 'the collection has no method to add the items that are read', {
      help,
    });
  }
  if (!iterate && !(size && load) && scope.direction !== 'received') {
    const help = 'add iter-method="…", or size-method="…" and load-method="…"';
    return tag.error('missing-binding-attribute', 'the collection has no method to get the items to write', { help });
  }
  const given = load?.returns ?? (iterate && collectionIn(iterate.returns)?.item);
  const type = add?.parameters[0]?.type ?? store?.parameters[1]?.type ?? given ?? UNKNOWN;
  if (given)
    checkGiven(tag, `${(load ?? iterate)?.name}() gives`, given, `${(add ?? store)?.name}() takes`, type, site);
  return { methods, type: { ...itemType(tag, type, site), optional: false } };
}

/** Unknown items may be null where they, or the mapping of their `item-type`, are nillable. */
function itemType(tag: Tag, declared: TsType, { reading }: TagSite): TsType {
  const mappings = reading.definitions.mappings.filter((one) => one.tag.get('class') === tag.get('item-type'));
  const isNillable = [...tag.children, ...mappings.map((one) => one.tag)].some((one) => one.flag('nillable'));
  return asStated(declared, false, isNillable);
}

function keyOf(tag: Tag, item: TsType): string | undefined {
  const key = tag.get('key');
  if (key === undefined) {
    const help =
      'add key="…" with the property of each item that is its key, bind each entry with a <structure> that has field="key" and field="value" inside, or name a marshaller';
    return tag.error('missing-binding-attribute', 'the Map has no key', { help });
  }
  const lacking = classesIn(item).find((info) => !info.properties.has(key));
  if (!lacking) return key;
  const help = suggest(key, lacking.properties.keys(), 'name a property that every item has');
  return tag.error('unknown-field', `${lacking.name} has no field ${key}`, { at: 'key', help });
}

/** Undefined where the file names nothing, or one of Java's own collections. */
function factoryOf(tag: Tag, { reading: { names } }: TagSite): Code | undefined {
  const factory = tag.get('factory');
  if (factory !== undefined && !factory.startsWith('org.jibx.runtime.')) {
    const found = names.callable(tag, 'factory');
    if (!found?.signature.parameters.some(({ optional }) => !optional)) return found && code`() => ${found.callee}()`;
    const help = 'it is called with no arguments, and returns the empty collection';
    return tag.error('method-signature', `${found.signature.name}() has parameters`, { at: 'factory', help });
  }
  const created = tag.get('create-type');
  const info = created === undefined || javaCollection(created) ? undefined : names.class(tag, 'create-type');
  return info && constructorOf(tag, 'create-type', info);
}

function constructorOf(tag: Tag, at: string, info: ClassInfo): Code | undefined {
  const { construct } = info;
  if (
    info.kind === 'interface' ||
    info.abstract ||
    construct?.isPublic === false ||
    construct?.parameters.some(({ optional }) => !optional)
  ) {
    const help = 'add factory="…" or create-type="…" to say how the empty collection is made';
    return tag.error('method-signature', `new ${info.name}() cannot be called`, { at, help });
  }
  const value = classValue(tag, at, info);
  return value && code`() => new ${value}()`;
}
