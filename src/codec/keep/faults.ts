import type { BindingIssue } from '../errors.js';
import type { Model } from '../model/model.js';

/** What was wrong with the XML that is kept, and whether reading told of it. Writing lets the same faults pass. */
export type Faults = Map<string, 'silent' | 'warned'>;

/** Names a fault wherever its element may move to. The advice after the reason depends on the neighbours. */
export function faultKey({ code, reason, path }: BindingIssue): string {
  const parent = code === 'missing-content' ? path.replace(/^.*\/|\[\d+\]$/g, '') : '';
  return `${code} ${parent} ${reason.split(';')[0]}`;
}

const UNKNOWN: ReadonlySet<string> = new Set(['unknown-element', 'unknown-attribute', 'unexpected-text']);

/** Where the classes are the only contract, whatever they do not name is unbound content. */
export function isNoFault({ plan }: Model, { code }: BindingIssue): boolean {
  return plan.implied === true && UNKNOWN.has(code);
}
