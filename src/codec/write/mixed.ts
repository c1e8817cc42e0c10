import { listOf } from '../errors.js';
import type { Body } from '../model/complex-type.js';
import { keptOf } from '../model/kept-link.js';
import type { Group, Leaf, Particle } from '../model/particles.js';
import type { Field } from '../model/shape.js';
import { describeValue } from '../values/describe.js';
import { checkElement } from './choice.js';
import { writeItem } from './content.js';
import { PendingValues } from './pending-values.js';
import { preferred, rankNext } from './ranking.js';
import { asContent } from './value.js';
import type { Writer } from './writer.js';

/** Writes texts and elements in the order of their list. The audit holds that order to the schema, where one is set. */
export function writeMixed(writer: Writer, { items, content }: Body, pending: PendingValues): string {
  if (!items) return '';
  if (!takesAnyOrder(content)) writer.needsAudit = true;
  let xml = '';
  for (const item of (pending.values[items.field.index] ?? []) as unknown[]) {
    if (typeof item === 'string') {
      try {
        xml += asContent(item);
      } catch (error) {
        writer.failWith(error, items.field);
      }
      continue;
    }
    const inner =
      typeof item === 'object' && item !== null ? new PendingValues(writer, items.shape, item, pending) : undefined;
    const held = (items.shape.wide && inner ? inner.fields : items.shape.own).filter(
      (field) => field.leaves.length > 0 && inner?.has(field),
    );
    const [field] = held;
    if (inner && field && held.length === 1)
      xml += keptOf(item)?.writeOccurrence(writer, undefined, inner, item) ?? writeOnly(writer, field, inner);
    else {
      const names = listOf(
        items.shape.own.map(({ name }) => name),
        'or',
      );
      writer.fail(
        'wrong-type',
        `expected a string${names && ` or an object with just one of ${names}`}, and got ${describeValue(item)}`,
        items.field,
      );
    }
  }
  return xml;
}

/** As in XHTML, any of the elements may come any number of times, so there is no order to check. */
function takesAnyOrder({ children }: Group): boolean {
  const [only] = children;
  if (!only || children.length > 1) return !only;
  const repeats = only.kind === 'choice' && only.needed === 0 && only.max === Infinity;
  return repeats && only.children.every(isSingleElement);
}

function isSingleElement(particle: Particle): boolean {
  return particle.kind === 'element' && particle.field !== undefined && particle.min < 2 && particle.max > 0;
}

function writeOnly(writer: Writer, field: Field, item: PendingValues): string {
  const ranked = field.isShared ? preferred(rankNext(item, field))[0]?.leaf : undefined;
  if (ranked) checkElement(writer, ranked, field, item);
  return writeItem(writer, ranked ?? (field.leaves[0] as Leaf), item, item.peek(field), 0);
}
