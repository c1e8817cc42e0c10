import type { Class } from '../../plan/plan.js';
import type { EntryPart } from '../../plan/rules/entries.js';
import type { MemberDeclaration, MemberOptions } from '../declarations.js';
import { recordMember } from '../metadata.js';
import type { MemberInfo } from './member-info.js';

/** A decorated class for the entries of a Map or a Record. Keys are strings, since nothing here tells otherwise. */
export function entryClassOf(info: MemberInfo, parts: { key: EntryPart; value: EntryPart }): Class {
  const { owner, name, options } = info.member;
  const { type, converter, marshaller, schemaType, enumBy, nillable, accept, default: assumed } = options;
  const entry = Object.defineProperty(class {}, 'name', { value: `${owner.name}.${name}[]` });
  const declare = (key: string, part: EntryPart, isObject: boolean, stated: object): void => {
    const named = { ...stated, required: true, ...(part.kind !== 'content' && { name: part.name }) } as MemberOptions;
    recordMember(entry, { key, place: undefined }, { decorator: decoratorFor(part, isObject), options: named });
  };
  declare('key', parts.key, false, { type: () => String });
  declare('value', parts.value, info.holdsObjects, {
    type,
    converter,
    marshaller,
    schemaType,
    enumBy,
    nillable,
    accept: info.accepts('assumed-conversion') ? [...(accept ?? []), 'assumed-conversion'] : accept,
    default: assumed,
  });
  return entry;
}

function decoratorFor({ kind }: EntryPart, isObject: boolean): MemberDeclaration['decorator'] {
  if (kind === 'content') return isObject ? 'XmlGroup' : 'XmlText';
  return kind === 'element' ? 'XmlElement' : 'XmlAttribute';
}
