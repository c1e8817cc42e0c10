// Some standards put every value in an attribute of its own element, and give dates a union of precisions.

import { beforeAll, describe, expect, it } from 'vitest';
import { build, type Untyped } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';
import { element, expectDiagnostics, wsdl } from './support.js';

const CONTRACT = `
  ${element(
    'person',
    `<element name="given" type="t:Text" minOccurs="0" maxOccurs="unbounded"/>
    <element name="born"><complexType><attribute name="value" type="t:Day" use="required"/></complexType></element>
    <element name="limit" minOccurs="0"><simpleType><union memberTypes="int token"/></simpleType></element>`,
  )}
  <complexType name="Text"><attribute name="value" type="string"/><attribute name="id" type="string"/></complexType>
  <simpleType name="Day"><union memberTypes="gYear gYearMonth date"/></simpleType>`;

const CLASSES = `import { XmlAttribute, XmlElement } from 'xmlbind';
  @XmlElement('person', { keep: true, accept: ['type-mismatch', 'lossy-date'] }) export class Person {
    @XmlAttribute('value', { path: 'given' }) names: string[] = [];
    @XmlAttribute('value', { path: 'born' }) born!: Date;
    @XmlElement() limit?: number;
  }`;

const [ANN, EVE, NEW] = ['<given value="Ann" id="1"/>', '<given value="Eve" id="2"/>', '<given value="Ida"/>'];
const person = (names: string, born = '1974-12-25', limit = '5'): string =>
  `<person xmlns="urn:t">${names}<born value="${born}"/><limit>${limit}</limit></person>`;

let binding: Untyped;
beforeAll(async () => {
  const project = new TestProject({ 'contract.wsdl': wsdl(CONTRACT), 'classes.ts': CLASSES });
  ({ binding } = (await build(project, { wsdl: 'contract.wsdl', classes: ['classes.ts'] })).exports);
});

describe('a kept array of attributes', () => {
  it.each([
    [['Ann', 'Eve', 'Ida'], ANN + EVE + NEW],
    [['Ida', 'Ann', 'Eve'], NEW + ANN + EVE],
    [['Eve', 'Ann'], EVE + ANN],
    [['Eve'], EVE],
    [[], ''],
  ])('becomes %j', async (names, xml) => {
    expect(binding.marshal(Object.assign(binding.unmarshal(person(ANN + EVE)), { names }))).toBe(person(xml));
  });
});

describe('a field that holds only some members of a union', () => {
  it('is told which, and what to state', () =>
    expectDiagnostics(
      CONTRACT,
      `
      @XmlElement('person', { direction: 'input', skip: ['given', 'limit'] }) export class Person {
        @XmlAttribute('value', { path: 'born' }) born!: Date; //! type-mismatch: may be xs:gYear or xs:gYearMonth; if the attribute value of <born> is always xs:date, state //! lossy-date: the time zone is lost
      }`,
    ));

  it('reads and writes those', () => {
    const read = binding.unmarshal(person(''));
    expect(read).toMatchObject({ born: new Date('1974-12-25'), limit: 5 });
    Object.assign(read, { born: new Date('2000-01-02'), limit: 6 });
    expect(binding.marshal(read)).toBe(person('', '2000-01-02', '6'));
  });

  it.each([person('', '1974'), person('', '1974-12'), person('', undefined, 'none')])('refuses %s', (xml) => {
    expect(() => binding.unmarshal(xml)).toThrow(expect.objectContaining({ code: 'inexact-value' }));
  });
});

describe('an array beside single values in an element that repeats', () => {
  const batch = (occurs: string): string =>
    element(
      'batch',
      `<element name="bill" maxOccurs="unbounded"><complexType><sequence>
        <element name="id" type="string" ${occurs}/><element name="series" type="string" minOccurs="0"/>
        <element name="line" type="string" maxOccurs="unbounded"/>
      </sequence></complexType></element>`,
    );
  const bill = (note: string): string => `
    @XmlElement('batch', { direction: 'input', accept: ['too-few'] }) export class Bill {
      @XmlElement({ path: 'bill' }) id?: string; ${note}
      @XmlElement({ path: 'bill' }) series?: string;
      @XmlElement('line', { path: 'bill' }) lines: string[] = [];
    }`;

  it('loses no order where a second element is refused', async () => {
    await expectDiagnostics(batch(''), bill(''));
    const classes = `import { XmlElement } from 'xmlbind';${bill('')}`;
    const project = new TestProject({ 'contract.wsdl': wsdl(batch('')), 'classes.ts': classes });
    const { exports } = await build(project, { wsdl: 'contract.wsdl', classes: ['classes.ts'] });
    const xml = `<batch xmlns="urn:t">${'<bill><id>1</id><line>a</line></bill>'.repeat(2)}</batch>`;
    expect(() => exports.binding.unmarshal(xml)).toThrow(expect.objectContaining({ code: 'second-value' }));
  });

  it('is named where a second element may come', () =>
    expectDiagnostics(batch('minOccurs="0"'), bill('//! order-lost: id and lines lose')));
});

it('counts a value that repeats inside a tested element which does not', () =>
  expectDiagnostics(
    element(
      'card',
      `<element name="phone"><complexType>
        <sequence><element name="number" type="string" maxOccurs="2"/></sequence><attribute name="use" type="string"/>
      </complexType></element>`,
    ),
    `
    @XmlElement('card', { direction: 'input', skip: ['phone'] }) export class Card {
      @XmlElement('number', { path: "phone[@use='home']" }) home?: string; //! too-few: may repeat
      @XmlElement('number', { path: "phone[@use='work']" }) work: string[] = [];
    }`,
  ));
