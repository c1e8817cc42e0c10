import { mediaParameters } from '../http/headers.js';

/** A name of RFC 2231: `name*` is percent-encoded, `name*1` is a section, and `name*1*` is both. */
const EXTENDED_NAME = /^([^*]+)\*(?:(\d+)(\*)?)?$/;

interface Section {
  readonly index: number;
  readonly isEncoded: boolean;
  readonly text: string;
}

/** Drops the comments of a structured header (RFC 2045, section 1). Parentheses in quotes or in an id are none. */
export function withoutComments(header: string): string {
  let depth = 0;
  let kept = '';
  for (let index = 0; index < header.length; index++) {
    const character = header[index] as string;
    if (depth > 0) {
      if (character === '\\') index++;
      else if (character === '(') depth++;
      else if (character === ')') depth--;
    } else if (character === '(' && /^[\s;>")]?$/.test(header[index - 1] ?? '')) depth = 1;
    else {
      const end = endOfWord(header, index);
      kept += header.slice(index, end + 1);
      index = end;
    }
  }
  return depth === 0 ? kept.trim() : header;
}

/** Where the quoted string or the id that starts here ends. Any other character is a word of its own. */
function endOfWord(header: string, start: number): number {
  const closer = { '"': '"', '<': '>' }[header[start] as string];
  if (!closer) return start;
  let end = start + 1;
  while (end < header.length && header[end] !== closer) end += header[end] === '\\' ? 2 : 1;
  return end;
}

/** A parameter of a MIME header, which may be split into sections and percent-encoded (RFC 2231). */
export function mimeParameter(header: string | undefined, wanted: string): string | undefined {
  const parameters = mediaParameters(withoutComments(header ?? ''));
  const sections = parameters.flatMap(([name, text]): Section[] => {
    const [, base, index, star] = EXTENDED_NAME.exec(name) ?? [];
    return base === wanted ? [{ index: Number(index ?? 0), isEncoded: index === undefined || !!star, text }] : [];
  });
  if (sections.length > 0) return joinSections(sections.sort((a, b) => a.index - b.index)) || undefined;
  return parameters.find(([name]) => name === wanted)?.[1] || undefined;
}

function joinSections(sections: readonly Section[]): string {
  const [first] = sections;
  const [prefix = '', charset] = (first?.isEncoded && /^([^']*)'[^']*'/.exec(first.text)) || [];
  // The bytes of one character may lie in two sections, so all is decoded at once.
  const encoded = sections.map(({ isEncoded, text }) => (isEncoded ? text : text.replaceAll('%', '%25'))).join('');
  return encoded.slice(prefix.length).replace(/(?:%[\da-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split('%'), (hex) => Number.parseInt(hex, 16));
    try {
      return new TextDecoder(charset || 'utf-8').decode(bytes);
    } catch {
      return run;
    }
  });
}
