// The three messages of NTLM, as in section 2.2 of Microsoft's MS-NLMP.

const SIGNATURE = Buffer.from('NTLMSSP\0', 'latin1');
/** Unicode, request target, NTLM, always sign, extended session security, version, 128 bits and 56 bits. */
const FLAGS = 0xa2088205;
const UNICODE = 1;
const TARGET_INFO = 0x00800000;
/** No product, and revision 15 of the protocol. */
const VERSION = Buffer.from([0, 0, 0, 0, 0, 0, 0, 15]);
const AUTHENTICATE_HEADER_BYTES = 88;

export const MIC_OFFSET = 72;

/** What the server says about itself, by the ids of section 2.2.2.1. */
export type TargetInfo = ReadonlyMap<number, Buffer>;

export interface NtlmChallenge {
  readonly message: Buffer;
  readonly flags: number;
  readonly nonce: Buffer;
  readonly targetInfo: TargetInfo;
}

export interface NtlmResponse {
  readonly lmResponse: Buffer;
  readonly ntResponse: Buffer;
  readonly domain: string;
  readonly username: string;
  readonly workstation: string;
}

export function negotiateMessage(): Buffer {
  return Buffer.concat([SIGNATURE, uint32(1), uint32(FLAGS), field(0, 40), field(0, 40), VERSION]);
}

export function readChallenge(message: Buffer): NtlmChallenge {
  demand(message.length >= 32 && message.subarray(0, 8).equals(SIGNATURE) && message.readUInt32LE(8) === 2);
  const flags = message.readUInt32LE(20);
  const targetInfo = new Map<number, Buffer>();
  if (flags & TARGET_INFO) {
    demand(message.length >= 48);
    let offset = message.readUInt32LE(44);
    const end = offset + message.readUInt16LE(40);
    demand(end <= message.length);
    while (offset + 4 <= end && message.readUInt16LE(offset) !== 0) {
      const next = offset + 4 + message.readUInt16LE(offset + 2);
      demand(next <= end);
      targetInfo.set(message.readUInt16LE(offset), message.subarray(offset + 4, next));
      offset = next;
    }
  }
  return { message, flags, nonce: message.subarray(24, 32), targetInfo };
}

export function writeTargetInfo(info: TargetInfo): Buffer {
  const pairs = [...info].flatMap(([id, value]) => [uint16(id), uint16(value.length), value]);
  return Buffer.concat([...pairs, uint32(0)]);
}

/** Its integrity code is left zero. */
export function authenticateMessage({ flags }: NtlmChallenge, answer: NtlmResponse): Buffer {
  const names = [answer.domain, answer.username, answer.workstation];
  const payloads = [
    answer.lmResponse,
    answer.ntResponse,
    ...names.map((name) => Buffer.from(name, flags & UNICODE ? 'utf16le' : 'latin1')),
    // HTTP neither signs nor seals, so no session key is exchanged.
    Buffer.alloc(0),
  ];
  let offset = AUTHENTICATE_HEADER_BYTES;
  const fields = payloads.map(({ length }) => {
    offset += length;
    return field(length, offset - length);
  });
  const agreed = (flags & (FLAGS | TARGET_INFO)) >>> 0;
  return Buffer.concat([SIGNATURE, uint32(3), ...fields, uint32(agreed), VERSION, Buffer.alloc(16), ...payloads]);
}

export function uint32(value: number): Buffer {
  return Buffer.concat([uint16(value & 0xffff), uint16(value >>> 16)]);
}

function uint16(value: number): Buffer {
  return Buffer.from([value & 0xff, value >>> 8]);
}

function field(length: number, offset: number): Buffer {
  return Buffer.concat([uint16(length), uint16(length), uint32(offset)]);
}

function demand(holds: boolean): void {
  if (!holds) throw new Error("the server's NTLM challenge is malformed");
}
