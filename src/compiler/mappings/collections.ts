import type { Place } from '../../contract/source.js';
import { type ClassInfo, type Collection, collectionOf, type Property, type TsType } from '../classes/model.js';
import type { Mapping } from './model.js';

/** An object type with the properties `key` and `value`, which stands for each entry of a Map or a Record. */
export function entryClass(name: string, { key, item }: Collection, place: Place): ClassInfo {
  const property = (name: string, type: TsType): [string, Property] => [
    name,
    {
      name,
      place,
      documentation: undefined,
      type,
      settable: true,
      gettable: true,
      isAccessor: false,
      isPublic: true,
      hasInitializer: false,
    },
  ];
  return {
    name,
    kind: 'interface',
    abstract: false,
    place,
    documentation: undefined,
    export: undefined,
    typeParameters: 0,
    bases: [],
    properties: new Map([property('key', key ?? item), property('value', item)]),
    methods: new Map(),
    staticMethods: new Map(),
    construct: undefined,
    mayFill: () => false,
  };
}

/** The Map or the Record with entries for its items. */
export function withEntries(type: TsType, collection: Collection, info: ClassInfo): TsType {
  const item: TsType = { text: info.name, optional: false, nullable: false, alternatives: [{ kind: 'object', info }] };
  return { ...type, alternatives: [{ ...collection, item, declared: collection.declared ?? collection }] };
}

/** Why a field that has no converter or marshaller cannot be bound, if its type is one of those with a known remedy. */
export function whyUnbindable(
  name: string,
  type: TsType,
  origin: Mapping['origin'],
): { reason: string; help: string } | undefined {
  const outer = collectionOf(type);
  const found = (outer?.item ?? type).alternatives.find((one) => one.kind === 'unsupported');
  if (found?.kind !== 'unsupported') return undefined;
  const isDecorated = origin === 'decorators';
  if (found.what === 'Promise') {
    const awaited = /Promise<(.*)>/.exec(type.text)?.[1] ?? 'T';
    const leave = isDecorated ? `put @XmlTransient() on ${name}, and bind` : `in place of ${name}, bind`;
    return {
      reason: 'writing cannot wait for a Promise',
      help: `${leave} a plain field of the type ${awaited}; set that to \`await object.${name}\` before you write`,
    };
  }
  if (!found.what && !(outer && found.items)) return undefined;
  const means = isDecorated
    ? 'a `converter` for one text, or a `marshaller`'
    : 'a serializer and a deserializer for one text, or a marshaller';
  return {
    reason: found.what ? 'the items of a tuple must have one type' : 'a collection cannot hold tuples or Records',
    help: `give it ${means} for a whole element`,
  };
}
