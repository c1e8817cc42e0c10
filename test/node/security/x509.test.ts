import { createPrivateKey, X509Certificate } from 'node:crypto';
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { type X509Options, x509 } from '../../../src/node/index.js';
import { attachments, SoapFault, security, senderOf } from '../../../src/soap/index.js';
import { buildArchive, copier, PAGE, tap } from '../../soap/archive.js';
import { ADD, answering, type Context, envelope, item, RECEIPT, shopClient, shopHandler } from '../../soap/shop.js';
import { type Keys, makeKeys } from './keys.js';

let [alice, bank, mallory] = [] as unknown as [Keys, Keys, Keys];

beforeAll(async () => {
  const make = (name: string) => makeKeys(name, { keyType: 'ec' });
  [alice, bank, mallory] = await Promise.all([make('alice'), make('bank'), make('mallory')]);
});
afterEach(() => vi.useRealTimers());

type Options = Partial<X509Options>;
const asAlice = (options?: Options) =>
  security({ signatures: x509({ ...alice, trust: bank.certificate, ...options }) });
const asBank = (options?: Options) => security({ signatures: x509({ ...bank, trust: alice.certificate, ...options }) });

function signed(change?: Parameters<typeof tap>[1], stub?: Options, service?: Options) {
  const add = vi.fn(({ id }: typeof item, { reply }: Context) => {
    if (id === 0) throw new SoapFault('sold out', { detail: { left: 0 }, faultName: 'OutOfStock' });
    reply.headers.remaining = 7;
    return { total: 21 };
  });
  const wire = tap(shopHandler({ add }, { interceptors: [asBank(service), attachments()] }), change);
  const client = shopClient({ transport: wire.transport, interceptors: [asAlice(stub), attachments()] });
  const call = (options = {}, sent = item) =>
    client.call('add', [sent], { headers: { session: { token: 't' } }, ...options });
  return { ...wire, add, client, call };
}

describe('a signed exchange', () => {
  it('keeps every character and header, and tells who signed', async () => {
    const { call, add } = signed();
    const onResponse = vi.fn();
    const sent = { id: 1, name: ' \r\n\t\u0085\u2028<&>😀' };
    expect(await call({ mode: 'strict', onResponse }, sent)).toEqual({ total: 21 });
    const [received, context] = add.mock.calls[0] as [unknown, Context];
    expect([received, context.headers]).toEqual([sent, { session: { token: 't' } }]);
    expect(senderOf(context).signer?.subject).toContain('CN=alice');
    expect(onResponse.mock.calls[0]?.[0].headers).toEqual({ remaining: 7 });
  });

  it('holds a large message to its digests and its signer alike', async () => {
    const large = { id: 21, name: 'x'.repeat(40_000) };
    expect(await signed().call({}, large)).toEqual({ total: 21 });
    await expect(signed({ request: forged }).call({}, large)).rejects.toThrow('has been changed');
    const stranger = signed({ request: forged }, { ...mallory, keyReference: 'thumbprint' });
    await expect(stranger.call({}, large)).rejects.toThrow('not made with the key');
  });

  it('covers declared faults, and needs no reply to a one-way request', async () => {
    const { call, client } = signed();
    await expect(call({}, { ...item, id: 0 })).rejects.toMatchObject({ detail: { left: 0 } });
    expect(await client.call('notify', ['hello'])).toBeUndefined();
  });

  it('covers the parts of MTOM, and the addressing headers', async () => {
    const generated = await buildArchive();
    const copy = (request = (text: string) => text) => {
      const handler = generated.createArchiveServiceHandler(copier, { interceptors: [asBank()] });
      const { transport } = tap(handler, { request });
      const interceptors = [asAlice({ unsigned: ['faults'] })];
      return new generated.ArchiveServiceStub({ transport, interceptors, port: 'Soap12', mode: 'strict' }).copy({
        name: '',
        page: [PAGE],
      });
    };
    expect(await copy()).toEqual({ name: '', page: [PAGE] });
    await expect(copy((text) => text.replace('--\xff', '--\xfe'))).rejects.toThrow('has been changed');
    await expect(copy((text) => text.replace('127.0.0.1', '127.0.0.2'))).rejects.toThrow('has been changed');
  });
});

const BODY = /<soapenv:Body.*Body>/s;
const forged = (body: string) => body.replace('>21<', '>99<');
const anonymous = (body: string) => forged(body).replace(/ wsu:Id="[^"]*"/, '');
/** Puts the signed body before `place`, and another in its stead. */
const moveBody = (place: string, replacement: (body: string) => string) => (text: string) => {
  const body = BODY.exec(text)?.[0] ?? '';
  return text.replace(body, replacement(body)).replace(place, `<w:hidden xmlns:w="urn:w">${body}</w:hidden>${place}`);
};
const move = (what: RegExp, place: string) => (text: string) =>
  text.replace(what, '').replace(place, what.exec(text)?.[0] + place);
const TYPED_HEADER = /<(\w+:)?(session|count) .*?<\/(\w+:)?\2>/;

describe.each([
  ['a changed body', forged, 'has been changed'],
  ['a body moved into the header', moveBody('</soapenv:Header>', anonymous), 'changed, moved or removed'],
  ['a body moved into Security', moveBody('</wsse:Security>', anonymous), "does not cover the envelope's Body"],
  ['a body moved to the end', moveBody('</soapenv:Envelope>', anonymous), 'changed, moved or removed'],
  ['a body moved into the body', moveBody('</soapenv:Body>', anonymous), 'changed, moved or removed'],
  ['a moved body whose id is taken', moveBody('</soapenv:Header>', forged), 'has been changed'],
  [
    'a body made a header block',
    (text: string) =>
      text.replace(/<\/soapenv:Header>(.*Body>)/s, (_, body) => `${body}</soapenv:Header>${anonymous(body)}`),
    "does not cover the envelope's Body",
  ],
  [
    'a bloated Security header',
    (text: string) => text.replace('</wsse:Security>', `${'<a/>'.repeat(2000)}$&`),
    'has over 2000',
  ],
  ['a second body', (text: string) => text.replace(BODY, (body) => anonymous(body) + body), 'and then one <Body>'],
  ['a header hidden in Security', move(TYPED_HEADER, '</wsse:Security>'), 'moved from its place'],
  ['a Timestamp moved out', move(/<wsu:Timestamp.*Timestamp>/, '</ds:Signature>'), 'moved from its place'],
  ['a changed Timestamp', (text: string) => text.replace('Expires>2', 'Expires>3'), 'has been changed'],
  ['no signature', (text: string) => text.replace(/<ds:Signature .*Signature>/, ''), 'is not signed'],
  ['two signatures', (text: string) => text.replace(/<ds:Signature .*Signature>/, '$&$&'), 'more than one <Signature>'],
  [
    'a wrong signature value',
    (text: string) => text.replace('SignatureValue>', '$&AAAA'),
    'the signature is malformed',
  ],
  ['an HMAC', (text: string) => text.replace('ecdsa-sha256', 'hmac-sha256'), 'unsupported algorithm'],
  ['a reference to a URL', (text: string) => text.replace('URI="#', 'URI="file:///'), 'by its id'],
  ['a DOCTYPE', (text: string) => text.replace('?>', '?><!DOCTYPE x>'), 'must not have a DOCTYPE'],
  [
    'an expired Timestamp',
    (text: string) => {
      vi.setSystemTime(Date.now() + 300_001);
      return text;
    },
    'the Timestamp expired at',
  ],
])('%s', (_, change, reason) => {
  const message = expect.stringContaining(reason);

  it('is refused by a service', async () => {
    const { call, add } = signed({ request: change }, { unsigned: ['faults'] });
    await expect(call()).rejects.toMatchObject({ name: 'SoapFault', message });
    expect(add).not.toHaveBeenCalled();
  });

  it('is refused by a stub, even a lenient one', async () => {
    await expect(signed({ reply: change }).call({ mode: 'lenient' })).rejects.toMatchObject({
      name: 'SecurityError',
      message,
    });
  });
});

describe('the signer', () => {
  it('must be trusted, at either end', async () => {
    const untrusted = /the signer \\?"CN=mallory.* is not trusted/;
    await expect(signed({}, mallory).call()).rejects.toThrow(untrusted);
    await expect(signed({}, {}, mallory).call()).rejects.toThrow(untrusted);
  });

  it("cannot borrow another's certificate, nor hide its own", async () => {
    const base64 = ({ certificate }: Keys) => new X509Certificate(certificate).raw.toString('base64');
    const request = (text: string) => text.replace(base64(mallory), base64(alice));
    await expect(signed({ request }, mallory).call()).rejects.toThrow('not made with the key of a trusted');
    await expect(signed({}, { ...mallory, keyReference: 'thumbprint' }).call()).rejects.toThrow(
      'not made with the key',
    );
  });

  it('is found among several in one PEM text, or judged by a function', async () => {
    const trust = mallory.certificate + alice.certificate;
    expect(await signed({}, { keyReference: 'issuerSerial' }, { trust }).call()).toEqual({ total: 21 });
    const judge = { trust: async ({ raw }: X509Certificate) => raw.equals(new X509Certificate(alice.certificate).raw) };
    expect(await signed({}, {}, judge).call()).toEqual({ total: 21 });
    await expect(signed({}, mallory, judge).call()).rejects.toThrow('is not trusted');
  });

  it('must have a current certificate', async () => {
    vi.setSystemTime(Date.now() + 1000 * 86_400_000);
    await expect(signed().call()).rejects.toThrow('is valid only from');
  });

  it('may use SHA-1, or many references, only by leave', async () => {
    await expect(signed({}, { hash: 'sha1' }).call()).rejects.toThrow('set acceptSha1');
    expect(await signed({}, { hash: 'sha1' }, { acceptSha1: true }).call()).toEqual({ total: 21 });
    await expect(signed({}, {}, { maxReferences: 2 }).call()).rejects.toThrow('maxReferences (2)');
  });

  it('cannot have a request taken twice', async () => {
    const sent: string[] = [];
    const { call, add } = signed({ request: (text) => `${sent[sent.push(text) && 0]}${' '.repeat(sent.length)}` });
    await call();
    await expect(call()).rejects.toThrow('signature has been used before');
    expect(add).toHaveBeenCalledOnce();
  });
});

describe('what is not signed', () => {
  const reply = (text: string) =>
    text.replace('</soapenv:Header>', '<session xmlns="urn:shop"><token>x</token></session>$&');

  it('is left out with a warning, refused in strict mode, and read by leave', async () => {
    const [onWarning, onResponse] = [vi.fn(), vi.fn()];
    await signed({ reply }).call({ onWarning, onResponse });
    expect(onWarning.mock.calls[0]?.[0].message).toContain("add '{urn:shop}session' to unsigned");
    await signed({ reply }, { unsigned: ['{urn:shop}session'] }, { unsigned: ['{urn:shop}session'] }).call({
      onResponse,
    });
    expect(onResponse.mock.calls.map(([{ headers }]) => headers.session)).toEqual([undefined, { token: 'x' }]);
    await expect(signed({ reply }).call({ mode: 'strict' })).rejects.toThrow('the header session is not signed');
  });

  it('may be an attachment only by leave of both ends', async () => {
    const attached = { attachments: [{ data: PAGE }] };
    const leave = { unsigned: ['attachments'] } as const;
    await expect(signed().call(attached)).rejects.toThrow('a signature covers only binary fields');
    await expect(signed({}, leave).call(attached)).rejects.toThrow('an attachment is not signed');
    expect(await signed({}, leave, leave).call(attached)).toEqual({ total: 21 });
  });

  const FAULT = '<e:Fault><faultcode>e:Server</faultcode><faultstring>closed</faultstring></e:Fault>';
  it.each([
    [envelope(FAULT), 500, [], { name: 'SecurityError', message: expect.stringContaining('says "closed"') }],
    [envelope(FAULT), 500, ['faults'], { name: 'SoapFault', message: 'closed' }],
    [envelope(FAULT + RECEIPT), 200, ['faults'], { name: 'SecurityError' }],
    [envelope(RECEIPT + '<a>'.repeat(1001) + '</a>'.repeat(1001)), 200, [], { name: 'SecurityError' }],
    ['<html><h1>Down</h1></html>', 503, [], { name: 'TransportError', excerpt: 'Down' }],
    ['', 200, [], { name: 'TransportError' }],
  ] as const)('never gives a result (%#)', async (body, status, unsigned, error) => {
    const client = answering(body, { status }, { interceptors: [asAlice({ unsigned })], mode: 'lenient' });
    await expect(client.call('add', [item])).rejects.toMatchObject(error);
  });

  it('is refused by a service, even as a fault', async () => {
    const handler = shopHandler({}, { interceptors: [asBank({ unsigned: ['faults'] })] });
    for (const body of [envelope(ADD), envelope(FAULT)]) {
      const response = await handler(new Request('http://127.0.0.1/', { method: 'POST', body }));
      expect(await response.text()).toContain('the request is not signed');
    }
  });
});

it('checks keys when it is set up, and never quotes one', () => {
  const locked = createPrivateKey(alice.key).export({
    format: 'pem',
    type: 'pkcs8',
    cipher: 'aes-128-cbc',
    passphrase: 'open',
  });
  const setUp = (options: object) => () => x509({ ...alice, trust: false, ...options });
  expect(setUp({ key: locked, passphrase: 'open' })().sign).toBeDefined();
  expect(setUp({ key: locked, passphrase: 'shut' })).toThrow(/^the key cannot be read: [\w ,#]+$/);
  expect(setUp({ key: bank.key })).toThrow('the key does not belong to the certificate');
  expect(setUp({ trust: alice.key })).toThrow(/^trust must be the content of a certificate, as PEM or DER$/);
  expect(setUp({ trust: undefined })).toThrow('needs trust');
  expect(setUp({ trust: [] })).toThrow('trust has no certificate');
});
