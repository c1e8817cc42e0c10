import { clark } from '../../xml/names.js';
import type { NamespaceScope } from '../../xml/scope.js';
import type { SimpleContent } from '../model/simple-content.js';

/** The value that a text was read as. A text that has none was refused by lenient reading, and left undefined. */
export function valueOfText({ codec }: SimpleContent, text: string, scope: NamespaceScope): unknown {
  try {
    return codec.read(text, { scope, reportInvalid: () => {}, reportLoss: () => {} });
  } catch {
    return undefined;
  }
}

/**
 * A key that is equal for two values which the field does not tell apart. Objects such as a Date can be changed in
 * place, and may hide their state, so they count as the text that they would be written as.
 */
export function keyOfValue({ codec }: SimpleContent, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '\0-0' : value;
  try {
    return `\0${codec.write(value, { qualify: clark })}`;
  } catch {
    return value;
  }
}
