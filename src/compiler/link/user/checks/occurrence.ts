import { collectionOf } from '../../../classes/model.js';
import type { Bounds } from '../../draft.js';
import type { CheckContext } from '../context.js';
import type { Demand } from '../demand.js';
import { absenceOf } from '../field.js';
import type { LinkedField } from '../object.js';
import { definite } from '../ts-types.js';
import { accepting, inTermsOf } from '../wording.js';
import type { Mismatch } from './index.js';

/** Holds a field to how often its XML occurs. */
export function* checkOccurrence(linked: LinkedField, demand: Demand, context: CheckContext): Iterable<Mismatch> {
  const miscount = countMismatch(linked, demand, context);
  if (miscount) yield miscount;
  for (const mismatch of presenceMismatches(linked, demand, context)) {
    // A field that is wrong in number in one direction may still be wrong in presence in the other.
    if (!miscount || (miscount.when && miscount.when !== mismatch.when)) yield mismatch;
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
  { field, label, uses }: LinkedField,
  { min, max }: Bounds,
  { unwrapped }: CheckContext,
): Mismatch | undefined {
  const [{ many, label: xml, member }] = uses;
  const { text } = definite(field.type);
  if (many && max === 1) {
    const help = unwrapped ? 'bind the element directly' : `make its type ${collectionOf(field.type)?.item.text}`;
    return {
      code: 'too-many',
      when: 'sent',
      message: `${label} holds many values, and ${xml} may occur only once`,
      help,
    };
  }
  if (many || max === 1 || (member.kind === 'element' && member.lastCounts)) return undefined;
  const often = min > 1 ? `must occur at least ${min} times` : 'may repeat';
  return {
    code: 'too-few',
    when: min > 1 ? undefined : 'received',
    message: `${label} holds one value, and ${xml} ${often}`,
    help: `make its type ${text.includes('|') ? `(${text})` : text}[]`,
  };
}

function* presenceMismatches(
  linked: LinkedField,
  demand: Demand,
  { mapping, inferred }: CheckContext,
): Iterable<Mismatch> {
  const { field, label, uses, isRead } = linked;
  const { toSend, received } = demand;
  const absent = absenceOf(linked, demand, mapping);
  const [{ many, label: xml, member, supplied, fixed, required, branches, nillable }] = uses;
  const isNull =
    many || (branches?.size && !uses.some((use) => use.nillable)) ? field.type.nullable : absent === 'null';
  if (toSend && field.type.optional && (many || !fixed)) {
    const message = `${label} may be undefined, and ${xml} is required`;
    yield {
      code: 'optional-field',
      when: 'sent',
      message,
      help: `make its type ${definite(field.type).text}, with no \`?\``,
    };
  } else if (toSend && isNull) {
    const message = `${label} may be null, and ${xml} may be neither nil nor absent`;
    yield { code: 'nullable-field', when: 'sent', message, help: 'take null out of its type' };
  }
  if (many) return;
  if (!received && absent === 'error' && !supplied && isRead) {
    const lacksNull = nillable && !field.type.nullable && !field.accept.includes('nil-not-held');
    const keep = inTermsOf(mapping, '`required: false`', 'usage="optional"');
    const help = `declare it as \`${field.name}?: ${field.type.text}${lacksNull ? ' | null' : ''}\`${field.hasInitializer ? `, or state ${keep} to keep its initial value` : ''}`;
    yield {
      code: 'required-field',
      when: 'received',
      message: `${label} must have a value, and ${xml} may be absent`,
      help,
    };
  } else if (!inferred && member.required === !required && !branches?.size && !(toSend && field.type.optional)) {
    const message = `${label} is stated to be ${member.required ? 'required' : 'optional'}, and ${xml} is ${required ? 'required' : 'optional'}`;
    const help = `remove ${inTermsOf(mapping, '`required`', 'usage')}, which the contract supplies, or ${accepting(mapping, 'stated-occurrence')}`;
    yield { severity: 'warning', code: 'stated-occurrence', message, help };
  }
}
