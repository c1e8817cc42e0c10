import { closest } from '../../../../contract/suggest.js';
import type { DiagnosticCode } from '../../../diagnostics/codes.js';
import type { LinkedField } from '../object.js';
import type { Mismatch } from './index.js';

export const ACCEPTABLE: readonly DiagnosticCode[] = [
  'assumed-conversion',
  'dropped-subclass',
  'lossy-number',
  'lossy-date',
  'lossy-collection',
  'nil-not-held',
  'nil-with-attributes',
  'no-setter',
  'open-choice',
  'order-lost',
  'stated-occurrence',
  'unbound-subtype',
  'unchecked-type',
];

export function* checkAccepted({ field }: LinkedField): Iterable<Mismatch> {
  for (const code of field.accept.filter((one) => !ACCEPTABLE.some((known) => known === one))) {
    const meant = closest(code, ACCEPTABLE);
    const help = meant ? `did you mean ${meant}?` : `a field can accept ${ACCEPTABLE.join(', ')}`;
    yield { code: 'invalid-option', message: `"${code}" is not a code that can be accepted`, help };
  }
}
