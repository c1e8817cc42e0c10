import { escapeAttribute } from '../../xml/escape.js';
import { usageError } from '../errors.js';
import { describeValue } from '../values/describe.js';
import type { MarshalOptions, Stylesheet } from './options.js';

export function declarationOf(encoding: string): string {
  return `<?xml version="1.0" encoding="${encoding}"?>\n`;
}

export function isStylesheet(markup: string): boolean {
  return markup.startsWith('<?xml-stylesheet ');
}

/** The comments and the instructions that were read before the root, with the given stylesheets in place of theirs. */
export function withStylesheets(read: readonly string[], given: MarshalOptions['stylesheet']): readonly string[] {
  if (given === undefined) return read;
  return [...[given].flat().map(instructionOf), ...read.filter((markup) => !isStylesheet(markup))];
}

function instructionOf(given: string | Stylesheet): string {
  const sheet = typeof given === 'string' ? { href: given } : given;
  if (typeof sheet?.href !== 'string' || sheet.href === '')
    throw usageError(`a stylesheet needs an href, and got ${describeValue(given)}`);
  const { href, type = /\.css($|[?#])/i.test(href) ? 'text/css' : 'text/xsl', title, media, alternate } = sheet;
  let xml = '<?xml-stylesheet';
  for (const [name, value] of Object.entries({ type, href, title, media, alternate: alternate ? 'yes' : undefined })) {
    if (value === undefined) continue;
    const text = escapeAttribute(String(value));
    if (text === undefined) throw usageError(`the stylesheet's ${name} has a character that XML cannot carry`);
    xml += ` ${name}="${text}"`;
  }
  return `${xml}?>`;
}
