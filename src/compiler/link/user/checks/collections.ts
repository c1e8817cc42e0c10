import { isWhollyAssignable } from '../../../classes/assignable.js';
import { collectionOf } from '../../../classes/model.js';
import type { CheckContext } from '../context.js';
import { collectionKindOf } from '../field.js';
import type { FieldRequirement } from '../field-requirements.js';
import type { LinkedField } from '../object.js';
import { has, nullishText } from '../ts-types.js';
import type { Mismatch } from './index.js';

export function* checkItems({ field, label, uses }: LinkedField): Iterable<Mismatch> {
  const [{ many, member }] = uses;
  const item = many ? collectionOf(field.type)?.item : undefined;
  if (!item || (has(item, 'unknown') && member.kind === 'element' && member.holds)) return;
  // Where an item could be nil, its null is judged with the element.
  const nullable = item.nullable && (member.kind === 'group' || member.kind === 'any-element');
  const nullish = nullishText({ optional: item.optional, nullable });
  if (!nullish) return;
  const message = `the items of ${label} may be ${nullish}`;
  const claim = `no item of ${label} is ${nullish} when it is sent`;
  yield { code: 'type-mismatch', when: 'sent', message, claim, help: `take ${nullish} out of their type` };
}

export function* checkMapKeys(
  linked: LinkedField,
  _: FieldRequirement,
  { mapping, unwrapped }: CheckContext,
): Iterable<Mismatch> {
  if (unwrapped || !isKeyed(collectionKindOf(linked))) return;
  const { field, label } = linked;
  const { key, value } = field.collection ?? {};
  const collection = collectionOf(field.type);
  const items = collection?.item.alternatives ?? [];
  const help = 'name the property of each item that is its key, with `key`';
  if (key === undefined) {
    // Reading the decorators has already reported it.
    if (mapping.incomplete) return;
    yield {
      code: 'map-key',
      message: `${label} is a ${collectionKindOf(linked)}, and nothing says what its keys are`,
      help,
    };
    return;
  }
  if (value !== undefined) return;
  if (!items.every((item) => item.kind === 'object' && item.info.properties.has(key))) {
    yield { code: 'map-key', message: `the items of ${label} have no property ${key}`, help };
  }
  for (const item of items.filter((one) => one.kind === 'object')) {
    const own = item.info.properties.get(key);
    if (!own || !collection?.key || isWhollyAssignable(own.type, collection.key)) continue;
    const message = `the keys of ${label} are ${collection.key.text}, and ${item.info.name}.${key} is ${own.type.text}`;
    yield { code: 'map-key', when: 'received', message, help: 'give both the same type' };
  }
}

function isKeyed(kind: string | undefined): boolean {
  return kind === 'Map' || kind === 'Record';
}

/** Holds a tuple's length to how often its element occurs. The items of a list are counted when they come. */
export function* checkLength(
  linked: LinkedField,
  { min, max }: FieldRequirement,
  context: CheckContext,
): Iterable<Mismatch> {
  const { field, label, uses } = linked;
  const [{ many, label: xml }] = uses;
  const [least, most] = collectionOf(field.type)?.length ?? [];
  if (!many || least === undefined || most === undefined || context.inferred || max === 1) return;
  const message = `${label} has ${countOf(least, most)} items, and ${xml} occurs ${countOf(min, max)} times`;
  if (most < min || least > max) {
    yield { code: 'type-mismatch', message, help: `give the tuple ${countOf(min, max)} items, or make it an array` };
  } else if (Math.max(min, 1) < least || max > most) {
    const claim = `${xml} always occurs ${countOf(least, most)} times`;
    yield { severity: 'warning', code: 'lossy-collection', when: 'received', message, claim, help: 'make it an array' };
  }
}

function countOf(min: number, max: number): string {
  if (min === max) return String(min);
  return max === Infinity ? `${min} or more` : `${min} to ${max}`;
}

/** A contract allows a value twice, and a Set or a Map does not. */
export function* checkUniqueness(linked: LinkedField, _: FieldRequirement, context: CheckContext): Iterable<Mismatch> {
  if (context.unwrapped || context.inferred) return;
  const kind = collectionKindOf(linked);
  const holdsValues = collectionOf(linked.field.type)?.item.alternatives.some((one) => one.kind === 'primitive');
  if (!isKeyed(kind) && !(kind === 'Set' && holdsValues)) return;
  const unique = isKeyed(kind) ? 'key' : 'value';
  const message = `${linked.label} is a ${kind}, so XML that has one ${unique} twice is refused`;
  const claim = `no ${unique} of ${linked.label} comes twice`;
  yield { severity: 'warning', code: 'lossy-collection', when: 'received', message, claim, help: 'make it an array' };
}
