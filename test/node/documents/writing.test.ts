import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import type { Settings } from '../../../src/compiler/settings.js';
import { type BindingIssue, marshalStream } from '../../../src/index.js';
import { signDocument, verifyDocument } from '../../../src/node/index.js';
import { build, compileProject } from '../../support/compile.js';
import { REPOSITORY, TestProject } from '../../support/project.js';
import { type Keys, makeKeys } from '../security/keys.js';

const example = (path: string) => readFileSync(join(REPOSITORY, 'examples/signed-invoice', path), 'utf8');
const [SCHEMA, CLASSES] = [example('invoice.xsd'), example('src/invoice.ts')];
const UNSIGNED =
  '<Invoice xmlns="urn:example:invoice"><Number>1</Number><Buyer>Zoë</Buyer><Line><Item>pen</Item><Amount>5</Amount></Line></Invoice>';
const project = (files: Record<string, string>) =>
  new TestProject({ 'invoice.xsd': SCHEMA, 'signature.xsd': example('signature.xsd'), ...files });
const bindingOf = async (files: Record<string, string> = {}, settings: Settings = {}) =>
  (await build(project(files), { schema: ['invoice.xsd'], ...settings })).exports.binding;
const classes = ['invoice.ts'];

let keys: Keys;
let signed: string;
beforeAll(async () => {
  keys = await makeKeys('seller');
  signed = await signDocument(UNSIGNED, { ...keys, place: { after: 'Buyer' } });
});

function codesOf(write: (options: { onWarning: (warning: BindingIssue) => void }) => unknown): string[] {
  const codes: string[] = [];
  write({ onWarning: ({ code }) => codes.push(code) });
  return codes;
}

describe.each<[string, Record<string, string>, Settings]>([
  ['generated classes', {}, {}],
  ['a class that skips it', { 'invoice.ts': CLASSES }, { classes }],
  ['a pruned plan', { 'invoice.ts': CLASSES }, { classes, prune: true }],
])('a required signature, with %s', (_, files, settings) => {
  it('is left out for signing, put where the schema has it, and read back', async () => {
    const binding = await bindingOf(files, settings);
    const read = binding.unmarshal(signed);
    const strictly = { forSigning: true, strictWriting: true };
    expect(binding.marshal(read, strictly)).toBe(UNSIGNED);
    const fresh = { ...read, signature: undefined };
    const options = { ...strictly, element: 'Invoice' };
    expect(binding.marshal(fresh, options)).toBe(UNSIGNED);
    expect(binding.validate(fresh, options)).toEqual([]);
    let streamed = '';
    for await (const piece of marshalStream(fresh, { ...options, binding, declaration: false })) streamed += piece;
    expect(streamed).toMatch(/<\/Buyer><Line>/);
    expect(binding.validate({ ...fresh, number: undefined }, options)).toMatchObject([{ code: 'missing-value' }]);
    expect(() => binding.marshal(fresh, { element: 'Invoice' })).toThrow('set forSigning');

    expect(await signDocument(UNSIGNED, { ...keys, binding })).toBe(signed);
    const padded = signed.replace('</ds:Signature>', '<ds:Object>added</ds:Object>$&');
    const { xml } = await verifyDocument(padded, { trust: keys.certificate, binding });
    expect(xml).not.toContain('added');
    expect(binding.unmarshal(xml, { mode: 'strict' })).toMatchObject({ number: '1', buyer: 'Zoë' });
  });
});

describe('check', () => {
  it('asks for the skip, which mends it in a binding file too', async () => {
    const bare = project({ 'invoice.ts': CLASSES.replace(", { skip: ['Signature'] }", '') });
    const { diagnostics } = await compileProject(bare, { schema: ['invoice.xsd'], classes });
    expect(diagnostics).toMatchObject([
      { code: 'unbound-required', help: expect.stringContaining("skip: ['Signature']") },
    ]);

    const model =
      'export class Line { item = ""; amount = ""; } export class Bill { number = ""; buyer = ""; lines: Line[] = []; }';
    const file = (skip: string) => `<binding><namespace uri="urn:example:invoice" default="elements"/>
      <mapping name="Invoice" class="Bill"><value name="Number" field="number"/><value name="Buyer" field="buyer"/>${skip}
        <collection field="lines"><structure name="Line"><value name="Item" field="item"/><value name="Amount" field="amount"/></structure></collection>
      </mapping></binding>`;
    const settings = { schema: ['invoice.xsd'], classes, binding: ['binding.xml'] };
    const found = await compileProject(project({ 'invoice.ts': model, 'binding.xml': file('') }), settings);
    const [skip = ''] = /<structure name="Signature".*?>/.exec(found.diagnostics[0]?.help ?? '') ?? [];
    const binding = await bindingOf({ 'invoice.ts': model, 'binding.xml': file(skip) }, settings);
    expect(binding.marshal(binding.unmarshal(signed), { forSigning: true })).toBe(UNSIGNED);
  });
});

describe('a document that was read with a signature', () => {
  it('stays valid with keep, and warns once it is changed', async () => {
    const binding = await bindingOf(
      { 'invoice.ts': CLASSES.replace("skip: ['Signature']", 'keep: true') },
      { classes },
    );
    const invoice = binding.unmarshal(Buffer.from(signed));
    const again = binding.marshal(invoice, { strictWriting: true });
    expect((await verifyDocument(again, { trust: keys.certificate })).xml).toBe(UNSIGNED);
    expect(codesOf((options) => binding.marshal({ ...invoice, buyer: 'Ann' }, options))).toEqual(['broken-signature']);
    invoice.buyer = 'Ann';
    expect(() => binding.marshal(invoice, { strictWriting: true })).toThrow(
      expect.objectContaining({ code: 'broken-signature' }),
    );
    const unsigned = binding.marshal(invoice, { forSigning: true, onWarning: () => {} });
    const resigned = await signDocument(unsigned, { ...keys, binding, replace: true });
    expect((await verifyDocument(resigned, { trust: keys.certificate })).xml).toBe(UNSIGNED.replace('Zoë', 'Ann'));
  });

  it('warns where it is spelled anew, or loses its signature', async () => {
    const generated = await bindingOf();
    expect(codesOf((options) => generated.marshal(generated.unmarshal(signed), { ...options, indent: true }))).toEqual([
      'broken-signature',
    ]);
    const optional = SCHEMA.replace('ref="ds:Signature"', '$& minOccurs="0"');
    const own = await bindingOf({ 'invoice.xsd': optional, 'invoice.ts': CLASSES }, { classes });
    expect(codesOf((options) => own.marshal(own.unmarshal(signed), options))).toEqual(['broken-signature']);
    expect(codesOf((options) => own.marshal(own.unmarshal(UNSIGNED), options))).toEqual([]);
  });
});

it('places a signature by a wildcard, beside an element, or not at all', async () => {
  const within = async (particle: string, options = {}, xml = UNSIGNED) => {
    const binding = await bindingOf({ 'invoice.xsd': SCHEMA.replace('<xs:element ref="ds:Signature"/>', particle) });
    return signDocument(xml, { ...keys, binding, ...options });
  };
  expect(await within('<xs:any namespace="##other"/>')).toBe(signed);
  const twice = '<xs:element ref="ds:Signature"/><xs:element name="Number" type="xs:string"/>';
  const xml = UNSIGNED.replace('<Line>', '<Number>2</Number><Line Id="l">');
  expect(await within(twice, { id: 'l' }, xml)).toMatch(/<\/Buyer><ds:Signature .*URI="#l".*<\/ds:Signature><Number>2/);
  await expect(within('')).rejects.toMatchObject({ code: 'usage', reason: expect.stringContaining('no place') });
});
