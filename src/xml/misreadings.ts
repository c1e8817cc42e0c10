import { WINDOWS_1252 } from './single-byte.js';

/**
 * A `TextDecoder` takes some labels for a near relative of their encoding, and fills gaps in others with control or
 * private characters. Each row has a test for `encoding label`, and the characters that then show a misreading.
 */
const MISREADINGS: readonly (readonly [RegExp, string])[] = [
  // Node reads the syllables that code page 949 adds to EUC-KR as a control and a letter.
  [/^euc-kr/, '\x80-\x9f'],
  // Node reads the Hong Kong supplement as private characters.
  [/^big5/, '\ue000-\uf8ff'],
  // Node swaps three control characters, and so makes a legal one of 0x1C.
  [/^(ibm866|shift_jis)/, '\x7f'],
  // KOI8-RU has letters and punctuation where KOI8-U has these.
  [/koi8-ru/i, '°²÷\u2200-\u25ff'],
  // ISO-8859-9 and ISO-8859-11 lack what Windows puts at 0x80 to 0x9F.
  [/^windows-(1254|874) (?!.*\1)/, WINDOWS_1252],
  // Bytes to which the code page gives no character.
  [/^windows/, '\x80-\x9f\ue000-\uf8ff'],
  [/^windows-1253/, 'ª'],
];

/** Finds a character that the bytes did not stand for. Undefined where the decoder can be trusted. */
export function misreadingOf(encoding: string, label: string): RegExp | undefined {
  const rows = MISREADINGS.filter(([applies]) => applies.test(`${encoding} ${label}`));
  return rows.length > 0 ? new RegExp(`[${rows.map(([, characters]) => characters).join('')}]`) : undefined;
}
