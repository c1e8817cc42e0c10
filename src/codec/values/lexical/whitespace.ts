import type { Facets } from '../../../plan/simple.js';

const UNREPLACED = /[\t\n\r]/;
const UNCOLLAPSED = /[\t\n\r]|^ | $| {2}/;

export const WHITESPACE_RULES: Record<NonNullable<Facets['whiteSpace']>, (text: string) => string> = {
  preserve: (text) => text,
  replace: (text) => (UNREPLACED.test(text) ? replaceBlanks(text, /[\t\n\r]/g, ' ') : text),
  collapse,
};

/** Unlike `trim`, this knows only the four space characters of XML. */
export function collapse(text: string): string {
  return UNCOLLAPSED.test(text) ? replaceBlanks(text, /[ \t\n\r]+/g, ' ').replace(/^ | $/g, '') : text;
}

/**
 * What `replace` gives takes some 60 bytes for each match, so a long text goes in pieces that end after a blank run.
 */
export function replaceBlanks(text: string, blanks: RegExp, by: string): string {
  if (text.length < 65_536) return text.replace(blanks, by);
  return text.replace(/.{1,65536}[ \t\n\r]*/gs, (piece) => piece.split(blanks).join(by));
}

/** The items of a list's collapsed text. */
export function splitList(text: string): string[] {
  return text === '' ? [] : text.split(' ');
}
