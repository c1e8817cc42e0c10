import { createHmac, randomBytes } from 'node:crypto';
import type { Socket } from 'node:net';
import type { Gate } from './support.js';

// The values of MS-NLMP, sections 4.2.1 and 4.2.4.
export const ntlm = { username: 'User', domain: 'Domain', password: 'Password', workstation: 'COMPUTER' };
const RESPONSE_KEY = Buffer.from('0c868a403bfd7a93a3001ef22ef02e3f', 'hex');
export const TARGET_INFO = '02000c0044006f006d00610069006e0001000c0053006500720076006500720000000000';
export const CHALLENGE = Buffer.from(
  `4e544c4d53535000020000000c000c003800000033828ae20123456789abcdef00000000000000002400240044000000060070170000000f530065007200760065007200${TARGET_INFO}`,
  'hex',
);

export function field(message: Buffer, index: number): Buffer {
  const start = message.readUInt32LE(16 + index * 8);
  return message.subarray(start, start + message.readUInt16LE(12 + index * 8));
}

function hmac(key: Buffer, ...parts: Buffer[]): Buffer {
  return createHmac('md5', key).update(Buffer.concat(parts)).digest();
}

/** Authenticates connections as IIS does, with a timestamp in its challenge, so that it is due an integrity code. */
export function windows(scheme = 'NTLM', answers: Buffer[] = []): Gate {
  const handshakes = new Map<Socket, [negotiate: Buffer, challenge: Buffer]>();
  const authenticated = new Set<Socket>();
  return ({ socket, headers }, response) => {
    const [sent, token = ''] = headers.authorization?.split(' ') ?? [];
    const message = Buffer.from(sent === scheme ? token : '', 'base64');
    const deny = (offer: string) =>
      response.writeHead(401, { 'www-authenticate': ['Basic realm="x"', offer] }).end('no');
    if (message[8] === 1) {
      const challenge = Buffer.concat([
        CHALLENGE.subarray(0, -4),
        Buffer.from('07000800', 'hex'),
        randomBytes(8),
        Buffer.alloc(4),
      ]);
      challenge.writeUInt16LE(48, 40);
      randomBytes(8).copy(challenge, 24);
      handshakes.set(socket, [message, challenge]);
      return deny(`${scheme} ${challenge.toString('base64')}`);
    }
    const [negotiate, challenge] = handshakes.get(socket) ?? [];
    if (message[8] === 3 && negotiate && challenge) {
      answers.push(field(message, 1));
      const proof = hmac(RESPONSE_KEY, challenge.subarray(24, 32), field(message, 1).subarray(16));
      const code = hmac(hmac(RESPONSE_KEY, proof), negotiate, challenge, Buffer.from(message).fill(0, 72, 88));
      if (proof.equals(field(message, 1).subarray(0, 16)) && code.equals(message.subarray(72, 88)))
        authenticated.add(socket);
    }
    return authenticated.has(socket) ? undefined : deny(scheme);
  };
}
