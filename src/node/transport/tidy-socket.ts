import type { Socket } from 'node:net';

const END_OF_HEAD = /\n\r?\n/;
const INTERIM = /^HTTP\/1\.\d 1(?!01)\d\d/;
const WRITTEN_BY_UNDICI = /(?<=\r\n)(?:host|connection|content-length):/g;
/** Beyond undici's own limit, so that it is undici that refuses a longer head. */
const LONGEST_HEAD = 128 * 1024;

/**
 * Stands between a socket and undici, which refuses response heads that HTTP tells a client to accept, and has no
 * option for them. Bodies pass untouched.
 *
 * A connection carries one request at a time, and undici writes each at once: the head as a string, and the body as
 * bytes. So the bytes that arrive after a string is written begin a response.
 */
export function tidySocket(socket: Socket): void {
  const push = socket.push.bind(socket);
  const write = socket.write.bind(socket) as (...args: unknown[]) => boolean;
  /** What has arrived of a head. It is undefined in a body, and between responses. */
  let held: Buffer | undefined;

  socket.write = (chunk: unknown, ...rest: unknown[]): boolean => {
    if (typeof chunk !== 'string') return write(chunk, ...rest);
    held ??= Buffer.alloc(0);
    return write(chunk.replace(WRITTEN_BY_UNDICI, capitalized), ...rest);
  };

  socket.push = (chunk: Buffer | null): boolean => {
    if (!held || !chunk) return push(chunk);
    held = held.length === 0 ? chunk : Buffer.concat([held, chunk]);
    for (;;) {
      const head = headOf(held);
      const mayGrow = held.length < LONGEST_HEAD && 'HTTP/'.startsWith(held.toString('latin1', 0, 5));
      if (head === undefined && mayGrow) return true;
      if (head !== undefined && INTERIM.test(head)) {
        held = held.subarray(head.length);
        continue;
      }
      const bytes = head === undefined ? held : withTidyHead(held, head);
      held = undefined;
      return push(bytes);
    }
  };
}

function capitalized(name: string): string {
  return name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
}

/** The lines up to and with the first empty one, if that has arrived. */
function headOf(bytes: Buffer): string | undefined {
  const usualEnd = bytes.indexOf('\r\n\r\n');
  const text = bytes.toString('latin1', 0, usualEnd < 0 ? LONGEST_HEAD : usualEnd + 4);
  const end = END_OF_HEAD.exec(text);
  return end ? text.slice(0, end.index + end[0].length) : undefined;
}

/**
 * Mends bare line feeds and folded lines (RFC 9112, sections 2.2 and 5.2), and a length that is given twice (RFC 9110,
 * section 8.6). Lengths that differ stay, and are refused.
 */
function withTidyHead(bytes: Buffer, head: string): Buffer {
  let length: string | undefined;
  const tidy = head
    .replace(/\r?\n[ \t]+/g, ' ')
    .replace(/(?<!\r)\n/g, '\r\n')
    .replace(/\r\ncontent-length:[ \t]*(\d+)(?:[ \t]*,[ \t]*\1)*[ \t]*(?=\r)/gi, (line, value: string) => {
      if (value === length) return '';
      length = value;
      return line.replace(/[ \t]*,.*/, '');
    });
  return tidy === head ? bytes : Buffer.concat([Buffer.from(tidy, 'latin1'), bytes.subarray(head.length)]);
}
