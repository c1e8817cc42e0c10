import { XmlLimitError } from '../../xml/limits.js';
import { RecoverableXmlError, type XmlSyntaxError } from '../../xml/syntax-error.js';
import { type BindingIssue, createIssue } from '../errors.js';
import type { Reader } from './reader.js';

/** Turns what the parser threw into an issue at `path`. */
export function syntaxIssue(error: XmlSyntaxError, path: string): BindingIssue {
  const { message, line, column } = error;
  const place = { path, line, column };
  if (error instanceof XmlLimitError) return createIssue('limit-exceeded', message, undefined, place);
  const code = error instanceof RecoverableXmlError ? error.kind : 'malformed-xml';
  return createIssue(code, `malformed XML: ${message}`, undefined, place);
}

/** Lets the parser read past a fault, or throws. */
export function reportFault(reader: Reader, fault: XmlSyntaxError): void {
  const issue = syntaxIssue(fault, reader.path());
  if (!(fault instanceof RecoverableXmlError)) reader.report(issue);
  else {
    const outcome = fault.kind === 'stray-content' ? STRAY_OUTCOME : 'the field holds the character';
    reader.rejectIssue(issue, { outcome }, undefined, fault);
  }
}

export const STRAY_OUTCOME = 'only the XML is read';
