import { XmlLimitError } from '../../xml/limits.js';
import type { XmlSyntaxError } from '../../xml/syntax-error.js';
import { type BindingIssue, createIssue } from '../errors.js';
import type { IssueCode } from '../issue-codes.js';

// saxes has no codes. Its version is pinned, and a test holds these patterns to its wording.
const CONTROL_CHARACTER = /^(disallowed character|malformed character entity)\.?$/;
const STRAY_CONTENT = /^this is not XML|outside of root node|only one root|at the start of the document/;

/** Turns what the parser threw into an issue at `path`. */
export function syntaxIssue(error: XmlSyntaxError, path: string): BindingIssue {
  const { message, line, column } = error;
  const place = { path, line, column };
  if (error instanceof XmlLimitError) return createIssue('limit-exceeded', message, undefined, place);
  return createIssue(syntaxCode(message), `malformed XML: ${message}`, undefined, place);
}

function syntaxCode(message: string): IssueCode {
  if (CONTROL_CHARACTER.test(message)) return 'control-character';
  return STRAY_CONTENT.test(message) ? 'stray-content' : 'malformed-xml';
}
