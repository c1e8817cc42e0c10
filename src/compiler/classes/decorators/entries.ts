import { type EntryPart, entryParts } from '../../../plan/rules/entries.js';
import { entryClass, withEntries } from '../../mappings/collections.js';
import type { BoundField, ElementMember, Mapping, Member } from '../../mappings/model.js';
import { unite } from '../../mappings/options.js';
import { pascalCase } from '../members.js';
import { type ClassInfo, collectionOf, type TsType } from '../model.js';
import { boundName, type DecoratorContext } from './context.js';
import { conversionOf } from './conversions.js';
import type { DecoratedField } from './fields.js';

type EntryValue = Pick<ElementMember, 'mappings'> & Partial<Omit<ElementMember, 'kind'>>;

/** Where the XML has the keys and the values of a Map or a Record, unless its values have their keys. */
export function entryPartsOf(
  { role }: DecoratedField,
  type: TsType,
  context: DecoratorContext,
): ReturnType<typeof entryParts> {
  const { name, options } = role;
  const collection = collectionOf(type);
  if (name !== 'XmlElement' || collection?.kind !== 'Map') return undefined;
  const isConverted = Boolean(options.source('converter') ?? options.source('marshaller'));
  const isRegistered = conversionOf(type, options, true, context) !== undefined;
  const isSimple = isRegistered || collection.item.alternatives.every(({ kind }) => kind === 'primitive');
  const holdsObjects = isConverted || !isSimple;
  return entryParts({ key: options.text('key')?.value, value: options.text('value')?.value, holdsObjects });
}

/** Makes a member that would hold the values of a Map or a Record hold its entries. Any other stays as it is. */
export function holdingEntries(
  member: ElementMember,
  decorated: DecoratedField,
  context: DecoratorContext,
): ElementMember {
  const { field, name, place, required, classNamespace, implied, ...value } = member;
  const parts = field && entryPartsOf(decorated, field.type, context);
  const collection = field && collectionOf(field.type);
  if (!field || !parts || !collection) return member;
  const owner = entryClass(`${context.owner.name}${pascalCase(field.name)}Entry`, collection, place);
  const partOf = (which: 'key' | 'value', binding: EntryValue): Member[] => {
    const stated = decorated.role.options.text(which)?.place ?? place;
    const common = { ...binding, place: stated, classNamespace, required: true, field: fieldOf(owner, which, field) };
    return memberAt(parts[which], common, context) ?? [];
  };
  const mapping: Mapping = {
    ...unite('mapping', []),
    origin: 'decorators',
    owner,
    place,
    members: [...partOf('key', { mappings: [] }), ...partOf('value', value)],
    creation: {},
    hooks: {},
  };
  const holder: BoundField = {
    ...field,
    type: withEntries(field.type, collection, owner),
    collection: { key: 'key', value: 'value' },
  };
  return { kind: 'element', name, place, required, classNamespace, implied, field: holder, mappings: [mapping] };
}

function fieldOf(entry: ClassInfo, name: string, holder: BoundField): BoundField {
  const { type = holder.type } = entry.properties.get(name) ?? {};
  const options = unite('field', [holder]);
  return {
    ...options,
    name,
    place: holder.place,
    documentation: undefined,
    type,
    settable: true,
    gettable: true,
    hasInitializer: false,
  };
}

function memberAt(
  part: EntryPart,
  common: EntryValue & { field: BoundField } & Pick<Member, 'place'>,
  { namespace, report }: DecoratorContext,
): Member[] | undefined {
  const { place, converter, marshaller, mappings } = common;
  const [mapping, other] = converter ? [] : mappings;
  if (part.kind === 'element') {
    return [{ ...common, kind: 'element', name: boundName({ value: part.name, place }, undefined, namespace, report) }];
  }
  if (marshaller || other || (mapping && part.kind === 'attribute')) {
    const help = "name the element that has each value, as in { value: 'value' }";
    return report.error('invalid-option', place, 'these values each need an element of their own', help);
  }
  if (part.kind === 'content') return [mapping ? { ...common, kind: 'group', mapping } : { ...common, kind: 'text' }];
  return [{ ...common, kind: 'attribute', name: boundName({ value: part.name, place }, undefined, undefined, report) }];
}
