import type { Field } from '../model/shape.js';
import { describeValue } from '../values/describe.js';
import { sameValue } from '../values/same-value.js';
import type { ObjectBuilder } from './builder.js';
import { isSameAt } from './changed-values.js';
import type { Reader } from './reader.js';
import { REFUSED } from './tolerance.js';

/** The places of a field that stands in several must agree. */
export function checkCopy(reader: Reader, [field, held]: [Field, unknown], [copy, again]: [Field, unknown]): void {
  if (isSameAt(field, held, again)) return;
  const has = (place: Field, value: unknown): string => `${place.labels.join(' or ')} has ${describeValue(value)}`;
  const reason = `the field is bound in several places, which disagree: ${has(field, held)}, and ${has(copy, again)}`;
  const way = { alternative: 'give each place a field of its own', outcome: 'the field holds the first', drops: true };
  reader.reject('conflicting-values', reason, way, field);
}

/** A getter with no setter cannot take what came for it, which matters unless it gives the same. */
export function checkGetter(
  reader: Reader,
  builder: ObjectBuilder,
  field: Field,
  ownerOf: () => unknown,
  waits: boolean,
): void {
  const { collection, refers } = field.plan;
  for (const inner of field.embedded?.own ?? []) checkGetter(reader, builder, inner, () => field.get(ownerOf()), waits);
  const given = builder.given(field);
  if (given === REFUSED || !builder.wasSent(field)) return;
  const agrees = (): boolean => {
    try {
      const held = field.get(ownerOf());
      const received = refers ? reader.references.resolve(field, given) : given;
      // With no compile step, it may not be known whether the getter gives one value or several.
      return sameValue(
        [received].flat(),
        [collection ? reader.model.feature('fromCollection')(collection, held) : held].flat(),
      );
    } catch {
      return false;
    }
  };
  const reason = `the value of ${field.labels.join(' or ')} is dropped, as there is only a getter and it gives another; add a setter, or a constructor parameter`;
  if (waits || refers) {
    const issue = reader.issue('getter-only', reason, field);
    reader.references.afterwards(() => agrees() || reader.onWarning(issue));
  } else if (!agrees()) reader.reportLoss('getter-only', reason, field);
}
