import { Masker } from './secrets.js';

const EXCERPT_LENGTH = 200;

export function isHtml(text: string): boolean {
  return /<(!doctype\s+html|html|head|body|title|h1)[\s>]/i.test(text.slice(0, 1024));
}

/** One short line that is safe to print. */
export function excerptOf(text: string, hasTags: boolean = isHtml(text)): string | undefined {
  const start = new Masker().text(text.slice(0, 16_384));
  const visible = hasTags ? start.replace(/<(script|style)\b.*?(<\/\1>|$)|<[^<>]*>/gis, ' ') : start;
  const line = visible.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.length > EXCERPT_LENGTH ? `${line.slice(0, EXCERPT_LENGTH)}…` : line || undefined;
}
