import { describeValue } from '../values/describe.js';
import type { Reader } from './reader.js';

const texts = new WeakMap<object, string>();

/** The text that came in an object's element where only elements are declared, if `unexpected-text` was tolerated. */
export function strayText(object: object): string | undefined {
  return texts.get(object);
}

export function keepStrayText(reader: Reader, owner: unknown, text: string): void {
  if (typeof owner === 'object' && owner !== null) texts.set(owner, text.trim());
  else reader.reportLoss('dropped-content', `no object holds the text ${describeValue(text.trim())}`);
}
