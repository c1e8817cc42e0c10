import { BindingError, createIssue, usageError } from '../../codec/errors.js';
import { ANY_SHAPE } from '../../xml/limits.js';
import { XmlNode } from '../../xml/node.js';
import { XmlSyntaxError } from '../../xml/syntax-error.js';

/** One element, as text, as an `XmlNode`, or as a node or document of xmlbuilder2. */
export type RawXml = string | XmlNode | { readonly node: unknown; toString(): string };

export function rawText(xml: unknown, what: string): string {
  if (typeof xml === 'string') return xml;
  if (xml instanceof XmlNode || (typeof xml === 'object' && xml !== null && 'node' in xml)) return String(xml);
  throw usageError(`${what} must be XML, as a string, an XmlNode or an xmlbuilder2 node`);
}

/** The element alone, with no declaration or DOCTYPE, and sure not to break out of the envelope. */
export function embeddable(xml: string): string {
  try {
    return XmlNode.parse(xml, ANY_SHAPE).toString();
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    const place = { path: '', line: error.line, column: error.column };
    throw new BindingError(createIssue('malformed-xml', `malformed XML: ${error.message}`, undefined, place), {
      cause: error,
    });
  }
}
