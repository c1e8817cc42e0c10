import { isBlank } from '../../xml/escape.js';
import type { Body } from '../model/complex-type.js';
import { describeValue } from '../values/describe.js';
import type { Binary } from '../xop.js';
import type { ObjectBuilder } from './builder.js';
import type { ElementStart } from './element.js';
import { elementText } from './simple-frame.js';
import { readValue } from './value.js';

/** The text that an element of a complex type has at its end. */
export interface CollectedText {
  readonly text: string;
  readonly included: Binary[] | undefined;
  readonly hasChildren: boolean;
  /** How much of the text came before the first child. */
  readonly beforeChildren: number;
}

/** Reads simple content. */
export function readText(
  opening: ElementStart,
  body: Body,
  builder: ObjectBuilder | undefined,
  collected: CollectedText,
): void {
  if (!body.text) return;
  const { content, field, fixed, assumed } = body.text;
  const { reader } = opening;
  const { text } = collected;
  const indentation = collected.hasChildren && isBlank(text);
  const given = elementText(opening, indentation ? '' : text, field, collected.included);
  const found = given.text === '' && assumed !== undefined && !given.included ? { ...given, text: assumed } : given;
  if (field && builder && !indentation && collected.beforeChildren < text.length) {
    reader.reportLoss('order-lost', 'the field holds the text without its places among the elements', field);
  }
  const checked = fixed === undefined ? found : { ...found, constraint: { text: fixed, fixed: true } };
  const value = readValue(reader, content, checked, field !== undefined && builder !== undefined);
  if (field) builder?.add(field, value, text === '' && found.text !== '' ? { value, defaulted: true } : undefined);
}

/** Holds mixed content to its fixed text, and tells of text that no field takes. */
export function checkMixedText(
  { reader, particle }: ElementStart,
  body: Body,
  builder: ObjectBuilder | undefined,
  { text, hasChildren }: CollectedText,
): void {
  const { constraint, label } = particle;
  if (constraint?.fixed && (hasChildren || (text !== '' && text !== constraint.text))) {
    reader.reportInvalid('fixed-value', `${label} must hold just the fixed text ${describeValue(constraint.text)}`);
  }
  if (!body.items && builder && !isBlank(text)) {
    reader.reportLoss('dropped-content', `no field holds the text ${describeValue(text.trim())}`, body.shape);
  }
}
