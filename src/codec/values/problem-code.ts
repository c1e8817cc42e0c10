import type { IssueCode } from '../issue-codes.js';
import { memoize } from '../memoize.js';
import type { Datatype, NameResolver } from './datatype.js';
import { FACET_SCOPE } from './scopes.js';

/** The kind of problem that a text has, which is known to be no valid value of its type as it stands. */
export function problemCode(type: Datatype, text: string, scope: NameResolver): IssueCode {
  const normal = type.normalize(text);
  if (type.malformed(normal, scope) !== undefined) return malformedCode(type, normal, scope);
  if (type.validate(normal, scope) === undefined) return 'unwritable-value';
  const isListed = memberKeys(type)?.has(type.key(normal, scope)) ?? true;
  return isListed ? 'facet-violation' : 'unknown-enum-value';
}

const memberKeys = memoize((type: Datatype) => {
  const { enumeration } = type.facets;
  return enumeration && new Set(enumeration.map((member) => type.key(member, FACET_SCOPE)));
});

/** The slips that servers often make have codes of their own. Each is known by the change that mends it. */
const CORRECTIONS: readonly (readonly [IssueCode, string, (text: string) => string])[] = [
  ['boolean-case', 'boolean', (text) => text.toLowerCase()],
  ['space-in-date-time', 'dateTime', (text) => text.replace(' ', 'T')],
  ['date-for-date-time', 'dateTime', (text) => text.replace(/\d-\d\d-\d\d/, '$&T00:00:00')],
];

/** The slip in a malformed text, and the text that was meant. */
export function correctSlip(type: Datatype, text: string, scope: NameResolver): [IssueCode, string] | undefined {
  for (const [code, primitive, mend] of CORRECTIONS) {
    if (type.primitive === primitive && type.malformed(mend(text), scope) === undefined) return [code, mend(text)];
  }
  return undefined;
}

function malformedCode(type: Datatype, text: string, scope: NameResolver): IssueCode {
  return text === '' ? 'empty-value' : (correctSlip(type, text, scope)?.[0] ?? 'malformed-value');
}
