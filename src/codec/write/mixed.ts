import { listOf } from '../errors.js';
import type { Body } from '../model/complex-type.js';
import { describeValue } from '../values/describe.js';
import { writeItem } from './content.js';
import { fitOf } from './fit.js';
import { PendingValues } from './pending-values.js';
import { asContent } from './value.js';
import type { Writer } from './writer.js';

/** Writes texts and elements in the order of their list. The audit holds that order to the schema. */
export function writeMixed(writer: Writer, { items, content }: Body, pending: PendingValues): string {
  if (!items) return '';
  writer.needsAudit = true;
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
    const held = items.shape.own.filter((field) => inner?.has(field));
    const leaves = held.length === 1 ? content.leaves.filter(({ field }) => field === held[0]) : [];
    // Wildcards for different namespaces share a field.
    const leaf =
      leaves.find((one) => one.kind === 'any' && one.field && fitOf(one, inner?.peek(one.field))) ?? leaves[0];
    if (inner && leaf?.field) xml += writeItem(writer, leaf, inner, inner.peek(leaf.field), 0);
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
