import { sign, verify, X509Certificate } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { type SigningFunction, x509 } from '../../../src/node/index.js';
import { inXmlForm, loadIdentity } from '../../../src/node/security/identity.js';
import { security } from '../../../src/soap/index.js';
import { tap } from '../../soap/archive.js';
import { item, shopClient, shopHandler } from '../../soap/shop.js';
import { makeKeys, toPkcs12 } from './keys.js';

describe('a function that signs', () => {
  it.each(['P-256', 'P-384', 'P-521'])('may give ECDSA on %s in either form', async (curve) => {
    const { key, certificate } = await makeKeys('card', { keyType: 'ec', curve });
    const { publicKey } = new X509Certificate(certificate);
    // A number in DER is longer or shorter by its first bits.
    for (let round = 0; round < 40; round++) {
      const dsaEncoding = round % 8 ? 'der' : 'ieee-p1363';
      const identity = loadIdentity({ certificate, key: (data, hash) => sign(hash, data, { key, dsaEncoding }) });
      const data = Buffer.of(round);
      expect(verify('sha384', data, inXmlForm(publicKey), await identity.sign(data, 'sha384'))).toBe(true);
    }
  });

  it.each(['rsa', 'ec'] as const)('is held to its %s certificate', async (keyType) => {
    const [own, other] = await Promise.all([makeKeys('own', { keyType }), makeKeys('other', { keyType })]);
    const run = (key: SigningFunction) => loadIdentity({ ...own, key }).sign(Buffer.of(1), 'sha256');
    await expect(run((data, hash) => sign(hash, data, other.key))).rejects.toThrow('does not fit the certificate');
    await expect(run(() => Buffer.of())).rejects.toThrow('does not fit the certificate');
    await expect(run(() => 'AAAA' as never)).rejects.toThrow('must give bytes');
    await expect(run(() => Promise.reject(new Error('no card')))).rejects.toThrow('no card');
    expect(() => loadIdentity({ key: () => Buffer.of() })).toThrow('give both key and certificate');
  });
});

it('signs a request by a function, and the reply with a PKCS#12 key', async () => {
  const [alice, bank] = await Promise.all([makeKeys('alice'), makeKeys('bank')]);
  const key: SigningFunction = async (data, hash) => sign(hash, data, alice.key);
  const stub = x509({ ...alice, key, trust: bank.certificate });
  const service = x509({ key: toPkcs12(bank, 'secret'), passphrase: 'secret', trust: alice.certificate });
  const { transport } = tap(
    shopHandler({ add: () => ({ total: 21 }) }, { interceptors: [security({ signatures: service })] }),
  );
  const client = shopClient({ transport, interceptors: [security({ signatures: stub })] });
  expect(await client.call('add', [item], { headers: { session: { token: 't' } } })).toEqual({ total: 21 });
});

it('refuses at once to name a certificate by a subject key identifier that it lacks', async () => {
  const keys = await makeKeys('bare', { keyType: 'ec' });
  expect(() => x509({ ...keys, trust: false, keyReference: 'subjectKeyIdentifier' })).toThrow(
    'no subject key identifier',
  );
});
