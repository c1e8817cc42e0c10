import { BindingError, createIssue, usageError } from '../../codec/errors.js';
import { ANY_SHAPE } from '../../xml/limits.js';
import { NodeBuilder, XmlNode } from '../../xml/node.js';
import { type ParserOptions, XmlParser } from '../../xml/parser.js';
import { XmlSyntaxError } from '../../xml/syntax-error.js';

/** One element, as text, as an `XmlNode`, or as a node or document of xmlbuilder2. */
export type RawXml = string | XmlNode | { readonly node: unknown; toString(): string };

const CDATA_OR_ASIDE = /(<!\[CDATA\[.*?\]\]>)|<!--.*?-->|<\?.*?\?>/gs;

export function rawText(xml: unknown, what: string): string {
  if (typeof xml === 'string') return xml;
  if (xml instanceof XmlNode || (typeof xml === 'object' && xml !== null && 'node' in xml)) return String(xml);
  throw usageError(`${what} must be XML, as a string, an XmlNode or an xmlbuilder2 node`);
}

/** The element alone, with no declaration or DOCTYPE, and sure not to break out of the envelope. */
export function embeddable(xml: string, Doctype: ParserOptions['Doctype']): string {
  try {
    const rewritten = rewrite(xml, Doctype);
    if (!xml.includes('<![CDATA[')) return rewritten;
    // A tree forgets CDATA, which some services demand, so the user's own text is sent where it says the same.
    const own = xml.replace(CDATA_OR_ASIDE, '$1').trim();
    return saysTheSame(own, rewritten) ? own : rewritten;
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    const place = { path: '', line: error.line, column: error.column };
    throw new BindingError(createIssue('malformed-xml', `malformed XML: ${error.message}`, undefined, place), {
      cause: error,
    });
  }
}

function rewrite(xml: string, Doctype?: ParserOptions['Doctype']): string {
  const tree = new NodeBuilder();
  new XmlParser(tree, { limits: ANY_SHAPE, Doctype }).write(xml).close();
  return tree.root.toString();
}

/** Without its DOCTYPE, its declaration or a comment, a text may mean something else or be malformed. */
function saysTheSame(xml: string, rewritten: string): boolean {
  try {
    return !xml.startsWith('<!') && rewrite(xml) === rewritten;
  } catch {
    return false;
  }
}
