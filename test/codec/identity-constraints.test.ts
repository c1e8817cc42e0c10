import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { Auditor } from '../../src/codec/write/document.js';
import type { BindingIssue } from '../../src/index.js';
import { Tally } from '../support/tally.js';
import { read, unqualified } from './support.js';
import { SEEDED } from './values/support.js';

afterEach(() => vi.restoreAllMocks());

function constraint(kind: string, name: string, selector: string, fields: readonly string[], refer = ''): string {
  const inside = fields.map((field) => `<xs:field xpath="${field}"/>`).join('');
  return `<xs:${kind} name="${name}" ${refer && `refer="${refer}"`}><xs:selector xpath="${selector}"/>${inside}</xs:${kind}>`;
}

function network(constraints: string): ReturnType<typeof unqualified> {
  return unqualified(`
    <xs:complexType name="Stop">
      <xs:sequence>
        <xs:element name="code" type="xs:int" minOccurs="0"/>
        <xs:element name="zone" type="xs:token" default="1" minOccurs="0"/>
        <xs:element name="stop" type="Stop" minOccurs="0" maxOccurs="unbounded"/>
      </xs:sequence>
      <xs:attribute name="id" type="xs:token"/>
      <xs:attribute name="next" type="xs:string"/>
      <xs:attribute name="version" type="xs:decimal" default="1"/>
    </xs:complexType>
    <xs:element name="net" type="Stop">${constraints}</xs:element>`);
}

const KEYS =
  constraint('key', 'stops', './/stop', ['@id', '@version']) +
  constraint('keyref', 'links', './/stop', ['@next', '@version'], 'stops') +
  constraint('unique', 'codes', 'stop', ['code']);

it.each([
  ['<stop id="a" next="b"/><stop id=" b" next="a" version="1.0"/>', []],
  ['<stop id="a"/><stop id="a" version="2"/>', []],
  ['<stop id="a"><stop id="a" version="01"/></stop>', ['/net/stop[1]']],
  ['<stop id="a" next="c"/><stop id="b"/>', ['/net/stop[1]']],
  ['<stop id="a"/><stop/>', ['/net/stop[2]']],
  ['<stop id="a"><code>7</code></stop><stop id="b"><code>07</code></stop>', ['/net/stop[2]']],
  ['<stop id="a"><code>7</code><stop id="b"><code>7</code></stop></stop>', []],
])('compares keys by value, and says where %s breaks them', async (content, paths) => {
  const { warnings } = read(await network(KEYS), `<net>${content}</net>`, 'default');
  expect(warnings.map(({ code, path }) => [code, path])).toEqual(paths.map((path) => ['identity-constraint', path]));
});

it('does not read back a document whose keys hold', async () => {
  const module = await network(KEYS);
  const audits = vi.spyOn(Auditor.prototype, 'open');
  const xml = '<net><stop id="a" next="b"><code>1</code></stop><stop id="b" next="a"><code>2</code></stop></net>';
  const { value } = read(module, xml, 'strict');
  expect(module.binding.marshal(value)).toContain(xml);
  expect(audits).not.toHaveBeenCalled();
  value.stop.pop();
  expect(module.binding.validate(value)).toMatchObject([{ code: 'identity-constraint', path: '/net/stop[1]' }]);
});

it('finds in writing just what it finds in reading', async () => {
  const paths = fc.constantFrom('@id', '@next', '@version', '@id|@next', 'code', 'zone', './/code', 'stop/@id', 'stop');
  const pick = fc.tuple(fc.constantFrom('.', 'stop', './/stop', '*/stop', './/*'), paths);
  const part = (...texts: string[]) => fc.constantFrom('', ...texts);
  const { stop } = fc.letrec<{ stop: string }>((tie) => ({
    stop: fc
      .tuple(
        part(' id="1"', ' id="2"', ' id="3"'),
        part(' next="1"', ' next="2"'),
        part(' version="2"'),
        fc.constant('>'),
        part('<code>1</code>', '<code>2</code>'),
        part('<zone/>', '<zone>1</zone>', '<zone>2</zone>'),
        fc.oneof({ maxDepth: 2 }, fc.constant(''), tie('stop')),
      )
      .map((parts) => `<stop${parts.join('')}</stop>`),
  }));
  const tally = new Tally();
  const reasons = (issues: readonly BindingIssue[]): string[] => issues.map(({ reason, path }) => reason + path);
  const documents = fc.array(fc.array(stop, { maxLength: 3 }), { minLength: 20, maxLength: 20 });
  const property = fc.asyncProperty(pick, pick, documents, async ([keys, key], [references, reference], all) => {
    const module = await network(
      constraint('unique', 'k', keys, [key]) + constraint('keyref', 'r', references, [reference], 'k'),
    );
    for (const stops of all) {
      const { value, warnings } = read(module, `<net>${stops.join('')}</net>`, 'default');
      expect(reasons(module.binding.validate(value))).toEqual(reasons(warnings));
      tally.add(warnings.length > 0 ? 'invalid' : 'valid');
    }
  });
  await fc.assert(property, { ...SEEDED, numRuns: 50 });
  tally.expectAtLeast({ valid: 200, invalid: 200 });
});
