import { sign, X509Certificate } from 'node:crypto';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  type SignDocumentOptions,
  signDocument,
  type VerifyDocumentOptions,
  verifyDocument,
} from '../../../src/node/index.js';
import { type Keys, makeKeys, toPkcs12 } from '../security/keys.js';

const SIGNATURE = /<(ds:|)Signature[ >].*?<\/\1Signature>/gs;
const PAY = '<pay Id="p"><to>Zoë</to><sum>5</sum></pay>';
const ORDER = `<order><note/>${PAY}<end/></order>`;
const NFE = 'http://www.portalfiscal.inf.br/nfe';

let [alice, bob] = [] as unknown as [Keys, Keys];
beforeAll(async () => {
  [alice, bob] = await Promise.all([makeKeys('alice'), makeKeys('bob', { keyType: 'ec' })]);
});

const signed = (xml: string, options: Partial<SignDocumentOptions> = {}) => signDocument(xml, { ...alice, ...options });
const verified = async (xml: string, options: Partial<VerifyDocumentOptions> = {}) =>
  (await verifyDocument(xml, { trust: alice.certificate, ...options })).xml;
const outline = (xml: string) => xml.replace(SIGNATURE, '§');
const refusal = (code: string, words: string) => ({ code, message: expect.stringContaining(words) });

describe('signDocument', () => {
  it.each<[Partial<SignDocumentOptions>, string]>([
    [{}, `<order><note/>${PAY}<end/>§</order>`],
    [{ place: 'first' }, `<order>§<note/>${PAY}<end/></order>`],
    [{ place: { after: 'note' } }, `<order><note/>§${PAY}<end/></order>`],
    [{ place: { inside: 'note' } }, `<order><note>§</note>${PAY}<end/></order>`],
    [{ id: 'p' }, ORDER.replace('</pay>', '§</pay>')],
    [{ id: 'p', place: 'sibling' }, `<order><note/>${PAY}§<end/></order>`],
  ])('places the signature by %j', async (options, expected) => {
    const xml = await signed(ORDER, options);
    expect(outline(xml)).toBe(expected);
    expect(await verified(xml)).toBe(options.id ? PAY : `<order><note></note>${PAY}<end></end></order>`);
  });

  it('changes no other character', async () => {
    const xml = `<?xml version='1.0'?>\r\n<!-- <a> --><?p <b>?><a x='/>' y=">"\r\n><![CDATA[</a>]]><b\n/></a >\n`;
    expect(outline(await signed(xml))).toBe(xml.replace('</a >', '§</a >'));
  });

  it('takes a PKCS#12 file or a function, and gives what the PEM key gives', async () => {
    const expected = await signed(ORDER);
    expect(await signDocument(ORDER, { key: toPkcs12(alice, 'pw'), passphrase: 'pw' })).toBe(expected);
    expect(await signed(ORDER, { key: async (data, hash) => sign(hash, data, alice.key) })).toBe(expected);
  });

  it('signs an NF-e as its standard prescribes, so that it holds inside a receipt', async () => {
    const note = await signed(`<NFe xmlns="${NFE}"><infNFe Id="NFe1"/><infNFeSupl/></NFe>`);
    expect(note).toMatch(/<infNFeSupl\/><Signature xmlns=.*REC-xml-c14n.*rsa-sha1.*URI="#NFe1"/);
    const receipt = `<nfeProc xmlns="${NFE}">${note}<protNFe/></nfeProc>`;
    expect(await verified(receipt)).toBe(`<infNFe xmlns="${NFE}" Id="NFe1"></infNFe>`);
    await expect(verified(receipt, { acceptSha1: false })).rejects.toMatchObject({ code: 'UnsupportedAlgorithm' });
    await expect(verified(receipt.replace('<nfeProc', '$& xmlns:x="urn:x"'))).rejects.toMatchObject(
      refusal('FailedCheck', 'other namespaces'),
    );
    const batch = `<enviNFe xmlns="${NFE}"><NFe><infNFe Id="a"/></NFe><NFe><infNFe Id="b"/></NFe></enviNFe>`;
    await expect(signed(batch)).rejects.toMatchObject(refusal('usage', '"a" or "b"'));
    const both = await signed(await signed(batch, { id: 'a' }), { id: 'b' });
    await expect(verified(both)).rejects.toMatchObject(refusal('InvalidSecurity', 'choose one'));
    expect(await verified(both, { id: 'b' })).toContain('Id="b"');
  });

  it('never breaks a signature that is there', async () => {
    const whole = await signed(ORDER);
    await expect(signed(whole)).rejects.toMatchObject(refusal('usage', 'set replace'));
    await expect(signed(whole, { id: 'p' })).rejects.toMatchObject(refusal('usage', 'inner element first'));
    expect(await signed(whole.replace('>5<', '>6<'), { replace: true })).toBe(
      await signed(ORDER.replace('>5<', '>6<')),
    );

    const nested = await signed(await signed(ORDER, { ...bob, id: 'p' }));
    expect(outline(await verified(nested))).toContain('§</pay>');
    expect(await verified(nested, { trust: bob.certificate, path: 'order/pay' })).toBe(PAY);
    const beside = { id: 'p', place: 'sibling' } as const;
    const twice = await signed(await signed(ORDER, beside), { ...bob, ...beside });
    for (const { certificate } of [alice, bob]) expect(await verified(twice, { trust: certificate })).toBe(PAY);
  });

  it.each<[string, object, string]>([
    [ORDER, { id: 'q' }, 'usage'],
    [`<a>${PAY}${PAY}</a>`, { id: 'p' }, 'duplicate-id'],
    [ORDER, { place: 'sibling' }, 'usage'],
    [ORDER, { place: { after: 'sum' } }, 'usage'],
    [ORDER, { place: 'top' }, 'usage'],
    [ORDER, { hash: 'md5' }, 'usage'],
    [ORDER, { canonicalization: 'none' }, 'usage'],
    [ORDER, { prefix: 'a b' }, 'usage'],
    [ORDER, { maxDepth: 2 }, 'limit-exceeded'],
    ['<a>', {}, 'malformed-xml'],
    ['<!DOCTYPE a><a/>', {}, 'malformed-xml'],
  ])('refuses %s with %j', async (xml, options, code) => {
    await expect(signed(xml, options)).rejects.toMatchObject({ name: 'BindingError', code });
  });
});

describe('verifyDocument', () => {
  it('tells who signed, and refuses anybody else', async () => {
    const xml = await signed(ORDER);
    const { signer } = await verifyDocument(xml, { trust: [bob.certificate, alice.certificate] });
    expect(signer.subject).toContain('CN=alice');
    for (const trust of [bob.certificate, () => false])
      await expect(verified(xml, { trust })).rejects.toMatchObject(refusal('FailedAuthentication', 'CN=alice'));
    await expect(verified(xml, { trust: undefined as never })).rejects.toThrow('needs trust');
    await expect(verified(xml, { at: new Date('2001-01-01') })).rejects.toMatchObject({ code: 'InvalidSecurityToken' });

    const bare = xml.replace(/<ds:KeyInfo>.*<\/ds:KeyInfo>/, '');
    expect(await verified(bare)).toContain(PAY);
    await expect(verified(bare, { trust: bob.certificate })).rejects.toMatchObject({ code: 'FailedCheck' });
    const borrowed = (await signed(ORDER, bob)).replace(
      /(?<=X509Certificate>)[^<]+/,
      new X509Certificate(alice.certificate).raw.toString('base64'),
    );
    await expect(verified(borrowed)).rejects.toMatchObject({ code: 'FailedCheck' });
  });

  it('gives nothing that is not signed', async () => {
    const xml = (await signed(ORDER, { id: 'p' }))
      .replace('Zoë', 'Z<!-- cut -->oë')
      .replace('</ds:Signature>', '<ds:Object><sum>9</sum></ds:Object>$&')
      .replace('<note/>', '<note>added</note>');
    expect(await verified(xml)).toBe(PAY);
  });

  const forged = PAY.replace('>5<', '>9<');
  const other = forged.replace('"p"', '"q"');
  it.each<[string, (pay: string, signature: string) => string, string, string]>([
    ['no signature', () => ORDER, 'InvalidSecurity', 'not signed'],
    [
      'a changed value',
      (_, signature) => `<order>${forged}${signature}</order>`,
      'FailedCheck',
      'order/pay has been changed',
    ],
    [
      'an added instruction',
      (pay, signature) => `<order>${pay.replace('5', '<?x?>5')}${signature}</order>`,
      'FailedCheck',
      'changed',
    ],
    ['a removed element', (_, signature) => `<order>${other}${signature}</order>`, 'FailedCheck', 'removed'],
    ['a repeated id', (pay, signature) => `<order>${pay}<x id="p"/>${signature}</order>`, 'FailedCheck', '2 elements'],
    [
      'an unsigned double',
      (pay, signature) => `<order>${other}${pay}${signature}</order>`,
      'FailedCheck',
      'is not signed',
    ],
    ['a double around it', (pay, signature) => `<pay>${pay}${signature}</pay>`, 'FailedCheck', 'is not signed'],
    [
      'an element moved alone',
      (pay, signature) => `<order><x>${pay}</x>${signature}</order>`,
      'FailedCheck',
      'moved away',
    ],
    ['both moved', (pay, signature) => `<order><x>${pay}${signature}</x></order>`, 'FailedCheck', 'state its path'],
    [
      'an element inside its signature',
      (pay, signature) =>
        `<order>${other}${signature.replace('</ds:Signature>', `<ds:Object>${pay}</ds:Object>$&`)}</order>`,
      'FailedCheck',
      'nothing outside',
    ],
    [
      'two SignedInfo',
      (pay, signature) => `<order>${pay}${signature.replace(/<ds:SignedInfo>.*<\/ds:SignedInfo>/, '$&$&')}</order>`,
      'InvalidSecurity',
      'more than one',
    ],
    [
      'no SignatureValue',
      (pay, signature) => `<order>${pay}${signature.replaceAll('SignatureValue', 'Value')}</order>`,
      'InvalidSecurity',
      'has no',
    ],
    [
      'a reference to a file',
      (pay, signature) => `<order>${pay}${signature.replace('#p', 'pay.xml')}</order>`,
      'InvalidSecurity',
      'names neither',
    ],
    [
      'HMAC',
      (pay, signature) => `<order>${pay}${signature.replace('rsa-sha256', 'hmac-sha256')}</order>`,
      'UnsupportedAlgorithm',
      'hmac',
    ],
    [
      'too many signatures',
      (pay, signature) => `<order>${pay}${signature.repeat(33)}</order>`,
      'InvalidSecurity',
      'maxReferences',
    ],
  ])('refuses %s', async (_, change, code, words) => {
    const [signature = ''] = (await signed(ORDER, { id: 'p', place: 'sibling' })).match(SIGNATURE) ?? [];
    await expect(verified(change(PAY, signature))).rejects.toMatchObject({
      name: 'SecurityError',
      ...refusal(code, words),
    });
  });

  it('holds the element to its path and its id, and SHA-1 to a choice', async () => {
    const deep = await signed(`<a><b><c key="k"/></b></a>`, { id: 'k', idAttribute: 'key', hash: 'sha1' });
    const options = { idAttribute: 'key', path: 'a/b/c', acceptSha1: true };
    expect(await verified(deep, options)).toBe('<c key="k"></c>');
    for (const wrong of [{ path: 'a/c' }, { id: 'j' }, { idAttribute: undefined }])
      await expect(verified(deep, { ...options, ...wrong })).rejects.toMatchObject({ code: 'FailedCheck' });
    await expect(verified(deep, { ...options, acceptSha1: undefined })).rejects.toMatchObject(
      refusal('UnsupportedAlgorithm', 'acceptSha1'),
    );
  });
});
