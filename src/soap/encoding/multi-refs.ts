import { type Frame, SKIP } from '../../codec/read/frame.js';
import type { Reader } from '../../codec/read/reader.js';
import type { BufferedElement } from '../../xml/buffered-element.js';
import type { XmlLimits } from '../../xml/limits.js';
import { ENCODING_12 } from '../../xml/names.js';
import { parseXml, type StartTag } from '../../xml/parser.js';
import { attributeOf, type BufferBudget, BufferingFrame } from '../envelope/buffering.js';

export function idOf(tag: StartTag): string | undefined {
  return attributeOf(tag, '', 'id') ?? attributeOf(tag, ENCODING_12, 'id');
}

/** The id that an element refers to. An `href` to anything outside the envelope is never followed. */
export function referenceOf(tag: StartTag): string | undefined {
  const href = attributeOf(tag, '', 'href');
  return href?.startsWith('#') ? href.slice(1) : attributeOf(tag, ENCODING_12, 'ref')?.replace(/^#/, '');
}

/** The elements of an envelope that have an id. It is parsed for them only once a reference is met. */
export class MultiRefTargets {
  readonly #reader: Reader;
  readonly #envelope: string;
  readonly #budget: BufferBudget;
  #targets: Map<string, BufferedElement[]> | undefined;

  constructor(reader: Reader, envelope: string, budget: BufferBudget) {
    this.#budget = budget;
    this.#reader = reader;
    this.#envelope = envelope;
  }

  target(id: string): BufferedElement {
    this.#targets ??= collectTargets(this.#envelope, this.#budget, this.#reader.options);
    const [target, rival] = this.#targets.get(id) ?? [];
    if (target && !rival) return target;
    throw this.#reader.error(
      rival ? 'duplicate-id' : 'dangling-reference',
      `the reference #${id} points to ${rival ? 'more than one element' : 'nothing'}`,
    );
  }
}

function collectTargets(envelope: string, budget: BufferBudget, limits: XmlLimits): Map<string, BufferedElement[]> {
  const targets = new Map<string, BufferedElement[]>();
  const frames: Frame[] = [];
  const open = (tag: StartTag): void => {
    const id = idOf(tag);
    let frame = frames.at(-1)?.open(tag) ?? SKIP;
    if (id !== undefined) {
      const target = frame instanceof BufferingFrame ? frame : new BufferingFrame(tag, budget);
      targets.set(id, [target, ...(targets.get(id)?.slice(0, 1) ?? [])]);
      frame = target;
    }
    frames.push(frame);
  };
  parseXml(
    envelope,
    { open, text: (text) => frames.at(-1)?.text(text), close: () => frames.pop() },
    { refuseDoctype: true, limits },
  );
  return targets;
}
