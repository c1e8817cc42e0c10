import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { type X509EncryptionOptions, x509, x509Encryption } from '../../src/node/index.js';
import { type Cipher, security } from '../../src/soap/index.js';
import { XENC } from '../../src/soap/security/namespaces.js';
import { type Keys, makeKeys } from '../node/security/keys.js';
import { tap } from '../soap/archive.js';
import { envelope, implementation, rejection, shopClient, shopHandler } from '../soap/shop.js';
import { succeed } from '../support/process.js';
import { TestProject } from '../support/project.js';
import { hasProgram } from '../support/requirements.js';
import { startProcess } from './peers/peer.js';
import { hasWss4j, useWss4j } from './peers/wss4j.js';

const AWKWARD = 'Å <&>" \r\n\t\u0085\u2028😀';
const CIPHERS: Cipher[] = ['aes128-gcm', 'aes192-gcm', 'aes256-gcm', 'aes128-cbc', 'aes192-cbc', 'aes256-cbc'];
const peerFile = (name: string) => fileURLToPath(new URL(`peers/${name}`, import.meta.url));

let dir: string;
const keys = {} as Record<'ours' | 'peer', Keys>;

beforeAll(async () => {
  dir = new TestProject().dir;
  for (const name of ['ours', 'peer'] as const) {
    const { key } = await makeKeys(name);
    writeFileSync(join(dir, `${name}.key`), key);
    // OpenSSL gives a certificate a subject key identifier.
    const args = ['req', '-x509', '-key', `${name}.key`, '-subj', `/O=Pens, Inc./CN=${name}`];
    keys[name] = { key, certificate: await succeed('openssl', args, { cwd: dir }) };
    writeFileSync(join(dir, `${name}.pem`), keys[name].certificate);
  }
});

function secured(options: Partial<X509EncryptionOptions>, signs = true) {
  const { ours, peer } = keys;
  const encryption = x509Encryption({ ...ours, recipient: peer.certificate, ...options });
  return [security({ encryption, signatures: signs ? x509({ ...ours, trust: peer.certificate }) : undefined })];
}

describe.runIf(hasWss4j())('WSS4J', () => {
  const post = useWss4j(() => dir);

  async function request(options: Partial<X509EncryptionOptions>, port = 'Old', signs = true): Promise<string> {
    const { transport, requests } = tap(async () => new Response(null, { status: 503 }));
    await rejection(shopClient({ port, transport, interceptors: secured(options, signs) }).call('shout', [AWKWARD]));
    return requests[0]?.text ?? '';
  }

  it.each<Partial<X509EncryptionOptions>>([
    // WSS4J holds what arrives to the Basic Security Profile, which has no keys of 192 bits.
    ...CIPHERS.filter((cipher) => !cipher.includes('192')).map((cipher) => ({ cipher })),
    { keyTransport: 'rsa-1_5' },
    ...(['token', 'thumbprint', 'subjectKeyIdentifier'] as const).map((keyReference) => ({ keyReference })),
  ])('decrypts and verifies our request with %j', async (options) => {
    expect(await post('/check', await request(options))).toBe(`Body, Timestamp, decrypted ${AWKWARD}`);
  });

  it('decrypts SOAP 1.2, and what is not signed', async () => {
    expect(await post('/check', await request({}, 'New', false))).toBe(`decrypted ${AWKWARD}`);
  });

  /** Our service's reply to what WSS4J has signed and encrypted, and the name that its method got. */
  async function served(cipher: string, { reference = 2, transport = 'rsa-oaep-mgf1p', mode = 'Content' } = {}) {
    const uri = (cipher.endsWith('gcm') ? 'http://www.w3.org/2009/xmlenc11#' : XENC) + cipher;
    // The prefix is declared outside what is encrypted.
    const clear = envelope('<s:add><s:id>1</s:id><s:name>Å&#13;<![CDATA[<&]]><!-- note --></s:name></s:add>').replace(
      ' ',
      ' xmlns:s="urn:shop" ',
    );
    const body = await post(`/secure?${encodeURIComponent([reference, uri, XENC + transport, mode].join())}`, clear);
    expect(body).toContain('EncryptedData');
    const add = vi.fn(implementation.add);
    const handler = shopHandler({ add }, { interceptors: secured({ recipient: 'signer', acceptCbc: true }) });
    const headers = { 'content-type': 'text/xml' };
    const response = await handler(new Request('http://127.0.0.1:1/', { method: 'POST', headers, body }));
    return { reply: await response.text(), name: add.mock.calls[0]?.[0].name };
  }

  it.each<Parameters<typeof served>>([
    ...CIPHERS.map((cipher): [string] => [cipher]),
    ...[1, 4, 8].map((reference): Parameters<typeof served> => ['aes256-gcm', { reference }]),
    ['aes256-gcm', { mode: 'Element' }],
  ])('encrypts for our service with %s and %j, and decrypts its reply', async (...settings) => {
    const { reply, name } = await served(...settings);
    expect([name, await post('/check', reply)]).toEqual(['Å\r<&', 'Body, Timestamp, decrypted 2']);
  });

  it.each([
    ['tripledes-cbc', 'rsa-oaep-mgf1p'],
    ['aes256-cbc', 'rsa-1_5'],
  ])('is told that %s with %s is not supported', async (cipher, transport) => {
    expect(await served(cipher, { transport })).toEqual({
      reply: expect.stringContaining(':UnsupportedAlgorithm<'),
      name: undefined,
    });
  });
});

describe.runIf(hasProgram('soapcpp2', '-V') && hasProgram('gcc', '--version'))('a gSOAP server', () => {
  beforeAll(async () => {
    const share = '/usr/share/gsoap';
    await succeed('soapcpp2', ['-c', '-S', '-L', '-x', '-w', `-I${share}/import:${share}`, peerFile('gsoap/shop.h')], {
      cwd: dir,
    });
    const plugins = ['wsseapi', 'smdevp', 'mecevp', 'threads'].map((name) => `${share}/plugin/${name}.c`);
    const sources = [
      peerFile('gsoap/server.c'),
      'soapC.c',
      'soapServer.c',
      ...plugins,
      `${share}/custom/struct_timeval.c`,
    ];
    // The structures depend on these, so they must be those that Debian's library was built with.
    const features = ['IPV6', 'OPENSSL', 'GZIP', 'DOM'].map((name) => `-DWITH_${name}`);
    const libraries = ['-lgsoapssl', '-lssl', '-lcrypto', '-lz'];
    await succeed('gcc', ['-w', '-o', 'server', ...features, '-I.', `-I${share}/plugin`, ...sources, ...libraries], {
      cwd: dir,
    });
  }, 300_000);

  it.each(['gcm', 'cbc'] as const)('decrypts our request, and encrypts its reply, with AES-256 in %s', async (mode) => {
    const server = await startProcess(({ port }) => [join(dir, 'server'), dir, port, mode]);
    onTestFinished(() => server.stop());
    const { transport, replies } = tap(fetch);
    const client = shopClient({
      endpoint: server.url,
      transport,
      interceptors: secured({ cipher: `aes256-${mode}`, keyTransport: 'rsa-1_5' }),
    });
    expect(await client.call('shout', ['Å <&> 😀'])).toBe('gSOAP read Å <&> 😀');
    expect(replies[0]?.text).toContain(`#aes256-${mode}`);
    // When this fails, gSOAP has learnt RSA-OAEP, and docs/interoperability.md is out of date.
    const oaep = shopClient({ endpoint: server.url, interceptors: secured({ cipher: `aes256-${mode}` }) });
    await expect(oaep.call('shout', [''])).rejects.toThrow('soap_mec');
  });
});
