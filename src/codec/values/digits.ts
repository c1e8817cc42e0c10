import type { Datatype } from './datatype.js';

/** Turning digits into a bigint takes more than linear time, so a longer number could stall the reader. */
export const DEFAULT_DIGITS = 10_000;

const NO_NUMBER = /[^\d\s.:+eEPYMDTHSZ-]/;

/** Whether a text may be read as a number, a date or a duration with more digits than `limit`. */
export function hasTooManyDigits(type: Datatype, text: string, limit: number): boolean {
  if (text.length <= limit) return false;
  const { item, members } = type;
  if (item) {
    // One item at a time, since the items of a long list could fill the heap.
    for (const [part] of text.matchAll(/[^ \t\n\r]+/g)) if (hasTooManyDigits(item, part, limit)) return true;
    return false;
  }
  if (members) return members.some((member) => hasTooManyDigits(member, text, limit));
  if (!type.texts?.compare || NO_NUMBER.test(text)) return false;
  let digits = 0;
  for (let index = 0; index < text.length && digits <= limit; index++) {
    const code = text.charCodeAt(index);
    if (code >= 0x30 && code <= 0x39) digits++;
  }
  return digits > limit;
}
