import { createIssue } from '../../codec/errors.js';
import type { Reader } from '../../codec/read/reader.js';
import { STRAY_OUTCOME } from '../../codec/read/syntax-issue.js';
import { excerptOf, isHtml } from '../excerpt.js';

export const ENVELOPE = /<([\w.-]+:)?Envelope[\s>]/;

/** A PHP notice is markup, so the parser would take it for the root. It is blanked out, which keeps the positions. */
export function withoutStrayMarkup(reader: Reader, xml: string): string {
  if (!/^\s*<(br|b|p|pre|font|div)\b[^:]*?>/i.test(xml.slice(0, 100)) || isHtml(xml)) return xml;
  const envelope = xml.search(ENVELOPE);
  if (envelope < 0) return xml;
  const declaration = xml.lastIndexOf('<?xml ', envelope);
  const before = xml.slice(0, declaration < 0 ? envelope : declaration);
  const reason = `something comes before the envelope: ${excerptOf(before, true)}`;
  reader.rejectIssue(createIssue('stray-content', reason, undefined, { path: '', line: 1, column: 1 }), {
    outcome: STRAY_OUTCOME,
  });
  return before.replace(/[^\n]+/g, '') + xml.slice(before.length);
}
