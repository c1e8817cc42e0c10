// Where a contract allows more than a class does, or less, the user may state what they mean in place of changing the
// class. The plan is the same either way, and refuses what does not fit, so stating it only removes the finding.

import type { Place } from '../../contract/source.js';
import type { Fix, FixTarget } from '../diagnostics/diagnostic.js';
import type { BoundField, Mapping } from '../mappings/model.js';
import type { Finding } from './findings.js';
import { acceptOption } from './user/wording.js';

export interface Assumption {
  /** A clause, such as "<Note> occurs at most once". */
  readonly claim: string;
  readonly mapping: Mapping;
  /** Undefined where only the class can state it. */
  readonly field?: BoundField | undefined;
  /** Read once the field has its places. */
  readonly binds?: () => FixTarget['binds'];
  /** A slip is likelier, so the finding's own help comes first, and nothing is stated unasked. */
  readonly isUnlikely?: boolean | undefined;
}

export function isAssumed({ code, assumption }: Finding, byProject: readonly string[]): boolean {
  if (!assumption) return false;
  return [assumption.field?.accept, assumption.mapping.accept, byProject].some((codes) => codes?.includes(code));
}

/** Puts the option that keeps the user's type before the finding's own help. */
export function adviceFor({ code, help, assumption }: Finding): { help: string | undefined; fix?: Fix } {
  if (!assumption) return { help };
  const { claim, mapping, binds, isUnlikely } = assumption;
  const field = hasOwnOptions(assumption) ? assumption.field : undefined;
  const origin = isTypeScript((field ?? mapping).place) ? 'decorators' : 'binding-file';
  const isRequired = code === 'required-field' && origin === 'decorators' && field;
  const option = isRequired ? '`required: true`' : acceptOption(origin, code);
  const advice = `${claim}, state that${field ? '' : ' on the class'} with ${option}, and it is enforced`;
  if (isUnlikely) return { help: `${help}${help?.endsWith('?') ? ' If' : '; or, if'} ${advice}` };
  const fix = {
    assumption: claim,
    owner: { name: mapping.owner.name, place: mapping.place, accept: mapping.accept },
    field: field && { name: field.name, place: field.decorator ?? field.place, accept: field.accept, binds: binds?.() },
  };
  return { help: `if ${advice}; otherwise ${help}`, fix };
}

/** A field that a binding file binds without naming it has no element there, and should not need a decorator. */
function hasOwnOptions({ field, mapping }: Assumption): boolean {
  return (
    field !== undefined && (field.decorator !== undefined || isTypeScript(field.place) === isTypeScript(mapping.place))
  );
}

export function isTypeScript({ source }: Place): boolean {
  return /\.[cm]?[jt]sx?$/.test(source.path);
}
