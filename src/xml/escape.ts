// Surrogates are matched so that the slow path can tell a pair from a lone one.
// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are the characters that XML forbids
const NOT_PLAIN_TEXT = /[\0-\x08\x0b-\x1f&<>\ud800-\udfff\ufffe\uffff]/;
const NOT_PLAIN_ATTRIBUTE = /[\0-\x1f&<>"\ud800-\udfff\ufffe\uffff]/;
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/u;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: see above

const REFERENCES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

const reference = (character: string): string => REFERENCES[character] ?? character;

/** Escapes element content, CR included, which a parser would drop. Gives undefined if XML cannot carry the text. */
export function escapeText(text: string): string | undefined {
  if (!NOT_PLAIN_TEXT.test(text)) return text;
  return FORBIDDEN.test(text) ? undefined : text.replace(/[&<>\r]/g, reference);
}

/** Escapes an attribute value, tabs and line breaks included, which a parser would turn into spaces. */
export function escapeAttribute(text: string): string | undefined {
  if (!NOT_PLAIN_ATTRIBUTE.test(text)) return text;
  return FORBIDDEN.test(text) ? undefined : text.replace(/[&<>"\t\n\r]/g, reference);
}

/** Says why one of the escape functions refused `text`. */
export function whyUnwritable(text: string): string {
  const index = text.search(FORBIDDEN);
  const code = text.charCodeAt(index).toString(16).toUpperCase().padStart(4, '0');
  return `the text has U+${code} at index ${index}, a character that XML cannot carry`;
}

/** For messages that must get out whatever they quote. */
export function escapeLeniently(text: string): string {
  return escapeAttribute(text) ?? escapeAttribute(text.replace(new RegExp(FORBIDDEN, 'gu'), '\ufffd')) ?? '';
}

export function isBlank(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) > 32) return false;
  return true;
}
