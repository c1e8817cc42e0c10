// One class for several types: the option `onlyIn` leaves a field out of the types that it does not name.

import { closest } from '../../../contract/suggest.js';
import type { ElementDeclaration, Schema, SchemaType } from '../../../contract/xsd/model.js';
import { type BoundField, fieldsOf, type Mapping, type Member } from '../../mappings/model.js';
import type { Finding } from '../findings.js';
import { declarationsIn } from './fit.js';
import { inTermsOf } from './wording.js';

/** What `onlyIn` may call a type: its name and those of its bases, or with none, that of its element. */
export function namesOfType(type: SchemaType | undefined, declaration?: ElementDeclaration): string[] {
  if (!type) return [];
  const own = (type.name ?? declaration?.name)?.localName;
  return [...(own === undefined ? [] : [own]), ...(type.kind === 'complex' ? namesOfType(type.base) : [])];
}

/** Whether a member, or all that is inside a path's element, is only for other types than that with these names. */
export function isLeftOut(member: Member, names: readonly string[]): boolean {
  const fields = fieldsOf(member);
  const isElsewhere = ({ onlyIn }: BoundField): boolean =>
    onlyIn.length > 0 && !onlyIn.some((name) => names.includes(name));
  return fields.length > 0 && fields.every(isElsewhere);
}

/** Reading a type leaves alone the fields that it lacks, so those need a value from elsewhere. */
export function unsetFinding(field: BoundField, { owner }: Mapping, typeName: string | undefined): Finding | undefined {
  if (field.type.optional || field.hasInitializer || !field.settable || owner.kind !== 'class') return undefined;
  return {
    code: 'unset-field',
    when: 'received',
    message: `${owner.name}.${field.name} must have a value, and ${typeName} has none for it`,
    place: field.place,
    help: `state --role, or the direction of the class that holds it, if ${typeName} is never read; or make the field optional`,
  };
}

/** Checks the names that `onlyIn` gives, since a wrong one would leave its field out of every type. */
export class OnlyInNames {
  readonly #schema: Schema | undefined;
  #known: { readonly names: Set<string>; readonly typed: Map<string, string> } | undefined;

  /** @param schema Undefined where there is no contract. */
  constructor(schema: Schema | undefined) {
    this.#schema = schema;
  }

  check({ onlyIn, place, name: field }: BoundField, mapping: Mapping): Finding[] {
    if (!this.#schema) {
      const help = `give the contract, or ${inTermsOf(mapping, 'put the field in a named binding with `binding`', 'write a mapping for each type')}`;
      const message = `${field} has onlyIn, which names the types of a contract, and there is none`;
      return [{ code: 'invalid-option', message, place, help }];
    }
    this.#known ??= namesIn(this.#schema);
    const { names, typed } = this.#known;
    return onlyIn
      .filter((name) => !names.has(name))
      .map((name) => {
        const meant = typed.get(name) ?? closest(name, names);
        const help = meant ? `did you mean ${meant}?` : 'name a type, or an element whose type has no name';
        return { code: 'unknown-type', message: `the contract has no type ${name}`, place, help };
      });
  }
}

/** `typed` has the name of the type of each element whose type has one. */
function namesIn({ types, elements }: Schema): { names: Set<string>; typed: Map<string, string> } {
  const names = new Set([...types.values()].flatMap(({ name }) => name?.localName ?? []));
  const typed = new Map<string, string>();
  const seen = new Set<SchemaType>(types.values());
  const note = (localName: string, type: SchemaType): void => {
    if (type.name) typed.set(localName, type.name.localName);
    else names.add(localName);
    seen.add(type);
  };
  for (const { name, type } of elements.values()) note(name.localName, type);
  for (const outer of seen) for (const { localName, type } of declarationsIn(outer)) note(localName, type);
  return { names, typed };
}
