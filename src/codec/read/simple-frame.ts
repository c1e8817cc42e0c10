import type { StartTag } from '../../xml/parser.js';
import { TypedValue } from '../any-values.js';
import type { ComplexType } from '../model/complex-type.js';
import type { SimpleContent } from '../model/simple-content.js';
import type { Binary } from '../xop.js';
import { dataAttributes, readAttributes, rejectAttribute } from './attributes.js';
import type { ElementStart } from './element.js';
import { type Frame, SKIP } from './frame.js';
import { REFUSED } from './tolerance.js';
import { convertValue, readValue, type ValueText } from './value.js';

/** The text of an element as its value sees it: an empty element has the default. */
export function elementText(
  { reader, particle, tag }: ElementStart,
  text: string,
  subject: ValueText['subject'],
  included?: ValueText['included'],
): ValueText {
  const { constraint } = particle;
  if (included) return { text, scope: tag.scope, subject, constraint, included };
  return text === '' && constraint
    ? { text: constraint.text, scope: reader.model.names.scope, subject, constraint }
    : { text, scope: tag.scope, subject, constraint };
}

/** Reads an element whose field holds a simple value. */
export class SimpleFrame implements Frame {
  readonly #opening: ElementStart;
  readonly #content: SimpleContent;
  readonly #extended: boolean;
  #text = '';
  #included: Binary[] | undefined;

  /** @param extension The complex type that `xsi:type` puts in place of the declared simple one. */
  constructor(opening: ElementStart, content: SimpleContent, extension?: ComplexType) {
    this.#opening = opening;
    this.#content = content;
    this.#extended = extension !== undefined;
    const { reader, tag } = opening;
    if (extension) readAttributes(reader, tag, extension.body, undefined);
    else for (const attribute of dataAttributes(tag)) rejectAttribute(reader, attribute);
  }

  open(tag: StartTag): Frame {
    const { reader, particle } = this.#opening;
    reader.reportInvalid(
      'unknown-element',
      `${particle.label} holds a simple value, and has the element <${tag.localName}>`,
    );
    return SKIP;
  }

  include(load: () => Binary): boolean {
    this.#included ??= [];
    this.#included.push(load());
    return true;
  }

  text(text: string): void {
    this.#text += text;
  }

  close(): void {
    const { reader, particle, tag, sink, typeName } = this.#opening;
    const declared = particle.type;
    const found = elementText(this.#opening, this.#text, particle.field, this.#included);
    const replaced = declared.kind === 'simple' && declared !== this.#content;
    let value = readValue(reader, this.#content, found, sink !== undefined && !replaced);
    if (!sink) return;

    const defaulted = found.text !== this.#text;
    if (typeName && declared.kind === 'anyType') {
      sink.accept(particle, value === REFUSED ? value : new TypedValue(typeName, value));
    } else if (typeName || defaulted) {
      if (replaced) value = convertValue(reader, declared, found);
      const attributes = this.#extended ? dataAttributes(tag) : [];
      if (attributes.length > 0)
        reader.reportLoss('dropped-content', `the field holds a simple value, so it does not show the attributes`);
      sink.accept(particle, value, { value, defaulted, type: typeName, attributes });
    } else sink.accept(particle, value);
  }
}
