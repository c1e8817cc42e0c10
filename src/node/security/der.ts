/** One value in DER. */
export interface Der {
  readonly tag: number;
  /** With its tag and its length. */
  readonly whole: Buffer;
  readonly content: Buffer;
}

/** The values that follow one another in `bytes`. Throws a `RangeError` where one is cut short. */
export function valuesIn(bytes: Buffer): Der[] {
  const values: Der[] = [];
  for (let start = 0; start < bytes.length; ) {
    const first = bytes.readUInt8(start + 1);
    const width = first < 0x80 ? 0 : first - 0x80;
    const contentStart = start + 2 + width;
    const end = contentStart + (first < 0x80 ? first : bytes.readUIntBE(start + 2, width));
    if (end > bytes.length) throw new RangeError('a DER value is cut short');
    values.push({
      tag: bytes.readUInt8(start),
      whole: bytes.subarray(start, end),
      content: bytes.subarray(contentStart, end),
    });
    start = end;
  }
  return values;
}

export function childrenOf(value: Der | undefined): Der[] {
  return value ? valuesIn(value.content) : [];
}

/** An object identifier in dotted form. */
export function dotted({ content }: Der): string {
  const arcs: bigint[] = [];
  let arc = 0n;
  for (const byte of content) {
    arc = (arc << 7n) | BigInt(byte & 0x7f);
    if (byte >= 0x80) continue;
    arcs.push(arc);
    arc = 0n;
  }
  const [first = 0n, ...rest] = arcs;
  const top = first < 80n ? first / 40n : 2n;
  return [top, first - 40n * top, ...rest].join('.');
}
