import { collectionOf } from '../../../classes/model.js';
import type { Bounds } from '../../draft.js';
import type { CheckContext } from '../context.js';
import { absenceOf } from '../field.js';
import type { FieldRequirement } from '../field-requirements.js';
import type { LinkedField } from '../object.js';
import { nonNullable } from '../ts-types.js';
import { inTermsOf, neverNull, withoutNullish } from '../wording.js';
import type { Mismatch } from './index.js';

/** Holds a field to how often its XML occurs. */
export function* checkOccurrence(
  linked: LinkedField,
  requirement: FieldRequirement,
  context: CheckContext,
): Iterable<Mismatch> {
  const miscount = countMismatch(linked, requirement, context);
  if (miscount) yield miscount;
  for (const mismatch of presenceMismatches(linked, requirement, context)) {
    // A number that can be assumed, or is wrong in one direction only, leaves the question of presence open.
    if (!miscount || miscount.claim || (miscount.when && miscount.when !== mismatch.when)) yield mismatch;
  }
}

export function* checkGetter({ field, label }: LinkedField): Iterable<Mismatch> {
  if (field.gettable) return;
  yield {
    code: 'no-getter',
    when: 'sent',
    message: `${label} has no getter`,
    help: 'add one, so that it can be written',
  };
}

function countMismatch(
  { field, label, uses, isRead }: LinkedField,
  { min, max }: Bounds,
  { unwrapped }: CheckContext,
): Mismatch | undefined {
  const [{ many, label: xml, member }] = uses;
  const { text } = nonNullable(field.type);
  if (many && max === 1) {
    const help = unwrapped ? 'bind the element directly' : `make its type ${collectionOf(field.type)?.item.text}`;
    return {
      code: 'too-many',
      when: 'sent',
      message: `${label} holds many values, and ${xml} may occur only once`,
      claim: `${label} has at most one item when it is sent`,
      help,
    };
  }
  if (many || max === 1 || (member.kind === 'element' && member.lastCounts)) return undefined;
  if (!isRead && min <= 1) return undefined;
  const often = min > 1 ? `must occur at least ${min} times` : 'may repeat';
  return {
    code: 'too-few',
    when: min > 1 ? undefined : 'received',
    message: `${label} holds one value, and ${xml} ${often}`,
    claim: min > 1 ? undefined : `there is at most one ${xml.replace(/^the /, '')} for ${label}`,
    help: `make its type ${text.includes('|') ? `(${text})` : text}[]`,
  };
}

function* presenceMismatches(
  linked: LinkedField,
  requirement: FieldRequirement,
  { mapping, inferred }: CheckContext,
): Iterable<Mismatch> {
  const { field, label, uses, isRead } = linked;
  const { toSend, received } = requirement;
  const absent = absenceOf(linked, requirement, mapping);
  const [{ many, label: xml, member, supplied, fixed, required, branches, nillable }] = uses;
  const isNull =
    many || (branches?.size && !uses.some((use) => use.nillable)) ? field.type.nullable : absent === 'null';
  if (toSend && field.type.optional && (many || !fixed)) {
    const isBranch = branches !== undefined && branches.size > 0;
    const message = `${label} may be undefined, and ${xml} is ${isBranch ? 'the only bound branch of a required choice' : 'required'}`;
    yield {
      code: 'optional-field',
      when: 'sent',
      message,
      claim: `${label} is always set when it is sent`,
      help: isBranch ? 'bind the other branches too' : withoutNullish(field.type, 'undefined'),
    };
  } else if (toSend && isNull) {
    const message = `${label} may be null, and ${xml} may be neither nil nor absent`;
    yield {
      code: 'nullable-field',
      when: 'sent',
      message,
      claim: neverNull(label),
      help: withoutNullish(field.type, 'null'),
    };
  }
  if (many) return;
  const isAssumed = absent === 'error' && (member.required === true || field.isAlwaysSent === true);
  if (isAssumed) return;
  if (!received && absent === 'error' && !supplied && isRead) {
    const lacksNull = nillable && !field.type.nullable && !field.accept.includes('nil-not-held');
    const keep = inTermsOf(mapping, '`required: false`', 'usage="optional"');
    // An optional field alone could not be written where the choice is required.
    const others = toSend && branches?.size ? ', and bind the other branches too if the class is sent' : '';
    const retype = `declare it as \`${field.name}?: ${field.type.text}${lacksNull ? ' | null' : ''}\`${others}`;
    const help = field.hasInitializer ? `state ${keep} to keep its initial value, or ${retype}` : retype;
    yield {
      code: 'required-field',
      when: 'received',
      message: `${label} must have a value, and ${xml} may be absent`,
      claim: branches?.size ? `${xml} is always the branch that is sent` : `${xml} is always sent`,
      help,
    };
  } else if (!inferred && member.required === !required && !branches?.size && !(toSend && field.type.optional)) {
    const message = `${label} is stated to be ${member.required ? 'required' : 'optional'}, and ${xml} is ${required ? 'required' : 'optional'}`;
    const help = `remove ${inTermsOf(mapping, '`required`', 'usage')}, which the contract supplies`;
    const accepted = { claim: 'you mean to differ', isUnlikely: true, isUnenforced: true };
    yield { severity: 'warning', code: 'stated-occurrence', message, help, ...accepted };
  }
}
