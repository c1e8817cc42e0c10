import { expect } from 'vitest';
import type { BindingIssue, IssueCode } from '../../src/index.js';

/** Matches an error or a warning of one kind, for `toThrow` and `toEqual`. */
export function issue(code: IssueCode, more: Partial<BindingIssue> = {}) {
  return expect.objectContaining({ code, ...more });
}
