import type { TestPlan } from '../../plan/plan.js';
import { selectorText } from '../../plan/rules/selectors.js';
import { type BufferedElement, play } from '../../xml/buffered-element.js';
import type { Markup, StartTag } from '../../xml/parser.js';
import type { NamespaceScope } from '../../xml/scope.js';
import { type ElementParticle, fieldsOf } from '../model/particles.js';
import type { Sink } from './element.js';
import type { Frame } from './frame.js';
import type { Reader } from './reader.js';

type Children = (BufferedElement<Markup> | Markup | string)[];

/** For each open element, how many of its children have passed each set of tests. */
const passed = new WeakMap<Sink, Map<string, number>>();

/** For each open element, the selection that took its latest child. */
const lastPicked = new WeakMap<Sink, ElementParticle>();

/**
 * Reads an element among whose occurrences paths pick, by position or by test. What a test looks at may come last, so
 * the element is buffered, and then read once for each selection that picks it.
 */
export function openSelected(
  reader: Reader,
  element: ElementParticle,
  tag: StartTag,
  parent: Sink,
  enter: (particle: ElementParticle) => Frame,
): Frame {
  const { identity, isRereading: isRepeating } = reader;
  const children: Children = [];
  const buffered = { tag, children };
  // Keys and IDs must be seen once, and with their types.
  reader.identity = undefined;
  return bufferInto(children, () => {
    const picks = picksOf(reader, element, buffered, parent);
    if (picks.length === 0 && element.selections?.warns && parent.builder) {
      reader.reportLoss('dropped-content', `no field holds this ${element.label}, since no position or test picks it`);
    }
    const [first = element, ...others] = picks;
    if (picks.length === 1) checkOrder(reader, element, first, parent);
    const read = (particle: ElementParticle): void => reader.reread(enter(particle), () => play(children, reader));
    reader.identity = identity;
    read(first);
    const constraints = reader.identity;
    reader.isRereading = true;
    for (const other of others) {
      reader.identity = undefined;
      read(other);
    }
    reader.isRereading = isRepeating;
    reader.identity = constraints;
  });
}

/** Writing goes by the order of the fields, which loses how the items of an array stood among other selections. */
function checkOrder(reader: Reader, { selections }: ElementParticle, pick: ElementParticle, parent: Sink): void {
  const before = lastPicked.get(parent);
  lastPicked.set(parent, pick);
  if (!before || !selections || !parent.builder || parent.builder.isOnlyRead) return;
  const fields = [pick, before].flatMap(fieldsOf);
  const array = fields.find(({ repeats }) => repeats);
  if (!array || fields.some(({ plan }) => plan.anyOrder)) return;
  const isEarlier = selections.children.indexOf(pick) < selections.children.indexOf(before);
  if (!isEarlier || (pick.field && pick.field === before.field)) return;
  const reason = `${pick.label} comes after ${before.label}, and would be written before it; hold both in one array, or accept order-lost`;
  reader.reportLoss('order-lost', reason, array);
}

function bufferInto(children: Children, close: () => void = () => {}): Frame {
  return {
    open: (tag) => {
      const child = { tag, children: [] };
      children.push(child);
      return bufferInto(child.children);
    },
    text: (text) => void children.push(text),
    markup: (markup) => void children.push({ markup }),
    close,
  };
}

function picksOf(
  reader: Reader,
  element: ElementParticle,
  buffered: BufferedElement<Markup>,
  parent: Sink,
): ElementParticle[] {
  const counts = passed.get(parent) ?? new Map<string, number>();
  passed.set(parent, counts);
  const counted = new Set<string>();
  const passing = ((element.selections?.children ?? []) as ElementParticle[]).filter(({ plan: { where = [] } }) =>
    where.every((test) => passes(reader, buffered, test, test.path.split('/'))),
  );
  const picks = passing.filter((selection) => {
    const { plan, inline, max, label } = selection;
    const { where = [], position } = plan;
    const key = element.plan.element + selectorText({ tests: where });
    if (!counted.has(key)) counts.set(key, (counts.get(key) ?? 0) + 1);
    counted.add(key);
    const count = counts.get(key) ?? 0;
    if (position === undefined && count > max && inline?.body.fields.some(({ repeats }) => repeats)) {
      const reason = `one object has values from more than one ${label}, and writing it would merge them`;
      reader.reportLoss('order-lost', reason, fieldsOf(selection)[0]);
    }
    return position === undefined || position === count;
  });
  reader.recorder?.select(buffered.tag, picks, passing);
  return picks;
}

function passes(
  reader: Reader,
  { tag, children }: BufferedElement<Markup>,
  test: TestPlan,
  steps: readonly string[],
): boolean {
  const [step, ...rest] = steps;
  if (step === undefined) {
    const text = children.filter((child) => typeof child === 'string').join('');
    return hasValue(reader, text || (test.default ?? ''), tag.scope, test);
  }
  if (step.startsWith('@')) {
    const text = tag.attributes.find(({ localName }) => localName === step.slice(1))?.value ?? test.default;
    return text !== undefined && hasValue(reader, text, tag.scope, test);
  }
  return children.some(
    (child) =>
      typeof child !== 'string' && 'tag' in child && child.tag.localName === step && passes(reader, child, test, rest),
  );
}

function hasValue({ model, maxDigits }: Reader, text: string, scope: NamespaceScope, test: TestPlan): boolean {
  if (text === test.value) return true;
  if (!test.type || text.length > maxDigits) return false;
  const { datatype } = model.simpleContent(test.type, {});
  const isValid = datatype.validate(text, scope) === undefined;
  return isValid && datatype.key(text, scope) === datatype.key(test.value, model.names.scope);
}
