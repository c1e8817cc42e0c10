import { overlapAmong, type Selector, sameTests } from '../../plan/rules/selectors.js';
import { listOf } from '../errors.js';
import { type ElementParticle, fieldsOf } from '../model/particles.js';
import type { PendingValues } from './pending-values.js';
import type { Writer } from './writer.js';

/** Writes an element among whose occurrences paths pick, by writing each selection with `write`. */
export function writeSelected(
  writer: Writer,
  element: ElementParticle,
  pending: PendingValues,
  write: (selection: ElementParticle) => string,
): string {
  const selections = element.selections?.children as ElementParticle[];
  const written = new Set<ElementParticle>();
  let xml = '';
  // The items of one array may be for different selections, and keep their order.
  for (let due = selections; due.length > 0; ) {
    const before = pending.progress;
    for (const selection of due) {
      // What is left is for the next occurrence of the group around it.
      if (xml !== '' && element.max === 1 && element.repeatable) break;
      const occurrences = write(selection);
      if (occurrences !== '') written.add(selection);
      xml += occurrences;
    }
    const goesOn = pending.progress > before && element.max > 1;
    due = due.filter(({ field, max }) => goesOn && max > 1 && field?.queued && pending.has(field));
  }
  checkWritten(writer, element, [...written]);
  return xml;
}

function checkWritten(writer: Writer, element: ElementParticle, written: readonly ElementParticle[]): void {
  const { min, max, label, selections } = element;
  refuseOverlap(writer, written);
  for (const selection of written) {
    const { position = 1 } = selection.plan;
    const precedes = (other: ElementParticle): boolean =>
      other.plan.position === position - 1 && sameTests(selectorOf(other), selectorOf(selection));
    if (position === 1 || written.some(precedes)) continue;
    const reason = `${selection.label} has a value and the one before it has none, so it would be read as that one`;
    writer.fail('missing-value', reason, fieldsOf(selection)[0]);
  }
  if (written.length === 0 && min > 0 && !selections?.children.some((one) => one.min > 0)) {
    const fields = fieldsOf(element);
    const names = fields.map(({ name }) => name);
    writer.fail('missing-value', `${label} is required: set ${listOf(names, 'or')}`, fields[0]);
  }
  const most = written.reduce((sum, selection) => sum + (selection.field?.repeats === false ? 1 : selection.max), 0);
  if (written.length < min || most > max) writer.needsAudit = true;
}

export function refuseOverlap(writer: Writer, written: readonly ElementParticle[]): void {
  const overlap = overlapAmong(written, selectorOf);
  if (overlap) {
    const reason = `${overlap[0].label} and ${overlap[1].label} can be the same element, so their class can be read but not written`;
    writer.fail('usage', reason, fieldsOf(overlap[1])[0]);
  }
}

export function selectorOf({ plan }: ElementParticle): Selector {
  return { tests: plan.where ?? [], position: plan.position };
}
