import { constants, createCipheriv, privateDecrypt, publicEncrypt, randomBytes } from 'node:crypto';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { type X509EncryptionOptions, x509, x509Encryption } from '../../../src/node/index.js';
import { attachments, SoapFault, security } from '../../../src/soap/index.js';
import { DSIG, WSSE, XENC } from '../../../src/soap/security/namespaces.js';
import { buildArchive, copier, tap } from '../../soap/archive.js';
import {
  ADD,
  answering,
  type Context,
  envelope,
  item,
  RECEIPT,
  rejection,
  shopClient,
  shopHandler,
} from '../../soap/shop.js';
import { issue } from '../../support/issues.js';
import { type Keys, makeKeys, toPkcs12 } from './keys.js';

let [alice, bank, curve] = [] as unknown as [Keys, Keys, Keys];

beforeAll(async () => {
  [alice, bank, curve] = await Promise.all([makeKeys('alice'), makeKeys('bank'), makeKeys('curve', { keyType: 'ec' })]);
});

type Options = Partial<X509EncryptionOptions>;
const asAlice = (options?: Options) =>
  security({
    signatures: x509({ ...alice, trust: bank.certificate, unsigned: ['faults', 'attachments'] }),
    encryption: x509Encryption({ ...alice, recipient: bank.certificate, ...options }),
  });
const asBank = (options?: Options) =>
  security({
    signatures: x509({ ...bank, trust: [alice.certificate, curve.certificate], unsigned: ['attachments'] }),
    encryption: x509Encryption({ ...bank, recipient: 'signer', ...options }),
  });

function encrypted(stub?: Options, service?: Options, change?: Parameters<typeof tap>[1]) {
  const add = vi.fn(({ id }: typeof item, _: Context) => {
    if (id === 0) throw new SoapFault('sold out', { detail: { left: 0 }, faultName: 'OutOfStock' });
    return { total: 21 };
  });
  const onWarning = vi.fn();
  const wire = tap(shopHandler({ add }, { interceptors: [asBank(service), attachments()], onWarning }), change);
  const client = shopClient({ transport: wire.transport, interceptors: [asAlice(stub), attachments()] });
  return { ...wire, add, onWarning, client, call: (sent = item, options = {}) => client.call('add', [sent], options) };
}

const faultCode = (code: string) => ({ name: 'SoapFault', code });

/** Changes the bytes of the key (0) or of the body (1). */
const changing = (which: number, change: (bytes: Buffer) => Buffer) => (text: string) => {
  let index = 0;
  return text.replace(/(?<=CipherValue>)[^<]+/g, (value) =>
    index++ === which ? change(Buffer.from(value, 'base64')).toString('base64') : value,
  );
};
const flipping =
  (at: number, bits = 1) =>
  (bytes: Buffer) => {
    const index = at < 0 ? bytes.length + at : at;
    return Buffer.from(bytes.map((byte, i) => (i === index ? byte ^ bits : byte)));
  };

/** An envelope whose body is this text, encrypted without our code, with the key inside the data. */
function sealed(text: string, { certificate }: Keys): string {
  const [key, iv] = [randomBytes(16), randomBytes(12)];
  const aes = createCipheriv('aes-128-gcm', key, iv);
  const value = (bytes: Buffer) => `<CipherData><CipherValue>${bytes.toString('base64')}</CipherValue></CipherData>`;
  return envelope(
    `<EncryptedData xmlns="${XENC}"><EncryptionMethod Algorithm="http://www.w3.org/2009/xmlenc11#aes128-gcm"/>
    <d:KeyInfo xmlns:d="${DSIG}"><EncryptedKey><EncryptionMethod Algorithm="${XENC}rsa-oaep-mgf1p"/>${value(publicEncrypt(certificate, key))}</EncryptedKey></d:KeyInfo>
    ${value(Buffer.concat([iv, aes.update(text), aes.final(), aes.getAuthTag()]))}</EncryptedData>`,
  );
}

const decrypting = (options?: Options) => [
  security({ encryption: x509Encryption({ ...alice, recipient: false, ...options }) }),
];

describe('an encrypted exchange', () => {
  it.each<Options>([{}, { cipher: 'aes128-cbc' }, { keyTransport: 'rsa-oaep-sha256', keyReference: 'token' }])(
    'keeps every character, and shows none, with %j',
    async (options) => {
      const { call, add, requests, replies } = encrypted(options, options);
      const sent = { id: 1, name: 'top secret \r\n\t\u0085\u2028<&>😀' };
      expect(await call(sent, { mode: 'strict' })).toEqual({ total: 21 });
      expect(add.mock.calls[0]?.[0]).toEqual(sent);
      for (const { text } of [...requests, ...replies]) {
        expect(text).not.toMatch(/urn:shop|top secret/);
        expect(text).toMatch(new RegExp(`Timestamp.*EncryptedKey.*SignedInfo.*#${options.cipher ?? 'aes256-gcm'}`));
      }
    },
  );

  it('covers declared faults, empty bodies and one-way requests', async () => {
    const { call, client, replies } = encrypted();
    await expect(call({ ...item, id: 0 })).rejects.toMatchObject({ detail: { left: 0 } });
    expect(replies[0]?.text).not.toContain('sold out');
    expect([await client.call('reset', []), await client.call('notify', ['hello'])]).toEqual([undefined, undefined]);
  });

  it('takes its key from a PKCS#12 file', async () => {
    const { call } = encrypted({ key: toPkcs12(alice, 'open'), passphrase: 'open', certificate: undefined });
    expect(await call()).toEqual({ total: 21 });
  });

  it('leaves no part of MTOM in clear text', async () => {
    const generated = await buildArchive();
    const { transport, requests, replies } = tap(
      generated.createArchiveServiceHandler(copier, { interceptors: [asBank()] }),
    );
    const page = new TextEncoder().encode('top secret');
    const stub = new generated.ArchiveServiceStub({ transport, interceptors: [asAlice()], port: 'Soap12' });
    expect(await stub.copy({ name: '', page: [page] })).toEqual({ name: '', page: [page] });
    for (const { text } of [...requests, ...replies]) expect(text).not.toMatch(/top secret|dG9wIHNlY3JldA/);
  });

  it('reads cipher text that is a part of MTOM', async () => {
    let data = Buffer.alloc(0);
    const xml = sealed(RECEIPT, alice).replace(/[^>]+(?=<\/CipherValue><\/CipherData><\/EncryptedData>)/, (value) => {
      data = Buffer.from(value, 'base64');
      return '<Include xmlns="http://www.w3.org/2004/08/xop/include" href="cid:data"/>';
    });
    const start = `--b\r\nContent-Type: application/xop+xml; type="text/xml"\r\n\r\n${xml}\r\n--b\r\nContent-ID: <data>\r\n\r\n`;
    const headers = { 'content-type': 'multipart/related; type="application/xop+xml"; boundary=b' };
    const body = Buffer.concat([Buffer.from(start), data, Buffer.from('\r\n--b--\r\n')]);
    const client = answering(body, { headers }, { interceptors: [...decrypting(), attachments()] });
    expect(await client.call('add', [item])).toEqual({ total: 42 });
  });

  it('sends other attachments only if they may be in clear text', async () => {
    const options = { attachments: [{ data: Uint8Array.of(1) }] };
    const { call, requests } = encrypted();
    await expect(call(item, options)).rejects.toThrow("add 'attachments' to unencrypted");
    expect(requests).toEqual([]);
    expect(await encrypted({ unencrypted: ['attachments'] }).call(item, options)).toEqual({ total: 21 });
  });
});

describe('a service that decrypts', () => {
  it('answers every failure with the same bytes, and tells only onWarning why', async () => {
    const changes = [
      changing(0, flipping(9)),
      changing(0, (bytes) => bytes.subarray(0, -1)),
      changing(0, () => publicEncrypt(bank.certificate, randomBytes(32))),
      changing(0, () => publicEncrypt(bank.certificate, randomBytes(7))),
      changing(1, (bytes) => bytes.subarray(0, 5)),
      changing(1, (bytes) => bytes.subarray(0, -16)),
      // In CBC these spoil the XML, the UTF-8, a name and the padding.
      ...[flipping(0), flipping(1, 128), flipping(2), flipping(-17, 64), flipping(-1)].map((flip) => changing(1, flip)),
      (text: string) => text.replace(/(?<=SignatureValue>)..../, 'AAAA'),
    ];
    const answers: string[] = [];
    for (const cipher of ['aes256-gcm', 'aes256-cbc'] as const) {
      for (const request of changes) {
        const { call, add, replies, onWarning } = encrypted({ cipher }, { cipher }, { request });
        await expect(call()).rejects.toMatchObject(faultCode('FailedCheck'));
        expect([add.mock.calls, onWarning.mock.calls]).toEqual([[], [[issue('undecrypted-request')]]]);
        answers.push(JSON.stringify(replies));
      }
    }
    expect([answers.length, new Set(answers).size]).toEqual([24, 1]);
  });

  it('refuses clear text and AES-CBC, unless it is told to take them', async () => {
    await expect(encrypted({ recipient: false }).call()).rejects.toMatchObject(faultCode('InvalidSecurity'));
    expect(await encrypted({ recipient: false }, { unencrypted: ['body'] }).call()).toEqual({ total: 21 });
    await expect(encrypted({ cipher: 'aes256-cbc' }).call()).rejects.toMatchObject(faultCode('UnsupportedAlgorithm'));
    expect(await encrypted({ cipher: 'aes256-cbc' }, { acceptCbc: true }).call()).toEqual({ total: 21 });
  });

  it('never takes RSA PKCS#1 v1.5', async () => {
    const weak = { keyTransport: 'rsa-1_5' } as const;
    await expect(encrypted(weak).call()).rejects.toMatchObject(faultCode('UnsupportedAlgorithm'));
    const onError = vi.fn();
    const { transport } = tap(shopHandler({}, { interceptors: [asBank(weak)], onError }));
    await rejection(shopClient({ transport, interceptors: [asAlice(weak)] }).call('add', [item]));
    expect(onError.mock.calls[0]?.[0].message).toContain('only for a stub');
  });

  it('takes a signed request once', async () => {
    let first: string | undefined;
    const { call } = encrypted({}, {}, { request: (text) => (first ??= text) });
    await call();
    await expect(call()).rejects.toMatchObject(faultCode('FailedAuthentication'));
  });

  it('does not run a method whose reply it could not encrypt', async () => {
    const { transport, add } = encrypted();
    const signatures = x509({ ...curve, trust: false });
    const encryption = x509Encryption({ recipient: bank.certificate });
    const call = shopClient({ transport, interceptors: [security({ signatures, encryption })] }).call('add', [item]);
    await expect(call).rejects.toMatchObject(faultCode('UnsupportedSecurityToken'));
    expect(add).not.toHaveBeenCalled();
  });
});

describe('a stub that decrypts', () => {
  const reading = (xml: string, options = {}) =>
    answering(xml, {}, { interceptors: decrypting(), ...options }).call('add', [item]);
  const header = (xml: string) => (text: string) =>
    text.replace('<e:Body>', `<e:Header><Security xmlns="${WSSE}">${xml}</Security></e:Header>$&`);

  it.each<[string, (xml: string) => string, string]>([
    ['an encrypted signature', header(`<EncryptedData xmlns="${XENC}"/>`), 'UnsupportedAlgorithm'],
    [
      'an encrypted element',
      header(`<ReferenceList xmlns="${XENC}"><DataReference URI="#x"/></ReferenceList>`),
      'UnsupportedAlgorithm',
    ],
    ['a clear element beside it', (xml) => xml.replace('</e:Body>', `${RECEIPT}$&`), 'UnsupportedAlgorithm'],
    [
      'two hashes in OAEP',
      (xml) => xml.replace('mgf1p"/>', `mgf1p"><d:DigestMethod Algorithm="${XENC}sha256"/></EncryptionMethod>`),
      'UnsupportedAlgorithm',
    ],
    ['a shared key', (xml) => xml.replace(/<EncryptedKey>.*<\/EncryptedKey>/, ''), 'UnsupportedSecurityToken'],
    ['a CipherReference', (xml) => xml.replaceAll('CipherValue', 'CipherReference'), 'InvalidSecurity'],
    ['clear text', () => envelope(RECEIPT), 'InvalidSecurity'],
    ["another's key", () => sealed(RECEIPT, bank), 'FailedCheck'],
    ['content that closes the Body', () => sealed(`</e:Body><e:Body xmlns:e="urn:x">${RECEIPT}`, alice), 'FailedCheck'],
    ['a DOCTYPE', () => sealed(`<!DOCTYPE a []>${RECEIPT}`, alice), 'FailedCheck'],
  ])('refuses %s', async (_, change, code) => {
    await expect(reading(change(sealed(RECEIPT, alice)))).rejects.toMatchObject({ name: 'SecurityError', code });
  });

  it('takes RSA PKCS#1 v1.5 only on request, and only with the right padding', async () => {
    const withBlock = (change: (block: Buffer) => Buffer) =>
      changing(0, (bytes) => {
        const secret = privateDecrypt(alice.key, bytes);
        const block = Buffer.concat([Buffer.of(0, 2), Buffer.alloc(bytes.length - 19, 1), Buffer.of(0), secret]);
        return publicEncrypt({ key: alice.certificate, padding: constants.RSA_NO_PADDING }, change(block));
      })(sealed(RECEIPT, alice)).replace('rsa-oaep-mgf1p', 'rsa-1_5');
    const good = withBlock((block) => block);
    await expect(reading(good)).rejects.toMatchObject({ code: 'UnsupportedAlgorithm' });
    const options = { interceptors: decrypting({ keyTransport: 'rsa-1_5' }) };
    expect(await reading(good, options)).toEqual({ total: 42 });
    for (const at of [0, 1, 2, -18, -17]) {
      await expect(reading(withBlock(flipping(at)), options)).rejects.toMatchObject({ code: 'FailedCheck' });
    }
  });

  it('holds what it decrypts to the limits', async () => {
    await expect(reading(sealed('<a/>'.repeat(50), alice), { maxBufferedElements: 40 })).rejects.toThrow(
      'maxBufferedElements',
    );
  });
});

describe('an encrypted message that reaches no key says so', () => {
  it.each([[[]], [[security({ timestamp: true })]]])('with the interceptors %j', async (interceptors) => {
    const encryption = x509Encryption({ recipient: bank.certificate });
    const { transport, requests } = tap(shopHandler({}, { interceptors }));
    const fault = await rejection(
      shopClient({ transport, interceptors: [security({ encryption })] }).call('add', [item]),
    );
    expect(fault.message).toContain('is encrypted');
    for (const reply of [requests[0]?.text ?? '', sealed(ADD, bank)]) {
      await expect(answering(reply, {}, { interceptors }).call('add', [item])).rejects.toThrow(/encrypted/i);
      // Lenient reading may go on, but not in silence.
      const onWarning = vi.fn();
      await answering(reply, {}, { interceptors, mode: 'lenient', onWarning }).call('add', [item]).catch(onWarning);
      expect(onWarning.mock.calls[0]?.[0].message).toMatch(/encrypted/i);
    }
  });
});

it.each<[() => unknown, string]>([
  [() => ({ ...alice }), 'needs recipient'],
  [() => ({ recipient: false }), 'needs a key'],
  [() => ({ key: alice.key, recipient: false }), 'to decrypt, give both'],
  [() => ({ ...curve, recipient: false }), 'RSA'],
  [() => ({ ...alice, key: () => new Uint8Array(), recipient: false }), 'function'],
  [() => ({ recipient: curve.certificate }), 'RSA'],
  [() => ({ recipient: 'bank.pem' }), 'content of a certificate'],
  [() => ({ recipient: bank.certificate, cipher: 'aes-256-gcm' }), 'cipher must be'],
])('x509Encryption refuses bad options (%#)', (options, message) => {
  expect(() => x509Encryption(options() as X509EncryptionOptions)).toThrow(message);
});
