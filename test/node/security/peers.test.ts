// What other stacks send, and what they need of ours.

import { createPrivateKey, createPublicKey, X509Certificate } from 'node:crypto';
import forge from 'node-forge';
import { beforeAll, expect, it, vi } from 'vitest';
import { SignedXml } from 'xml-crypto';
import { type X509Options, x509 } from '../../../src/node/index.js';
import { EXCLUSIVE } from '../../../src/node/security/algorithms.js';
import { issuerName } from '../../../src/node/security/certificates.js';
import { addressing, createHandler, SoapClient, security } from '../../../src/soap/index.js';
import { DSIG, WSSE, WSU } from '../../../src/soap/security/namespaces.js';
import {
  ADD,
  binding,
  envelope,
  implementation,
  item,
  RECEIPT,
  shop,
  shopClient,
  shopHandler,
} from '../../soap/shop.js';
import { type Keys, makeKeys } from './keys.js';

let alice: Keys;
beforeAll(async () => {
  alice = await makeKeys('alice');
});

/** Another certificate for the same key. */
function reissued(subject: forge.pki.CertificateField[]): X509Certificate {
  const { pki } = forge;
  const certificate = pki.certificateFromPem(alice.certificate);
  certificate.serialNumber = '07';
  certificate.setIssuer(subject);
  certificate.sign(pki.privateKeyFromPem(alice.key));
  return new X509Certificate(pki.certificateToPem(certificate));
}

function service(trust: X509Options['trust']) {
  const handler = shopHandler({}, { interceptors: [security({ signatures: x509({ trust }) })] });
  return async (body: string) => (await handler(new Request('http://127.0.0.1/', { method: 'POST', body }))).text();
}

async function request(plan = shop): Promise<string> {
  let sent = '';
  const transport = async (_: string, { body }: { body: unknown }) => {
    sent = String(body);
    return new Response(envelope(RECEIPT));
  };
  const interceptors = [security({ signatures: x509({ ...alice, trust: false }) })];
  await new SoapClient(binding, plan, { transport, interceptors }).call('add', [item]);
  return sent;
}

function signedByXmlCrypto(body: string, names: string[], transforms: string[]): string {
  const signer = new SignedXml({
    privateKey: alice.key,
    idMode: 'wssecurity',
    canonicalizationAlgorithm: EXCLUSIVE,
    signatureAlgorithm: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256',
  });
  const digestAlgorithm = 'http://www.w3.org/2001/04/xmlenc#sha256';
  for (const name of names) signer.addReference({ xpath: `//*[local-name()='${name}']`, transforms, digestAlgorithm });
  const stamp = `<u:Timestamp xmlns:u="${WSU}"><u:Created>${new Date().toISOString()}</u:Created></u:Timestamp>`;
  const location = { reference: "//*[local-name()='Security']", action: 'append' } as const;
  signer.computeSignature(envelope(body, `<o:Security xmlns:o="${WSSE}">${stamp}</o:Security>`), { location });
  return signer.getSignedXml();
}

it('takes the enveloped-signature transform, and still sees a change', async () => {
  const signed = signedByXmlCrypto(ADD, ['Body', 'Timestamp'], [`${DSIG}enveloped-signature`, EXCLUSIVE]);
  const post = service(alice.certificate);
  expect(await post(signed.replace('>21<', '>99<'))).toContain('FailedCheck');
  expect(await post(signed)).toContain('>42<');
});

it('says that a reference leads inside the Body', async () => {
  const signed = signedByXmlCrypto(ADD, ['add', 'Body', 'Timestamp'], [EXCLUSIVE]);
  expect(await service(alice.certificate)(signed)).toContain('inside the Body');
});

it('finds the signer at the end of a certificate path', async () => {
  const own = new X509Certificate(alice.certificate).raw;
  const both = Buffer.concat([
    new X509Certificate((await makeKeys('authority', { keyType: 'ec' })).certificate).raw,
    own,
  ]);
  const path = Buffer.concat([Buffer.from([0x30, 0x82, both.length >> 8, both.length & 0xff]), both]);
  const sent = (await request()).replaceAll('#X509v3', '#X509PKIPathv1');
  const post = service(({ raw }) => raw.equals(own));
  expect(await post(sent.replace(own.toString('base64'), path.subarray(0, -1).toString('base64')))).toContain(
    'InvalidSecurityToken',
  );
  expect(await post(sent.replace(own.toString('base64'), path.toString('base64')))).toContain('>42<');
});

it('knows a replay that comes with a renewed certificate', async () => {
  const [old, renewed] = [new X509Certificate(alice.certificate), reissued([{ name: 'commonName', value: 'alice' }])];
  expect(renewed.publicKey.equals(createPublicKey(createPrivateKey(alice.key)))).toBe(true);
  const [post, sent] = [service([old, renewed]), await request()];
  expect(await post(sent)).toContain('>42<');
  expect(await post(sent.replace(old.raw.toString('base64'), renewed.raw.toString('base64')))).toContain('used before');
});

it("spells an issuer's unusual attributes by their numbers", () => {
  const certificate = reissued([
    { shortName: 'C', value: 'ES' },
    { type: '2.5.4.97', value: 'VAT' },
    { shortName: 'CN', value: 'Pens, Inc.' },
  ]);
  expect(issuerName(certificate)).toBe('CN=Pens\\, Inc.,2.5.4.97=#1303564154,C=ES');
});

it('signs as the policy says', async () => {
  const policy = [{ signature: 'request', hash: 'sha1', keyReference: 'thumbprint' }] as const;
  const plan = { ...shop, ports: shop.ports.map((port) => ({ ...port, policy })) };
  const sent = await request(plan);
  expect(sent).toMatch(/#rsa-sha1.*#ThumbprintSHA1/s);
  const post = (options: Partial<X509Options>) => {
    const interceptors = [security({ signatures: x509({ trust: alice.certificate, ...options }) })];
    return createHandler(binding, plan, implementation, { interceptors })(
      new Request('http://127.0.0.1/', { method: 'POST', body: sent }),
    );
  };
  expect([(await post({})).status, (await post({ acceptSha1: false })).status]).toEqual([200, 500]);
});

it('refuses a signed reply whose RelatesTo, signed or not, names another request', async () => {
  const reply = signedByXmlCrypto(RECEIPT, ['Body', 'Timestamp'], [EXCLUSIVE]);
  const relatesTo = '<RelatesTo xmlns="http://www.w3.org/2005/08/addressing">urn:other</RelatesTo>';
  const onWarning = vi.fn();
  const call = (body: string) =>
    shopClient({
      transport: async () => new Response(body),
      interceptors: [addressing({ required: true }), security({ signatures: x509({ trust: alice.certificate }) })],
      onWarning,
    }).call('add', [item]);
  expect(await call(reply)).toEqual({ total: 42 });
  expect(onWarning.mock.calls).toEqual([[expect.objectContaining({ code: 'missing-content' })]]);
  await expect(call(reply.replace('</e:Header>', `${relatesTo}$&`))).rejects.toThrow('answers the message');
});
