import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { signDocument, verifyDocument } from '../../src/node/index.js';
import { type Keys, makeKeys } from '../node/security/keys.js';
import { build } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { hasCorpus } from '../support/requirements.js';
import { extractSchemas, hasXmllint, schemaErrors } from '../support/xmllint.js';
import { asTemplate, hasXmlsec, signatureErrors, signWithXmlsec } from '../support/xmlsec.js';
import { STANDARDS } from './standards.js';

const NFE = 'http://www.portalfiscal.inf.br/nfe';
const SIGNATURE = /<(\w+:|)Signature[\s>].*?<\/\1Signature>/gs;

/** For each standard, where a free text starts, and what is put there. NF-e allows only Latin-1, and no line break. */
const CASES = [
  { name: 'nfe', text: /<xNome>[^<]*/, added: '<xNome>São João', least: 13, options: { prefixes: { '': NFE } } },
  { name: 'facturae', text: /<ItemDescription>[^<]*/, added: '<ItemDescription>Año&#13;\n€ 😀', least: 7, options: {} },
  { name: 'saml', text: /(<\w+:Issuer[^>]*>)[^<]*/, added: '$1Zoë&#13;\n\u0085\u2028😀', least: 10, options: {} },
];

let keys: Keys;
beforeAll(async () => {
  keys = await makeKeys('Señal');
});

describe.runIf(hasCorpus() && hasXmllint() && hasXmlsec()).each(CASES)(
  'signed $name',
  ({ name, text, added, least, options }) => {
    const { settings = {}, documents = [] } = STANDARDS.find((standard) => standard.name === name) ?? {};

    it('is written, signed and valid, xmlsec1 verifies it, and we verify what xmlsec1 signs', async () => {
      const { exports, compilation } = await build(new TestProject(), settings);
      const { binding } = exports;
      // NF-e includes a schema that has no namespace.
      const schema =
        name === 'nfe'
          ? ([settings.schema].flat().at(-1) as string)
          : extractSchemas(compilation.contract as NonNullable<typeof compilation.contract>);
      let count = 0;
      for (const path of documents) {
        const original = readFileSync(path, 'utf8');
        if (!text.test(original)) continue;
        const read = binding.unmarshal(original.replace(text, added), { onWarning: () => {} });
        const object = read.nFe ?? read;
        const element = name === 'nfe' ? 'NFe' : undefined;
        const written = binding.marshal(object, {
          ...options,
          element,
          forSigning: true,
          indent: true,
          onWarning: () => {},
        });
        // Between elements, every schema allows a carriage return.
        const unsigned = written.replace(SIGNATURE, '').replace(/\n(?=\s*<)/g, '&#13;\r\n');
        const root = /<(?:\w+:)?(\w+)/.exec(unsigned.replace(/<[?!][^>]*>/g, ''))?.[1] as string;
        const ids = name === 'nfe' ? { infNFe: 'Id' } : { [root]: 'ID' };

        const signed = await signDocument(unsigned, keys);
        expect(signed.replace(SIGNATURE, ''), path).toBe(unsigned);
        expect(await signDocument(unsigned, { ...keys, binding })).toBe(signed);
        expect(await schemaErrors(signed, schema), path).toBe('');
        expect(await signatureErrors(signed, keys.certificate, ids), path).toBe('');
        expect(await signatureErrors(signed.replaceAll('&#13;', ''), keys.certificate, ids)).not.toBe('');

        const theirs = await signWithXmlsec(asTemplate(signed), keys, ids);
        const { xml } = await verifyDocument(theirs, { trust: keys.certificate });
        const expected = name === 'nfe' ? object.infNFe : binding.unmarshal(unsigned, { onWarning: () => {} });
        expect(binding.unmarshal(xml, expected.constructor, { onWarning: () => {} }), path).toEqual(expected);
        count++;
      }
      console.log(`${name}: ${count} documents signed both ways`);
      expect(count).toBeGreaterThanOrEqual(least);
    });

    it('gets the verdict of xmlsec1 on the signatures that others have made', async () => {
      const verdicts: boolean[] = [];
      for (const path of documents) {
        const bytes = readFileSync(path);
        const [, carried] = /SignatureValue.*?X509Certificate>([^<]+)/s.exec(bytes.toString()) ?? [];
        if (!carried) continue;
        const ours = await (async () => {
          const trust = new X509Certificate(Buffer.from(carried, 'base64'));
          return verifyDocument(bytes, { trust, at: new Date(trust.validFrom), acceptSha1: true });
        })().catch((error: Error) => error);
        const ids = { infNFe: 'Id', Response: 'ID', EntityDescriptor: 'ID', SignedProperties: 'Id' };
        const theirs = await signatureErrors(bytes, undefined, ids);
        expect(!(ours instanceof Error), `${path}: ${ours} ${theirs}`).toBe(theirs === '');
        verdicts.push(theirs === '');
      }
      console.log(`${name}: ${verdicts.filter(Boolean).length} of ${verdicts.length} signatures of others are valid`);
      expect(verdicts.length).toBeGreaterThan(1);
    });
  },
);
