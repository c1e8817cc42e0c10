import type { Frame } from '../../codec/read/frame.js';
import type { Reader } from '../../codec/read/reader.js';
import { type BufferedElement, play } from '../../xml/buffered-element.js';
import { NodeBuilder, type XmlNode } from '../../xml/node.js';
import type { StartTag } from '../../xml/parser.js';

export const DEFAULT_BUFFERED_ELEMENTS = 500_000;

export function tooManyElements(limit: number): string {
  return `the message needs more than ${limit} elements buffered; raise maxBufferedElements to accept it`;
}

/** Bounds what one message may make us hold before it is read. */
export class BufferBudget {
  readonly #reader: Reader;
  readonly #limit: number;
  #spent = 0;

  constructor(reader: Reader, limit = DEFAULT_BUFFERED_ELEMENTS) {
    this.#reader = reader;
    this.#limit = limit;
  }

  spend(elements: number): void {
    this.#spent += elements;
    if (this.#spent > this.#limit) throw this.#reader.error('limit-exceeded', tooManyElements(this.#limit));
  }
}

/** Buffers an element whose meaning depends on what follows it. */
export class BufferingFrame implements Frame, BufferedElement {
  readonly tag: StartTag;
  readonly children: (BufferedElement | string)[] = [];
  readonly #budget: BufferBudget;
  readonly #done: ((frame: BufferingFrame) => void) | undefined;
  #target: Frame | undefined;

  constructor(tag: StartTag, budget: BufferBudget, done?: (frame: BufferingFrame) => void) {
    budget.spend(1);
    this.#budget = budget;
    this.tag = tag;
    this.#done = done;
  }

  open(tag: StartTag): Frame {
    if (this.#target) return this.#target.open(tag);
    const child = new BufferingFrame(tag, this.#budget);
    this.children.push(child);
    return child;
  }

  text(text: string): void {
    if (this.#target) this.#target.text(text);
    else this.children.push(text);
  }

  close(): void {
    this.#done?.(this);
  }

  /** Sends content to a frame as if it stood inside this element. The reader must be at its end tag. */
  play(reader: Reader, content: BufferedElement['children'], target: Frame): void {
    this.#target = target;
    play(content, reader);
  }
}

export function toNode(element: BufferedElement): XmlNode {
  const tree = new NodeBuilder();
  play([element], tree);
  return tree.root;
}

export function elementsOf(element: BufferedElement | undefined): BufferedElement[] {
  return element?.children.filter((child) => typeof child !== 'string') ?? [];
}

/** A start tag or a node. */
export type HasAttributes = Pick<StartTag, 'attributes'>;

export function attributeOf(tag: HasAttributes, namespace: string, localName: string): string | undefined {
  return tag.attributes.find((found) => found.localName === localName && found.namespace === namespace)?.value.trim();
}
