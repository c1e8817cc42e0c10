import { whyUnbindable } from '../../mappings/collections.js';
import { registeredBinding } from '../../mappings/converters.js';
import type { BoundField } from '../../mappings/model.js';
import { asCollection, classesOf, collectionOf, type Property, type TsType } from '../model.js';
import type { DecoratorContext } from './context.js';
import { didYouMean } from './diagnostic-collector.js';
import { entryPartsOf } from './entries.js';
import { recordedMember } from './user-code.js';
import type { DecoratorUse } from './uses.js';

/** A member of a class, with the decorators that hold in the chosen binding. */
export interface DecoratedField {
  readonly property: Property;
  readonly role: DecoratorUse;
  readonly modifiers: readonly DecoratorUse[];
  /** It has no decorator, and is bound because its class binds all its fields. */
  readonly implied?: boolean;
  /** Counts from 1 the further decorators that put the same value in other places. */
  readonly copy?: number | undefined;
}

export function modifier({ modifiers }: DecoratedField, name: DecoratorUse['name']): DecoratorUse | undefined {
  return modifiers.find((use) => use.name === name);
}

/** A class and its base may each have a `#private` member of the same name, and those are two fields. */
export function fieldName({ name }: Property, { owner }: DecoratorContext): string {
  const hides = name.startsWith('#') && owner.superclasses.some((base) => base.properties.has(name));
  return hides ? `${owner.name}${name}` : name;
}

/** The field with a tuple, a Record or a collection class as the collection that it is. Undefined after an error. */
export function withCollection(decorated: DecoratedField, context: DecoratorContext): DecoratedField | undefined {
  const { property, role } = decorated;
  const isConverted = [role, ...role.choices].some(
    ({ options }) => options.source('converter') ?? options.source('marshaller'),
  );
  const takesWhole =
    isConverted && !(['key', 'collection', 'wrapper'] as const).some((name) => role.options.source(name));
  if (takesWhole || role.name === 'XmlMixed' || role.name === 'XmlAnyAttribute') return decorated;
  const isValue = registeredBinding(context.converters, property.type) !== undefined;
  const type = asCollection(property.type, (info) => isValue || context.isBound(info));
  const fault = isConverted ? undefined : whyUnbindable(property.name, type, 'decorators');
  if (fault) return wrongType(role, fault.reason, fault.help, property, context);
  if (type === property.type) return decorated;
  return { ...decorated, property: { ...property, type, settable: property.settable || !!collectionOf(type)?.add } };
}

export function boundField(decorated: DecoratedField, type: TsType, context: DecoratorContext): BoundField {
  const { property, role } = decorated;
  const { name, place, settable, gettable, hasInitializer } = property;
  return {
    name: fieldName(property, context),
    place,
    get documentation() {
      return property.documentation;
    },
    type,
    settable,
    gettable,
    hasInitializer,
    access: name.startsWith('#') ? recordedMember(property, context) : undefined,
    collection: collectionDetails(decorated, type, context),
    identity: modifier(decorated, 'XmlID') ? 'id' : modifier(decorated, 'XmlIDREF') && 'reference',
    ...role.options.passedTo('field'),
    site: role.site,
    copy: decorated.copy,
    isAlwaysSent: role.options.passedTo('member').required,
  };
}

/** Whether the compiler can tell anything about the type. It is the linker that reports one that it cannot find. */
export function isKnown(type: TsType): boolean {
  return !type.alternatives.some(({ kind }) => kind === 'unresolved');
}

export function wrongType(
  use: DecoratorUse,
  needs: string,
  help: string,
  property: Property,
  context: DecoratorContext,
): undefined {
  const message = `${needs}, but ${context.owner.name}.${property.name} is ${property.type.text}`;
  return context.report.error('wrong-field-type', property.place, message, help, {
    place: use.place,
    label: 'bound here',
  });
}

function collectionDetails(
  decorated: DecoratedField,
  type: TsType,
  context: DecoratorContext,
): BoundField['collection'] {
  const { property, role } = decorated;
  const { report, owner } = context;
  const { options } = role;
  const [kind, key] = [options.text('collection'), options.text('key')];
  const declared = collectionOf(type);
  const member = `${owner.name}.${property.name}`;
  if (!isKnown(type)) return undefined;
  const ownKind = declared?.kind === 'Map' && declared.declared ? 'Record' : declared?.kind;
  if (kind && kind.value !== ownKind) {
    const help = declared
      ? `write '${ownKind}', or leave the option out`
      : 'declare an array, a Set or a Map, or leave the option out';
    return report.error(
      'invalid-option',
      kind.place,
      `${member} is ${type.text}, not a collection of the kind "${kind.value}"`,
      help,
    );
  }
  if (declared?.kind !== 'Map') {
    const stray = key ?? options.text('value');
    return (
      stray &&
      report.error(
        'invalid-option',
        stray.place,
        `the option ${key ? 'key' : 'value'} is for a Map, but ${member} is ${type.text}`,
        'remove the option',
      )
    );
  }
  if (entryPartsOf(decorated, type, context)) return undefined;
  const items = classesOf(declared.item);
  if (!key) {
    if (options.source('key') || options.source('marshaller') || options.source('converter') || !isKnown(declared.item))
      return undefined;
    const [first] = items[0]?.properties.keys() ?? [];
    const help = first
      ? `name the items' property that is their key, as in { key: '${first}' }`
      : "name the attribute that has each key, as in { key: '@name' }, or two child elements, as in { key: 'name', value: 'value' }";
    return report.error('missing-map-key', property.place, `nothing says what the keys of ${member} are`, help);
  }
  const lacking = items.find((info) => !info.properties.has(key.value));
  if (lacking || (items.length === 0 && isKnown(declared.item))) {
    const help = didYouMean(
      key.value,
      lacking?.properties.keys() ?? [],
      `name a property that every item has; if the key is in a child element, add { value: '.' }`,
    );
    return report.error(
      'unknown-field',
      key.place,
      `${lacking?.name ?? declared.item.text} has no property "${key.value}"`,
      help,
    );
  }
  return { kind: 'Map', key: key.value };
}
