import { Code, type ImportUse, quote } from '../code.js';

const WIDTH = 120;

/** Empty means the same as absent for these. */
const LEFT_OUT_IF_EMPTY: ReadonlySet<string> = new Set(['attributes', 'content']);

/**
 * Spells data as a literal, with each part on one line where it fits.
 * @param omitted Keys to leave out at any depth.
 */
export function dataCode(value: unknown, omitted: ReadonlySet<string> = new Set()): Code {
  const parts: (string | ImportUse)[] = [];
  const entriesOf = (object: object): [string, unknown][] =>
    Array.isArray(object)
      ? object.map((item) => ['', item])
      : Object.entries(object)
          .filter(
            ([key, item]) =>
              item !== undefined && !omitted.has(key) && !(LEFT_OUT_IF_EMPTY.has(key) && item?.length === 0),
          )
          .map(([key, item]) => [`${keyCode(key)}: `, item]);

  /** The room that is left after the value on one line, which is negative where it does not fit. */
  const roomAfter = (item: unknown, room: number): number => {
    if (!isContainer(item)) return room - (item instanceof Code ? item.toString() : scalar(item)).length;
    let left = room - 2;
    for (const [key, inner] of entriesOf(item)) {
      left = roomAfter(inner, left - key.length - 2);
      if (left < 0) break;
    }
    return left;
  };

  const write = (item: unknown, margin: string, room: number): void => {
    if (item instanceof Code) parts.push(...item.parts);
    else if (!isContainer(item)) parts.push(scalar(item));
    else {
      const entries = entriesOf(item);
      const [open, close] = Array.isArray(item) ? ['[', ']'] : ['{', '}'];
      const inline = entries.length === 0 || room === Number.POSITIVE_INFINITY || roomAfter(item, room) >= 0;
      const pad = inline && open === '{' && entries.length > 0 ? ' ' : '';
      parts.push(open + pad);
      entries.forEach(([key, inner], index) => {
        parts.push(inline ? `${index > 0 ? ', ' : ''}${key}` : `\n${margin}  ${key}`);
        write(inner, `${margin}  `, inline ? Number.POSITIVE_INFINITY : WIDTH - margin.length - key.length - 3);
        if (!inline) parts.push(',');
      });
      parts.push(inline ? pad + close : `\n${margin}${close}`);
    }
  };
  write(value, '', WIDTH - 50);
  return new Code(parts);
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(value instanceof Code);
}

function scalar(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  return typeof value === 'bigint' ? `BigInt('${value}')` : String(value);
}

function keyCode(key: string): string {
  // Only a computed key makes a property of this name.
  if (key === '__proto__') return "['__proto__']";
  return /^[a-z_$][\w$]*$/i.test(key) ? key : quote(key);
}
