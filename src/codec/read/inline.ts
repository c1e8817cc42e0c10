import { sameName } from '../../xml/names.js';
import type { Body } from '../model/complex-type.js';
import type { ElementParticle, Leaf } from '../model/particles.js';
import { dataAttributes } from './attributes.js';
import type { ObjectBuilder } from './builder.js';
import type { ElementStart } from './element.js';
import type { Reader } from './reader.js';

/** One occurrence of an element that has no object, such as a step of a path. It binds to the enclosing object. */
export class InlineElement {
  readonly #opening: ElementStart;
  readonly #body: Body;
  readonly #builder: ObjectBuilder;
  /** Where it repeats: how many of its fields earlier occurrences have filled. */
  readonly #filledBefore: number;

  constructor(opening: ElementStart, body: Body, builder: ObjectBuilder) {
    this.#opening = opening;
    this.#body = body;
    this.#builder = builder;
    this.#filledBefore = this.#countFilled();
  }

  /** Whether a child leaves it as empty as it was. */
  ignores(child: Leaf): boolean {
    return child.kind === 'element' && isFixed(child);
  }

  /** @param isBare It lacks no content, and has none that a field shows. */
  close(isBare: boolean): void {
    const { particle, sink } = this.#opening;
    if (this.#filledBefore > 0 && this.#countFilled() > this.#filledBefore) this.#reportJoined();
    if (isBare && !this.#body.text?.field && this.#hasOnlyFixedAttributes()) sink?.acceptEmpty?.(particle, 'empty');
  }

  #countFilled(): number {
    const { max, selector } = this.#opening.particle;
    if (max < 2 && !selector) return 0;
    return this.#body.fields.filter((field) => !field.repeats && this.#builder.wasSent(field)).length;
  }

  /** Each field has the one value that it assumes, and yet they did not belong together. */
  #reportJoined(): void {
    const { label } = this.#opening.particle;
    const reason = `one object has values from more than one ${label}, and writing it would merge them; bind an array of objects to ${label}`;
    this.#opening.reader.reportLoss('order-lost', reason, this.#body.shape);
  }

  #hasOnlyFixedAttributes(): boolean {
    return dataAttributes(this.#opening.tag).every((given) =>
      this.#body.attributes.some((one) => isFixed(one) && sameName(one.name, given)),
    );
  }
}

/** A constant does not count as content, since no field shows that it was there. */
function isFixed({ field, constraint }: Pick<ElementParticle, 'field' | 'constraint'>): boolean {
  return !field && constraint?.fixed === true;
}

/** Notes an inline element with nothing in it, so that it is written again. Says whether that could be done. */
export function keepEmpty(
  reader: Reader,
  builder: ObjectBuilder | undefined,
  element: ElementParticle,
  kind: 'empty' | 'nil',
): boolean {
  const body = element.inline?.body;
  // Where arrays hold the values of several occurrences, nothing can say which one was empty.
  if (body?.content.sharesArrays) {
    if (kind === 'nil' || element.max > 1 || element.min === 0) {
      reader.reportLoss('dropped-content', `${element.label} is ${kind}, and no field shows that it was there`);
    }
    return false;
  }
  if (kind === 'nil' && (!element.nillable || body?.attributes.some(({ required }) => required))) return false;
  builder?.addEmpty(element, kind);
  return true;
}
