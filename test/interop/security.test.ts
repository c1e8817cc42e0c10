import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { toNodeListener, type X509Options, x509 } from '../../src/node/index.js';
import { addressing, attachments, type SecurityOptions, security, senderOf } from '../../src/soap/index.js';
import { DSIG, WSSE, WSU } from '../../src/soap/security/namespaces.js';
import { type Keys, makeKeys } from '../node/security/keys.js';
import { ARCHIVE_WSDL, buildArchive, copier, PAGE, tap } from '../soap/archive.js';
import { envelope, SOAP_11 } from '../soap/shop.js';
import type { Untyped } from '../support/compile.js';
import { execute, succeed } from '../support/process.js';
import { TestProject } from '../support/project.js';
import { hasProgram } from '../support/requirements.js';
import { serve } from './peers/peer.js';
import { hasWss4j, useWss4j } from './peers/wss4j.js';

const PASSWORD = 'pä<&>ss';
/** Has what canonicalization and parsers treat specially. */
const AWKWARD = 'Å <&>" \r\n\t\u0085\u2028😀';
const ORIGINAL = '<original xmlns="urn:archive"><name>Å&#13;&#133;<![CDATA[<&]]><!-- note --></name></original>';
const users = { passwordOf: (username: string) => (username === 'zoë' ? PASSWORD : undefined) };
const peerFile = (name: string) => fileURLToPath(new URL(`peers/security/${name}`, import.meta.url));

let generated: Untyped;
let dir: string;
const keys = {} as Record<'ours' | 'peer' | 'curve', Keys>;

beforeAll(async () => {
  generated = await buildArchive();
  dir = new TestProject().dir;
  for (const name of ['ours', 'peer', 'curve'] as const) {
    keys[name] = await makeKeys(name, { keyType: name === 'curve' ? 'ec' : 'rsa' });
    writeFileSync(join(dir, `${name}.key`), keys[name].key);
    // OpenSSL gives a certificate a subject key identifier.
    if (name === 'ours') {
      const args = ['req', '-x509', '-key', 'ours.key', '-subj', '/O=Pens, Inc./CN=ours'];
      keys.ours = { ...keys.ours, certificate: await succeed('openssl', args, { cwd: dir }) };
    }
    writeFileSync(join(dir, `${name}.pem`), keys[name].certificate);
  }
});

function service(options: SecurityOptions, copy: Untyped['copy'] = copier.copy) {
  const interceptors = [security(options), addressing({ required: false }), attachments({ mtom: false })];
  return generated.createArchiveServiceHandler({ copy }, { interceptors });
}

/** The request that our stub sends. */
async function request(
  options: SecurityOptions,
  { port = 'Soap11', mtom = false, otherHeaders = [] as string[] } = {},
) {
  const { transport, requests } = tap(async () => new Response(null, { status: 503 }));
  const interceptors = [security(options), attachments({ mtom })];
  const stub = new generated.ArchiveServiceStub({ port, transport, interceptors });
  await expect(stub.copy({ name: AWKWARD, page: [PAGE] }, { otherHeaders })).rejects.toMatchObject({ status: 503 });
  return Buffer.from(requests[0]?.text ?? '', 'latin1').toString();
}

const signing = (options?: Partial<X509Options>) => ({ signatures: x509({ ...keys.ours, trust: false, ...options }) });

/** What our service makes of a request: the sender and the folder's name, or the fault. */
async function received(xml: string, options: SecurityOptions): Promise<unknown> {
  const copy = vi.fn(copier.copy as Untyped['copy']);
  const headers = { 'content-type': 'text/xml' };
  const response = await service(
    options,
    copy,
  )(new Request('http://127.0.0.1/', { method: 'POST', headers, body: xml }));
  const [folder, context] = copy.mock.calls[0] ?? [];
  if (!folder) return response.text();
  const { username, signer } = senderOf(context);
  return [username, signer?.subject.split('=').at(-1), folder.name];
}

describe.runIf(hasProgram('/usr/bin/python3', '-c', 'import zeep, xmlsec'))('zeep as a client', () => {
  async function call(options: SecurityOptions, settings: readonly object[]): Promise<string[]> {
    const { url, stop } = await serve(toNodeListener(service(options)));
    const args = [peerFile('zeep_client.py'), ARCHIVE_WSDL, url];
    return JSON.parse(
      await succeed('/usr/bin/python3', args, { cwd: dir, input: JSON.stringify(settings) }).finally(stop),
    );
  }

  it('sends text and digest tokens', async () => {
    const settings = [PASSWORD, 'wrong'].flatMap((password) => [{ password }, { password, digest: true }]);
    expect(await call({ users }, settings)).toEqual([
      'Å\u2028',
      'Å\u2028',
      'FailedAuthentication',
      'FailedAuthentication',
    ]);
  });

  it('signs requests, and verifies our replies', async () => {
    const peer = { key: 'peer.key', certificate: 'peer.pem', trust: 'ours.pem', password: PASSWORD };
    // zeep signs only the Body and the Timestamp.
    const unsigned = ['Action', 'MessageID', 'To'].map(
      (name) => `{http://www.w3.org/2005/08/addressing}${name}` as const,
    );
    const options = { users, ...signing({ trust: keys.peer.certificate, unsigned, acceptSha1: true }) };
    const settings = [peer, { ...peer, binary: true }, { ...peer, sha1: true }, { ...peer, trust: 'peer.pem' }];
    expect(await call(options, settings)).toEqual(['Å\u2028', 'Å\u2028', 'Å\u2028', 'the reply is not verified']);
  });
});

describe.runIf(hasProgram('xmlsec1', '--version'))('xmlsec1', () => {
  const names = ['Body', 'Timestamp', 'UsernameToken', 'Action', 'MessageID', 'ReplyTo', 'To', 'mixed'];
  const ids = names.flatMap((name) => ['--id-attr:Id', name]);
  const verdict = async (input: string, signer = 'ours') =>
    (await execute('xmlsec1', ['verify', ...ids, '--pubkey-cert-pem', `${signer}.pem`, '-'], { cwd: dir, input }))
      .stderr;

  it.each([
    ['ours', 'sha1', 'Soap11'],
    ['ours', 'sha256', 'Soap12'],
    ['ours', 'sha512', 'Soap11'],
    ['curve', 'sha384', 'Soap11'],
  ] as const)('verifies what we sign with the key %s and %s', async (signer, hash, port) => {
    const xml = await request(signing({ ...keys[signer], hash }), { port });
    expect(await verdict(xml, signer)).toMatch(/^OK\n.* 6\/6/m);
    expect(await verdict(xml.replace('Å', 'A'), signer)).toMatch(/^FAIL/m);
  });

  it('agrees on the canonical form of awkward namespaces, and sees the prefix of a value signed', async () => {
    const mixed = `<Z:mixed xmlns:Z="urn:1" xmlns:a="urn:12" xmlns:q="urn:q" Z:z="q:name" a:a="&#9;"><Z:in xmlns:Z="urn:2"><Z:in xmlns:Z="urn:1" xml:lang="en"/></Z:in></Z:mixed>`;
    const xml = await request(signing(), { otherHeaders: [mixed] });
    expect(await verdict(xml)).toMatch(/^OK\n.* 7\/7/m);
    expect(await verdict(xml.replace('urn:q', 'urn:other'))).toMatch(/^FAIL/m);
  });

  it('verifies a message that we sent by MTOM, once its part is put back', async () => {
    const xml = /<\?xml.*Envelope>/s.exec(await request(signing(), { mtom: true }))?.[0] ?? '';
    expect(await verdict(xml)).toMatch(/^FAIL/m);
    expect(await verdict(xml.replace(/<xop:Include[^>]*>/, Buffer.from(PAGE).toString('base64')))).toMatch(/^OK/m);
  });

  it.each([
    ['peer', 'rsa', 'http://www.w3.org/2001/10/xml-exc-c14n#'],
    ['peer', 'rsa', 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315'],
    ['curve', 'ecdsa', 'http://www.w3.org/2001/10/xml-exc-c14n#'],
  ] as const)('signs for our service with the key %s, %s and %s', async (signer, method, c14n) => {
    const template = `<S:Envelope xmlns:S="${SOAP_11}" xmlns:u="${WSU}" xmlns:o="${WSSE}" xmlns:idle="urn:idle">
      <S:Header><o:Security><Signature xmlns="${DSIG}"><SignedInfo>
        <CanonicalizationMethod Algorithm="${c14n}"/>
        <SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#${method}-sha256"/>
        <Reference URI="#body"><Transforms><Transform Algorithm="${c14n}"/></Transforms>
          <DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><DigestValue/></Reference>
      </SignedInfo><SignatureValue/></Signature></o:Security></S:Header>
      <S:Body u:Id="body">${ORIGINAL}</S:Body></S:Envelope>`;
    const xml = await succeed('xmlsec1', ['sign', ...ids, '--privkey-pem', `${signer}.key`, '-'], {
      cwd: dir,
      input: template,
    });
    const signatures = x509({ trust: [keys.ours.certificate, keys.peer.certificate, keys.curve.certificate] });
    expect(await received(xml, { signatures, timestamp: false })).toEqual([undefined, signer, 'Å\r\u0085<&']);
  });
});

describe.runIf(hasWss4j())('WSS4J', () => {
  const post = useWss4j(() => dir);

  it.each(['text', 'digest'] as const)('accepts our %s token and Timestamp', async (type) => {
    const send = async (password: string) =>
      post('/check', await request({ token: { username: 'zoë', password, type }, timestamp: true }));
    expect(await send(PASSWORD)).toBe('user zoë');
    expect(await send('wrong')).toContain('could not be authenticated');
  });

  it.each(['token', 'signedToken', 'issuerSerial', 'thumbprint', 'subjectKeyIdentifier'] as const)(
    'finds our key by its %s',
    async (keyReference) => {
      const xml = await request({ ...signing({ keyReference }), token: { username: 'zoë', password: PASSWORD } });
      const token = keyReference === 'signedToken' ? 'BinarySecurityToken, ' : '';
      expect(await post('/check', xml)).toBe(
        `Action, ${token}Body, MessageID, ReplyTo, Timestamp, To, UsernameToken, user zoë`,
      );
      expect(await post('/check', xml.replace('Å', 'A'))).toContain('signature or decryption was invalid');
    },
  );

  it.each([
    ['a token', 1],
    ['issuer and serial number', 2],
    ['the certificate as its identifier', 3],
    ['its subject key identifier', 4],
    ['its thumbprint', 8],
  ])('signs for our service, naming its key by %s', async (_, type) => {
    const xml = await post(`/secure?${type}`, envelope(ORIGINAL));
    const trusting = (name: 'peer' | 'ours') => ({ users, signatures: x509({ trust: keys[name].certificate }) });
    expect(await received(xml, trusting('peer'))).toEqual(['zoë', 'peer', 'Å\r\u0085<&']);
    expect(await received(xml, trusting('ours'))).toMatch(/FailedAuthentication|FailedCheck/);
  });
});
