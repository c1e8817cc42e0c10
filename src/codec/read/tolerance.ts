import { SLIPS, type Slip } from '../../plan/slips.js';
import { type IssueSubject, usageError } from '../errors.js';
import type { IssueCode } from '../issue-codes.js';

/** A violation to accept: its code alone for everywhere, or with a field for that field and all inside it. */
export type Tolerance = Slip | FieldTolerance;

/** A violation to accept in one field and all that is inside it. */
export interface FieldTolerance {
  readonly code: Slip;
  /** The field, such as `Order.total`. Without a class name, it means that field of every class. */
  readonly field: string;
}

/** How a reader could go on after an issue. */
export interface Recovery {
  /** What tolerating the code leads to, such as `the field holds true`. */
  readonly outcome: string;
  /** What the user could change instead. */
  readonly alternative?: string | undefined;
  /** A value is lost by it, so there is a warning even where the code is tolerated. */
  readonly drops?: boolean | undefined;
}

export const LEFT_UNDEFINED = 'the field is undefined';

export const READ_AS_MEANT = 'it is read all the same';
export const MAY_BE_MISSING: Recovery = { alternative: 'make the field optional', outcome: LEFT_UNDEFINED };

export function isSlip(code: unknown): code is Slip {
  return SLIPS.includes(code as Slip);
}

export function checkTolerances(given: unknown): void {
  if (!Array.isArray(given)) throw usageError("tolerate must be a list of codes, such as ['boolean-case']");
  for (const one of given) {
    const code: unknown = one?.code ?? one;
    if (!isSlip(code)) throw usageError(`'${code}' is not a code that tolerate accepts`);
    if (code !== one && typeof one.field !== 'string')
      throw usageError(`tolerate needs a field beside the code '${code}', such as 'Order.total'`);
  }
}

/** @param subjects The fields that the place is in. */
export function isTolerated(
  code: IssueCode,
  tolerances: readonly Tolerance[],
  subjects: readonly (IssueSubject | undefined)[],
): boolean {
  const isNamed = (field: string): boolean =>
    subjects.some((one) => one?.fieldName === field || `${one?.className}.${one?.fieldName}` === field);
  return (
    tolerances.some((one) => (typeof one === 'string' ? one === code : one.code === code && isNamed(one.field))) ||
    subjects.some((one) => one?.tolerates?.includes(code as Slip))
  );
}

/** The end of a message, which says how to get past it. */
export function advice(code: IssueCode, { outcome, alternative }: Partial<Recovery> = {}): string {
  const tolerate = `pass tolerate: ['${code}']${outcome ? `, so that ${outcome}` : ''}`;
  const ways = [alternative, isSlip(code) && tolerate].filter(Boolean);
  return ways.length > 0 ? `; to accept that, ${ways.join(', or ')}` : '';
}

/** Stands for a value that the field cannot hold, and whose slip is tolerated. */
export const REFUSED: unique symbol = Symbol('refused');
