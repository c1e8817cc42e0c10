import { escapeText } from '../../xml/escape.js';
import type { SimpleContent } from '../model/simple-content.js';
import type { Writer } from './writer.js';

/** The escaped text of a value about which nothing is to be said. Any other is left to `writeElement`. */
export function tryFastWrite(writer: Writer, { codec }: SimpleContent, value: unknown): string | undefined {
  if (value === null || value === undefined) return undefined;
  try {
    const text = codec.write(value, writer);
    return codec.plain ? text : escapeText(text);
  } catch {
    return undefined;
  }
}
