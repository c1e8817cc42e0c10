import { type ClassInfo, inherits } from '../../classes/model.js';
import type { Mapping } from '../../mappings/model.js';
import type { Finding } from '../findings.js';
import { inTermsOf } from './wording.js';

/** What to say about a class that has bound members and no place in the contract, so that nothing has checked it. */
export function unusedFinding(mapping: Mapping, linked: ReadonlyMap<ClassInfo, Mapping>): Finding | undefined {
  const { owner, members } = mapping;
  if (members.length === 0 || linked.has(owner)) return undefined;
  // Every entity inherits the bound id of a common base, and few are meant for the XML.
  if (mapping.base && members.every((member) => mapping.base?.members.includes(member))) return undefined;
  const others = [...linked.values()];
  if (others.some((other) => inherits(other.owner, owner))) return undefined;
  const base = others.find((other) => inherits(owner, other.owner));
  const element = inTermsOf(mapping, '@XmlElement', 'name');
  const type = inTermsOf(mapping, '@XmlType', 'type-name');
  if (!base) {
    const message = `nothing in the contract is bound to ${owner.name}, so its members are not checked`;
    const help = `name its element with ${element} or its type with ${type}, or hold it in a bound field`;
    return { severity: 'note', code: 'unused-class', message, place: owner.place, help };
  }
  if (members.length === base.members.length) return undefined;
  return {
    severity: 'warning',
    code: 'dropped-subclass',
    message: `${owner.name} is written as its base ${base.owner.name}, without the members that it adds`,
    place: owner.place,
    help: `bind it to a derived type with ${type}, or to an element of its own with ${element}`,
  };
}
