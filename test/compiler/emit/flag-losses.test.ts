import { describe, expect, it } from 'vitest';
import type { Settings } from '../../../src/compiler/settings.js';
import { element, generated, group, read, root } from '../../codec/support.js';
import { compileProject } from '../../support/compile.js';
import { schemaOf, wsdlOf } from '../../support/contracts.js';
import { TestProject } from '../../support/project.js';

async function said(project: TestProject, settings: Settings): Promise<string[]> {
  const { diagnostics } = await compileProject(project, settings);
  return diagnostics.map(({ severity, code }) => `${severity} ${code}`);
}

describe('--dates', () => {
  const times = group('sequence', [element('from', 'xs:dateTime'), element('to', 'xs:dateTime')]);
  const trip = root('trip', `${times}<xs:attribute name="booked" type="xs:dateTime"/>`);
  const project = new TestProject({ 'trip.xsd': schemaOf(trip), 'day.xsd': schemaOf(element('day', 'xs:date')) });
  const schema = ['trip.xsd'];

  it.each(['adb', 'xmlbeans', 'jaxbri'] as const)('date warns once with %s', async (databinding) => {
    expect(await said(project, { schema, dates: 'date', databinding })).toEqual(['warning lossy-date']);
  });

  it.each<Settings>([
    { schema },
    { schema, dates: 'instant' },
    { schema, dates: 'date', databinding: 'none' },
    { schema: ['day.xsd'], dates: 'date' },
  ])('says nothing with %j', async (settings) => {
    expect(await said(project, settings)).toEqual([]);
  });

  it('instant gives Dates, and reading still warns of a value that is no instant', async () => {
    const xml = '<trip xmlns="urn:t"><from>2027-01-01T01:00:00+05:30</from><to>2027-01-02T00:00:00</to></trip>';
    const { value, warnings } = read(await generated(trip, { dates: 'instant' }), xml, 'strict');
    expect(value.from).toEqual(new Date('2026-12-31T19:30:00Z'));
    expect(warnings.map(({ path }) => path)).toEqual(['/trip/to']);
  });

  it('instant gives decorated classes that pass the check with no warning', async () => {
    const kept = await compileProject(project, { schema, dates: 'instant', databinding: 'jaxbri' });
    project.write({ 'classes.ts': kept.emit().get('classes.ts') ?? '' });
    expect(project.read('classes.ts')).toContain('from!: Date;');
    expect(await said(project, { schema, classes: ['classes.ts'] })).toEqual([]);
  });
});

describe('--unwrap', () => {
  const one = group('sequence', [element('id')]);
  const types = `<xs:complexType name="Plain">${one}</xs:complexType><xs:complexType name="Base">${one}</xs:complexType>
    <xs:complexType name="More"><xs:complexContent><xs:extension base="Base">
      ${group('sequence', [element('fee')])}</xs:extension></xs:complexContent></xs:complexType>`;
  const warning = ['warning lossy-unwrap'];

  it.each<[string, string, Settings, string[]]>([
    ['type="Plain"', 'type="Plain"', {}, []],
    ['type="Plain"', 'type="Base"', {}, warning],
    ['type="Plain"', 'type="Plain" nillable="true"', {}, warning],
    ['type="Plain"', 'type="Base" block="extension"', {}, []],
    ['type="Plain"', 'type="Base"', { unwrap: false }, []],
    ['type="Plain"', 'type="Base"', { role: 'service' }, []],
    ['type="Base"', 'type="Plain"', {}, []],
    ['type="Base"', 'type="Plain"', { role: 'service' }, warning],
    ['type="Base"', 'type="Base"', { role: 'both' }, warning],
  ])('for a request of %s and a reply of %s, with %j, says %j', async (request, reply, settings, expected) => {
    const schema = schemaOf(`${types}<xs:element name="ask" ${request}/><xs:element name="answer" ${reply}/>`);
    const parts = { input: '<part name="body" element="t:ask"/>', output: '<part name="body" element="t:answer"/>' };
    const project = new TestProject({ 'desk.wsdl': wsdlOf(schema, parts) });
    expect(await said(project, { wsdl: 'desk.wsdl', unwrap: true, ...settings })).toEqual(expected);
  });
});
