import type { BindingIssue } from './errors.js';

// Bounded, or a sender could fill the log and the heap with names that it makes up.
const MOST_PRINTED = 1000;
const PAUSE = 60 * 60 * 1000;
const printed = new Set<string>();
let pausedUntil = 0;

/** Warnings that differ only in their position or in the value that they quote count as one. */
export function printOnce({ path, reason, className, message }: BindingIssue): void {
  const key = `${className} ${path.replace(/\[\d+\]/g, '')} ${reason.replace(/"[^"]*"|\b\d+/g, '')}`;
  if (printed.has(key) || Date.now() < pausedUntil) return;
  console.warn(`xmlbind: ${message}`);
  if (printed.add(key).size < MOST_PRINTED) return;
  console.warn(`xmlbind: after ${MOST_PRINTED} warnings, no more are printed for an hour; pass onWarning to get all`);
  printed.clear();
  pausedUntil = Date.now() + PAUSE;
}
