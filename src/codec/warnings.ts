import type { BindingIssue } from './errors.js';

// Bounded, or a sender could fill the log and the heap with names that it makes up.
const MOST_PRINTED = 1000;
const printed = new Set<string>();

/** Warnings that differ only in their position or in the value that they quote count as one. */
export function printOnce(warning: BindingIssue): void {
  const key = `${warning.path.replace(/\[\d+\]/g, '')} ${warning.reason.replace(/"[^"]*"|\d+/g, '')}`;
  if (printed.has(key) || printed.size >= MOST_PRINTED) return;
  printed.add(key);
  console.warn(`xmlbind: ${warning.message}`);
}
