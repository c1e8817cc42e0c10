import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { signDocument, verifyDocument } from '../../src/node/index.js';
import { type Keys, makeKeys } from '../node/security/keys.js';
import { asTemplate, hasXmlsec, signatureErrors, signWithXmlsec } from '../support/xmlsec.js';

const IDS = { part: 'Id' };
const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const INCLUSIVE = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';

const keys = {} as Record<'rsa' | 'ec', Keys>;
beforeAll(async () => {
  for (const keyType of ['rsa', 'ec'] as const) keys[keyType] = await makeKeys(keyType, { keyType });
});

const some = (...pieces: string[]) => fc.subarray(pieces).map((chosen) => chosen.join(''));
const startTag = fc.record({
  prefix: fc.constantFrom('', '', 'a:', 'B:'),
  rest: fc
    .tuple(
      fc.constantFrom('', '', ' xmlns=""', ' xmlns="urn:d"', ' xmlns="urn:a"'),
      some(' xmlns:a="urn:other"', ' xmlns:B="urn:a:longer"', ' xmlns:unused="urn:u"', ' xmlns:ds="urn:not-dsig"'),
      some(' z="&#13;&#9;\n\t&lt;/>"', " a:y='\"é'", ' B:x="a:name"', ' xml:lang="pt"', ' xml:space="preserve"'),
    )
    .map((parts) => parts.join('')),
});
const element = (name: string, content: fc.Arbitrary<string>, more = '') =>
  fc
    .tuple(startTag, content)
    .map(
      ([{ prefix, rest }, inside]) =>
        `<${prefix}${name}${rest}${more}${inside ? `>${inside}</${prefix}${name}>` : '/>'}`,
    );
const leaf = fc.constantFrom(
  'é😀',
  '&#13;\r\n',
  '\u0085\u2028',
  '<![CDATA[<a>&]]>',
  '<![CDATA[]]>',
  '<!-- <b> -->',
  '<?pi  a>b ?>',
  '<?pi?>',
  '&gt;',
);
const content = (depth: number): fc.Arbitrary<string> =>
  fc
    .array(depth === 0 ? leaf : fc.oneof(leaf, element('e', content(depth - 1))), { maxLength: 3 })
    .map((parts) => parts.join(''));
const document = fc
  .tuple(
    some('<?before x?>\n', '<!-- c -->'),
    some(' xmlns="urn:root"', ' xml:lang="en"'),
    content(1),
    element('part', content(3), ' Id="p"'),
    some('\n<?after?>'),
  )
  .map(
    ([before, more, first, part, after]) =>
      `${before}<root xmlns:a="urn:a" xmlns:B="urn:b"${more}>${first}${part}</root>${after}`,
  );

describe.runIf(hasXmlsec())('xmlsec1', () => {
  it('agrees with us, both ways, on 150 documents that are awkward to canonicalize', async () => {
    const options = fc.record({
      type: fc.constantFrom('rsa', 'ec'),
      hash: fc.constantFrom('sha1', 'sha256', 'sha384', 'sha512'),
      canonicalization: fc.constantFrom('exclusive', 'inclusive'),
      prefix: fc.constantFrom('ds', '', 'a'),
      target: fc.constantFrom({}, { place: 'first' }, { id: 'p' }, { id: 'p', place: 'sibling' }),
    });
    let count = 0;
    for (const [xml, { type, target, ...form }] of fc.sample(fc.tuple(document, options), { numRuns: 150, seed: 1 })) {
      const signed = await signDocument(xml, { ...keys[type], ...form, ...target });
      expect(await signatureErrors(signed, keys[type].certificate, IDS), signed).toBe('');
      const trusting = { trust: keys[type].certificate, acceptSha1: true };
      const theirs = await signWithXmlsec(asTemplate(signed), keys[type], IDS);
      expect((await verifyDocument(theirs, trusting)).xml).toBe((await verifyDocument(signed, trusting)).xml);
      count++;
    }
    expect(count).toBe(150);
  }, 300_000);

  it.each([`${EXCLUSIVE}WithComments`, `${INCLUSIVE}#WithComments`, 'http://www.w3.org/2006/12/xml-c14n11'])(
    'signs with %s',
    async (algorithm) => {
      const xml = '<root xml:id="r" xml:lang="en" xmlns:u="urn:u"><part Id="p">a<!-- unsigned -->b</part></root>';
      const template = asTemplate(await signDocument(xml, { ...keys.rsa, id: 'p' }))
        .replaceAll(EXCLUSIVE, algorithm)
        .replace('<ds:SignedInfo>', '$&<!-- signed -->');
      const verified = await verifyDocument(await signWithXmlsec(template, keys.rsa, IDS), {
        trust: keys.rsa.certificate,
      });
      expect(verified.xml).toMatch(/^<part [^>]*>ab<\/part>$/);
    },
  );

  it('signs without listing prefixes, and only that of XML Schema is given back', async () => {
    const xml = '<root xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t"><v a="xs:string" b="t:Own"/></root>';
    const template = asTemplate(await signDocument(xml, keys.rsa)).replace(/<ec:InclusiveNamespaces[^>]*>/, '');
    const verified = await verifyDocument(await signWithXmlsec(template, keys.rsa), { trust: keys.rsa.certificate });
    expect(verified.xml).toBe(
      '<root xmlns:xs="http://www.w3.org/2001/XMLSchema"><v a="xs:string" b="t:Own"></v></root>',
    );
  });

  it.each([
    ['ISO-8859-1', (text: string) => Buffer.from(text, 'latin1')],
    ['UTF-8', (text: string) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ])('verifies a file in %s', async (encoding, encode) => {
    const bytes = encode(
      `<?xml version="1.0" encoding="${encoding}"?>\r\n<año><part Id="ñ">Muñoz\r\n&#8364;</part></año>`,
    );
    const signed = await signDocument(bytes, keys.rsa);
    expect(await signatureErrors(signed, keys.rsa.certificate)).toBe('');
    const byId = await signDocument(bytes, { ...keys.rsa, id: 'ñ' });
    expect((await verifyDocument(byId, { trust: keys.rsa.certificate })).xml).toBe('<part Id="ñ">Muñoz\n€</part>');
  });
});
