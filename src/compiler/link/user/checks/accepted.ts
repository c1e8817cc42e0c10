import { closest } from '../../../../contract/suggest.js';
import { CompilerError } from '../../../diagnostics/cannot-run.js';
import type { DiagnosticCode } from '../../../diagnostics/codes.js';
import type { Mapping } from '../../../mappings/model.js';
import type { Settings } from '../../../settings.js';
import type { Report } from '../../findings.js';
import type { CheckContext } from '../context.js';
import type { FieldRequirement } from '../field-requirements.js';
import type { LinkedField } from '../object.js';
import type { Mismatch } from './index.js';

export const ACCEPTABLE: readonly DiagnosticCode[] = [
  'abstract-type',
  'assumed-conversion',
  'choice-conflict',
  'dropped-subclass',
  'enum-mismatch',
  'lossy-number',
  'lossy-date',
  'lossy-collection',
  'nil-not-held',
  'nil-with-attributes',
  'no-setter',
  'nullable-field',
  'open-choice',
  'optional-field',
  'order-lost',
  'required-field',
  'stated-occurrence',
  'too-few',
  'too-many',
  'type-mismatch',
  'unbound-branch',
  'unbound-subtype',
  'unchecked-type',
];

/** The codes that `accept` may list: the compiler's, and the one run-time warning that it cannot foresee. */
const KNOWN: readonly string[] = [...ACCEPTABLE, 'changed-value'];

function unacceptable(codes: readonly string[]): Mismatch[] {
  return codes
    .filter((code) => !KNOWN.includes(code))
    .map((code) => {
      const meant = closest(code, KNOWN);
      const help = meant ? `did you mean ${meant}?` : `a field can accept ${KNOWN.join(', ')}`;
      return { code: 'invalid-option', message: `"${code}" is not a code that can be accepted`, help };
    });
}

export function checkAccepted(
  { field }: LinkedField,
  _: FieldRequirement,
  { mapping }: CheckContext,
): Iterable<Mismatch> {
  return unacceptable(field.accept.filter((code) => !mapping.accept.includes(code)));
}

export function checkAcceptedByClass({ accept, place }: Mapping, report: Report): void {
  for (const mismatch of unacceptable(accept)) report({ ...mismatch, place });
}

export function acceptedByProject({ accept = [] }: Settings): readonly string[] {
  const [wrong] = unacceptable(accept);
  if (wrong) throw new CompilerError(wrong.message, { help: wrong.help });
  return accept;
}
