import { describe, expect, it } from 'vitest';
import { sampleDocument } from '../../src/compiler/commands/sample/sample.js';
import { build } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { typeErrors } from '../support/tsc.js';
import { complexType, element, loadSchema, model, problemsOf, xsd } from './support.js';

const SCHEMA = 'targetNamespace="urn:t" xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"';
const TYPED = 'xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type=';
const typeOf = (particles: string, more = '') =>
  `<xs:complexType name="T">${more}<xs:sequence>${particles}</xs:sequence></xs:complexType>`;

describe('conditional inclusion', () => {
  it.each([
    ['vc:minVersion="1.1"', 'vc:maxVersion="1.1"', '(b)'],
    ['vc:minVersion="1.0"', 'vc:maxVersion="1.0"', '(a)'],
    ['vc:minVersion="3.2"', 'vc:maxVersion="3.2"', '(b)'],
    ['vc:minVersion="3.2"', '', '(b)'],
    ['vc:typeAvailable="xs:int xs:dateTimeStamp"', 'vc:typeUnavailable="xs:int xs:dateTimeStamp"', '(a)'],
    ['vc:typeAvailable="xs:int o:int"', 'vc:typeUnavailable="xs:int o:int"', '(b)'],
    ['vc:facetAvailable="xs:pattern"', 'vc:facetUnavailable="xs:pattern"', '(a)'],
    ['vc:facetAvailable="xs:assertion"', 'vc:facetUnavailable="xs:assertion"', '(b)'],
  ])('of %s beside %s leaves %s', async (a, b, left) => {
    const contract = await loadSchema(typeOf(`<xs:element name="a" ${a}/><xs:element name="b" ${b}/>`), SCHEMA);
    expect([model(complexType(contract, 'T')), problemsOf(contract)]).toEqual([left, []]);
  });

  it('chooses between two definitions of one name, and drops an assertion that is marked', async () => {
    const contract = await loadSchema(
      `<xs:element name="e" type="xs:error" vc:minVersion="1.1"/><xs:element name="e" type="xs:int" vc:maxVersion="1.1"/>
       ${typeOf('', '<xs:assert test="a" vc:minVersion="1.1"/>')}`,
      SCHEMA,
    );
    expect([element(contract, 'e').type.name?.localName, problemsOf(contract)]).toEqual(['int', []]);
  });

  it('keeps and reports what is marked for 1.1 and has no stand-in', async () => {
    const content = typeOf('<xs:element name="a" vc:minVersion="1.1"/>');
    const contract = await loadSchema(content, `${SCHEMA} vc:minVersion="1.1"`);
    expect(model(complexType(contract, 'T'))).toBe('(a)');
    expect(problemsOf(contract)).toEqual([
      expect.stringContaining('warning invalid-contract: this <schema> is marked for XML Schema 1.1'),
      expect.stringContaining('warning invalid-contract: this <element> is marked for XML Schema 1.1'),
    ]);
  });
});

it.each([
  [typeOf('', '<xs:openContent><xs:any/></xs:openContent>'), '', '<openContent>', 'drops them with a warning'],
  ['<xs:defaultOpenContent><xs:any/></xs:defaultOpenContent>', '', '<defaultOpenContent>', 'drops them with a warning'],
  ['', 'defaultAttributes="t:g"', 'defaultAttributes on <schema>', 'drops them with a warning'],
  [typeOf('<xs:any notNamespace="urn:o"/>'), '', 'notNamespace on <any>', 'not checked'],
  [typeOf('<xs:element name="a" targetNamespace="urn:t"/>'), '', 'targetNamespace on <element>', 'its form decides'],
])('says what follows from ignoring %s%s', async (content, attributes, what, consequence) => {
  const { problems } = await loadSchema(content, `${SCHEMA} ${attributes}`);
  const message = expect.stringMatching(`^${what} belongs to XML Schema 1.1, and is ignored, so .*${consequence}`);
  expect(problems).toMatchObject([{ severity: 'warning', code: 'invalid-contract', message }]);
});

it.each([
  ['dateTimeStamp', '2026-12-31T23:59:00-05:00', '2026-12-31T23:59:00'],
  ['dayTimeDuration', '-P1DT2M', 'P2M'],
  ['yearMonthDuration', 'P1Y2M', 'PT2M'],
])('xs:%s takes %s and not %s', async (type, valid, invalid) => {
  const project = new TestProject({
    'a.xsd': xsd(`<xs:element name="a"><xs:complexType><xs:sequence><xs:element name="b" type="xs:${type}"/>
      </xs:sequence></xs:complexType></xs:element>`),
  });
  const { compilation, exports } = await build(project, { schema: ['a.xsd'] });
  const read = (xml: string) => exports.binding.unmarshal(xml, { mode: 'strict' });
  const holding = (text: string) => `<t:a xmlns:t="urn:t"><b>${text}</b></t:a>`;
  expect(compilation.diagnostics).toEqual([]);
  expect(exports.binding.marshal(read(holding(valid)))).toContain(`>${valid}<`);
  expect(read(holding(valid).replace('<b', `$& ${TYPED}"xs:${type}"`)).b).toBe(valid);
  expect(() => read(holding(invalid))).toThrow(expect.objectContaining({ code: 'facet-violation' }));
  for (const seed of [undefined, 1, 2, 3]) {
    expect(read(sampleDocument(compilation.contract, element(compilation.contract, 'a'), { seed })).b).toBeTruthy();
  }
  project.write(Object.fromEntries(compilation.emit()));
  expect(await typeErrors(project)).toBe('');
});
