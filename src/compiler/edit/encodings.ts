import { isUtf8 } from 'node:buffer';

export function encodingOf(bytes: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' | 'unknown' {
  const mark = bytes.subarray(0, 2).toString('hex');
  if (mark === 'fffe') return 'utf-16le';
  if (mark === 'feff') return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'unknown';
}

/** As TypeScript does, which takes an unknown encoding for UTF-8. */
export function decode(bytes: Buffer, keepMark = false): string {
  const encoding = encodingOf(bytes);
  if (encoding.startsWith('utf-16')) {
    const even = Buffer.from(bytes.subarray(2, bytes.length & ~1));
    return (encoding === 'utf-16be' ? even.swap16() : even).toString('utf16le');
  }
  return keepMark ? bytes.toString() : bytes.toString().replace(/^\ufeff/, '');
}
