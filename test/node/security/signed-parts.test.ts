import { beforeAll, describe, expect, it, vi } from 'vitest';
import { type X509Options, x509 } from '../../../src/node/index.js';
import { security } from '../../../src/soap/index.js';
import { describePolicy } from '../../../src/soap/security/policy.js';
import { tap } from '../../soap/archive.js';
import { buildVault } from '../../soap/vault.js';
import type { Untyped } from '../../support/compile.js';
import { type Keys, makeKeys } from './keys.js';

const TO = '{http://www.w3.org/2005/08/addressing}To';
const ENDORSED = { signedParts: ['timestamp', TO] } as const;

let generated: Untyped;
let ann: Keys;

beforeAll(async () => {
  generated = await buildVault();
  ann = await makeKeys('ann', { keyType: 'ec' });
});

interface Setting {
  readonly stub?: Partial<X509Options>;
  readonly service?: Partial<X509Options>;
  readonly endpoint?: string;
  readonly timestamp?: boolean;
  readonly request?: (text: string) => string;
}

/** Gives the name that the service has read. */
async function call({ stub, service, endpoint, timestamp, request = (text) => text }: Setting): Promise<string> {
  const guarded = (options: X509Options) => ({
    port: 'WsCertificate',
    securityPolicy: 'elsewhere',
    interceptors: [security({ signatures: x509(options), timestamp })],
  });
  const note = vi.fn();
  const handler = generated.createVaultServiceHandler(
    { note },
    guarded({ trust: ann.certificate, acceptSha1: true, ...service }),
  );
  const { transport } = tap(handler, { request });
  const options = { transport, endpoint, ...guarded({ ...ann, trust: false, ...stub }) };
  await new generated.VaultServiceStub(options).note({ name: 'one' });
  return note.mock.calls[0]?.[0].name;
}

describe('signedParts', () => {
  it('lets the body pass unsigned only where the service says so', async () => {
    expect(await call({ service: ENDORSED })).toBe('one');
    await expect(call({})).rejects.toThrow("set signedParts without 'body'");
  });

  it('holds a request to each part that is listed', async () => {
    await expect(call({ service: ENDORSED, stub: { signedParts: ['timestamp'] } })).rejects.toThrow('To is not signed');
    await expect(call({ service: ENDORSED, stub: { signedParts: ['body', TO] } })).rejects.toThrow('the Timestamp');
    const request = (text: string) => text.replace('127.0.0.1:1', '127.0.0.1:2');
    await expect(call({ service: ENDORSED, request })).rejects.toThrow('has been changed');
  });

  it('still checks a body that is signed', async () => {
    const request = (text: string) => text.replace('>one<', '>two<');
    const stub = { signedParts: ['body', 'timestamp', TO] } as const;
    await expect(call({ service: ENDORSED, stub, request })).rejects.toThrow('has been changed');
  });

  it.each([{ endpoint: 'http://127.0.0.1:1/' }, { timestamp: false }])(
    'is not taken from a policy that %j falls short of',
    async (setting) => expect(await call(setting)).toBe('one'),
  );

  it('never signs a message with neither the body nor a Timestamp', async () => {
    await expect(call({ stub: ENDORSED, timestamp: false })).rejects.toThrow("add 'body' to signedParts");
  });

  it.each([
    [{ signedParts: [] }, "must have 'body' or 'timestamp'"],
    [{ signedParts: [TO] }, "must have 'body' or 'timestamp'"],
    [{ signedParts: ['Body', 'timestamp'] }, 'takes only'],
    [{ signedParts: 'body' }, 'must be an array'],
    [{ ...ENDORSED, unsigned: [TO] }, 'in both'],
  ])('refuses %j', (options, message) => {
    expect(() => x509({ trust: ann.certificate, ...(options as object) })).toThrow(message);
  });

  it("is in a service's advice", () => {
    expect(describePolicy([{ signature: 'request', hash: 'sha1', ...ENDORSED }], 'service')).toContain(
      `x509({ trust, signedParts: ['timestamp', '${TO}'], acceptSha1: true })`,
    );
  });
});
