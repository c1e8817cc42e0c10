import { afterEach, expect, it, vi } from 'vitest';
import { ComplexType } from '../../src/codec/model/complex-type.js';
import { Model } from '../../src/codec/model/model.js';
import { ElementParticle } from '../../src/codec/model/particles.js';
import { Field } from '../../src/codec/model/shape.js';
import { PendingValues } from '../../src/codec/write/pending-values.js';
import { Writer } from '../../src/codec/write/writer.js';
import { NamespaceScope } from '../../src/xml/scope.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { element, group, read, root, unqualified, unqualifiedSchema, XSI } from './support.js';

afterEach(() => vi.restoreAllMocks());

const times = (count: number, make: (index: number) => string): string[] =>
  Array.from({ length: count }, (_, index) => make(index));
const elements = (width: number, more = ''): string[] => times(width, (i) => element(`e${i}`, 'xs:int', more));
const list = (item: string): string => root('r', group('sequence', [item]));
const items = (body: string): string =>
  list(`<xs:element name="i" maxOccurs="unbounded"><xs:complexType>${body}</xs:complexType></xs:element>`);
const hierarchy = (width: number): string =>
  `<xs:complexType name="B"/>${times(
    width,
    (i) =>
      `<xs:complexType name="T${i}"><xs:complexContent><xs:extension base="B"><xs:attribute name="a${i}"/></xs:extension></xs:complexContent></xs:complexType>`,
  ).join('')}`;
const members = (width: number, type: (index: number) => string): string =>
  times(width, (i) => element(`e${i}`, type(i), 'substitutionGroup="h"')).join('') +
  list('<xs:element ref="h" maxOccurs="unbounded"/>');
const REPEATING = 'maxOccurs="unbounded"';
const value = (i: number): string => `<e${i}>1</e${i}>`;

/** For each kind of width: its schema, and an element that uses one of its members. */
const KINDS: Record<string, readonly [(width: number) => string, (member: number) => string]> = {
  'substitution group': [(width) => element('h', 'xs:int', 'abstract="true"') + members(width, () => 'xs:int'), value],
  choice: [(width) => items(group('choice', elements(width))), (i) => `<i>${value(i)}</i>`],
  'repeating choice with unknown elements': [
    (width) => root('r', group('choice', elements(width), REPEATING)),
    (i) => `${value(i)}<unknown/>`,
  ],
  'ambiguous choice': [
    (width) =>
      root(
        'r',
        group('sequence', [group('choice', elements(width), REPEATING), element('e0', 'xs:int', 'minOccurs="0"')]),
      ),
    value,
  ],
  all: [(width) => items(group('all', elements(width, 'minOccurs="0"'))), (i) => `<i>${value(i)}${value(1)}</i>`],
  'optional sequence': [
    (width) => items(group('sequence', elements(width, 'minOccurs="0"'))),
    (i) => `<i>${value(1)}${value(i)}</i>`,
  ],
  'attribute list': [
    (width) => items(times(width, (i) => `<xs:attribute name="a${i}"/>`).join('')),
    (i) => `<i a${i}="1" a1="2"/>`,
  ],
  hierarchy: [
    (width) => hierarchy(width) + list(element('i', 'B', REPEATING)),
    (i) => `<i xsi:type="T${i}" a${i}="1"/>`,
  ],
};

/** Counts the calls that reading and writing make for each particle, field or type that they consider. */
function stepsOf(work: () => unknown): number {
  const spies = [
    vi.spyOn(ElementParticle.prototype, 'starts'),
    vi.spyOn(ElementParticle.prototype, 'type', 'get'),
    vi.spyOn(ComplexType.prototype, 'body', 'get'),
    vi.spyOn(Field.prototype, 'get'),
    vi.spyOn(PendingValues.prototype, 'has'),
    vi.spyOn(Writer.prototype, 'omits'),
  ];
  work();
  const steps = spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
  vi.restoreAllMocks();
  return steps;
}

/** Reads, writes an instance and a copy, and goes through JSON. */
function exercise(module: Untyped, xml: string): unknown {
  const { binding } = module;
  const { value, warnings } = read(module, xml, 'default');
  const copy = Object.assign(new value.constructor(), structuredClone(value));
  const json = binding.toJson(value);
  const written = [value, copy, binding.fromJson(json, value.constructor)].map((one) => binding.marshal(one));
  return { value, warnings, json, written };
}

function documentOf(item: (member: number) => string, width: number): string {
  return `<r ${XSI}>${times(12, (i) => item(width - 1 - (i % 4))).join('')}</r>`;
}

it.each(Object.entries(KINDS))('takes no more steps in a wider %s', async (_, [schema, item]) => {
  const steps: number[] = [];
  for (const width of [300, 900]) {
    const module = await unqualified(schema(width));
    const work = (): unknown => exercise(module, documentOf(item, width));
    work();
    steps.push(stepsOf(work));
  }
  expect(steps[0]).toBeGreaterThan(0);
  expect(steps[1]).toBe(steps[0]);
});

it.each(Object.entries(KINDS))('gives the same for a wide %s without its index', async (_, [schema, item]) => {
  const xml = documentOf(item, 50);
  const indexed = JSON.stringify(exercise(await unqualified(schema(50)), xml));
  const { optionalFeature } = Model.prototype;
  vi.spyOn(Model.prototype, 'optionalFeature').mockImplementation(function (this: Model, name) {
    return name.endsWith('Index') ? undefined : optionalFeature.call(this, name);
  });
  expect(JSON.stringify(exercise(await unqualified(schema(50)), xml))).toBe(indexed);
});

it('takes no more steps where one field holds a wider substitution group', async () => {
  const steps: number[] = [];
  for (const width of [40, 120]) {
    const classes = times(
      width,
      (i) => `@XmlElement('e${i}') export class T${i} extends B { @XmlAttribute('a${i}') a${i}?: string; }`,
    );
    const project = new TestProject({
      'a.xsd': unqualifiedSchema(
        hierarchy(width).replace('name="B"', 'name="B" abstract="true"') +
          element('h', 'B', 'abstract="true"') +
          members(width, (i) => `T${i}`),
      ),
      'model.ts': `import { XmlAttribute, XmlElement, XmlType } from 'xmlbind';
        @XmlType('B') export abstract class B {}
        ${classes.join('\n')}
        @XmlElement('r') export class Report { @XmlElement('h') facts: B[] = []; }`,
    });
    const { exports } = await build(project, { schema: ['a.xsd'], classes: ['model.ts'] });
    const xml = documentOf((i) => `<e${i} a${i}="1"/>`, width);
    const work = (): unknown => exercise(exports, xml);
    expect(work()).toMatchObject({ written: times(3, () => expect.stringContaining(`<e${width - 4} a${width - 4}=`)) });
    steps.push(stepsOf(work));
  }
  expect(steps[1]).toBe(steps[0]);
});

it('writes a field of a wide object that only its prototype has', async () => {
  const { binding, R } = await unqualified(root('r', group('sequence', elements(50, 'minOccurs="0"'))));
  class Computed extends R {
    get e7(): number {
      return 7;
    }
  }
  expect(binding.marshal(new Computed())).toContain('<r><e7>7</e7></r>');
});

it('writes a tree without going through all the namespaces around it', async () => {
  const module = await unqualified(list(`<xs:any processContents="skip" ${REPEATING}/>`));
  const declarations = times(100, (i) => `xmlns:p${i}="urn:${i}"`).join(' ');
  const { value } = read(module, `<r ${declarations}><p9:a>p3:b</p9:a></r>`, 'strict');
  const listings = vi.spyOn(NamespaceScope.prototype, 'declarations');
  expect(module.binding.marshal(value)).toContain('<p9:a xmlns:p3="urn:3" xmlns:p9="urn:9">');
  expect(listings).not.toHaveBeenCalled();
});
