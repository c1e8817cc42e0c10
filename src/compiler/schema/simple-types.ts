import { BUILT_IN_TYPES } from '../../contract/xsd/built-in-types.js';
import type { SimpleType } from '../../contract/xsd/model.js';
import { DEFAULT_SCHEMA_TYPES } from '../../plan/rules/member.js';
import { collectionOf, type Primitive, type TsType } from '../classes/model.js';
import { needsRegistered } from '../mappings/converters.js';
import { idMemberOf, type ValueMember } from './ids.js';
import { heldType } from './member-facts.js';

const BUILT_IN_LISTS = ['IDREFS', 'ENTITIES', 'NMTOKENS'];
const UNNAMED = { name: undefined, place: undefined, documentation: undefined };

export function builtIn(localName: string): SimpleType {
  const type = BUILT_IN_TYPES.get(localName);
  // The front ends report a type that does not exist.
  return type?.kind === 'built-in' ? type : builtIn('string');
}

/** Gives each enum one type, and keeps the name that TypeScript has for it. */
export class SimpleTypes {
  readonly suggestedNames: Map<SimpleType, string> = new Map();
  readonly #enumerations = new Map<string, SimpleType>();

  /** Undefined where the member does not hold text. */
  of(member: ValueMember): SimpleType | undefined {
    const { field, converter, enumeration, list } = member;
    const stated = member.schemaType ?? member.impliedSchemaType;
    if (!field) return builtIn(stated ?? 'string');
    const held = heldType(member, field);
    if (converter && !list) {
      return enumeration ? this.#enumeration(builtIn('string'), enumeration, held) : builtIn(stated ?? 'string');
    }
    if (stated !== undefined && BUILT_IN_LISTS.includes(stated)) return builtIn(stated);
    const items = list || member.kind !== 'element' ? collectionOf(held)?.item : undefined;
    if (enumeration && !converter) {
      const item = this.#enumeration(builtIn(stated ?? 'string'), enumeration, items ?? held);
      return items ? { ...UNNAMED, kind: 'list', item } : item;
    }
    const id = field.identity === 'reference' ? member.mappings?.map(idMemberOf).find(Boolean) : undefined;
    let item: SimpleType | undefined;
    if (field.identity === 'reference' && stated === undefined) item = this.#reference(id);
    else if (converter || id || needsRegistered(member)) item = builtIn(stated ?? 'string');
    else item = this.#union(items ?? held, stated);
    return item && items ? { ...UNNAMED, kind: 'list', item } : item;
  }

  #reference(id: ValueMember | undefined): SimpleType {
    const type = (id && this.of(id)) ?? builtIn('string');
    return type === builtIn('ID') ? builtIn('IDREF') : type;
  }

  #union(type: TsType, stated: string | undefined): SimpleType | undefined {
    const primitives = type.alternatives.filter((alternative) => alternative.kind === 'primitive');
    if (primitives.length === 0) return undefined;
    if (primitives.length > 1 && stated !== undefined) return builtIn(stated);
    // The first member that fits a text wins, and a string fits all.
    const members = primitives
      .toSorted((a, b) => Number(a.representation === 'string') - Number(b.representation === 'string'))
      .map((primitive) => this.#atomic(primitive, stated, primitives.length === 1 ? type : undefined));
    return members.length === 1 ? members[0] : { ...UNNAMED, kind: 'union', members };
  }

  #atomic({ representation, literals }: Primitive, stated: string | undefined, source: TsType | undefined): SimpleType {
    const base = builtIn(stated ?? DEFAULT_SCHEMA_TYPES[representation]);
    return literals && representation !== 'boolean' ? this.#enumeration(base, literals.map(String), source) : base;
  }

  #enumeration(base: SimpleType, enumeration: readonly string[], source: TsType | undefined): SimpleType {
    const name = /^(?:\w+\.)*([A-Z]\w*)(?: \| (?:undefined|null))*$/.exec(source?.text ?? '')?.[1];
    const key = JSON.stringify([name, base.name?.localName, enumeration]);
    let type = this.#enumerations.get(key);
    if (!type) {
      type = { ...UNNAMED, kind: 'restriction', base, facets: { enumeration } };
      this.#enumerations.set(key, type);
      if (name !== undefined) this.suggestedNames.set(type, name);
    }
    return type;
  }
}
