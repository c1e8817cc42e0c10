import type { IssueCode } from '../issue-codes.js';
import type { Datatype, NameResolver } from './datatype.js';

/** The kind of problem that a text has, which is known to be no valid value of its type as it stands. */
export function problemCode(type: Datatype, text: string, scope: NameResolver): IssueCode {
  const normal = type.normalize(text);
  if (type.malformed(normal, scope) !== undefined) return malformedCode(type, normal, scope);
  if (type.validate(normal, scope) === undefined) return 'unwritable-value';
  const key = type.key(normal, scope);
  const isListed = type.facets.enumeration?.some((member) => type.key(member, scope) === key) ?? true;
  return isListed ? 'facet-violation' : 'unknown-enum-value';
}

/** The slips that servers often make have codes of their own. Each is known by the change that would mend it. */
function malformedCode(type: Datatype, text: string, scope: NameResolver): IssueCode {
  const spellsValue = (mended: string): boolean => type.malformed(mended, scope) === undefined;
  if (text === '') return 'empty-value';
  if (type.primitive === 'boolean' && spellsValue(text.toLowerCase())) return 'boolean-case';
  if (type.primitive !== 'dateTime') return 'malformed-value';
  if (spellsValue(text.replace(' ', 'T'))) return 'space-in-date-time';
  return spellsValue(text.replace(/\d-\d\d-\d\d/, '$&T00:00:00')) ? 'date-for-date-time' : 'malformed-value';
}
