import { describe, expect, it } from 'vitest';
import { compareDocuments } from '../../../src/compiler/commands/compare/compare.js';
import { element, group, restriction, root, XSI } from '../../codec/support.js';
import { build, compileProject } from '../../support/compile.js';
import { schemaOf } from '../../support/contracts.js';
import { TestProject } from '../../support/project.js';

/** Generates decorated classes, and links them as the user's own after `edit`. */
async function adopt(content: string, edit = (source: string) => source) {
  const project = new TestProject({ 'a.xsd': schemaOf(content) });
  const kept = await compileProject(project, { schema: ['a.xsd'], databinding: 'jaxbri' });
  project.write({ 'classes.ts': edit(kept.emit().get('classes.ts') ?? '') });
  const settings = { schema: ['a.xsd'], classes: ['classes.ts'] };
  const { diagnostics, contract } = await compileProject(project, settings);
  const said = diagnostics.filter(({ code }) => code !== 'open-choice').map((one) => `${one.severity} ${one.code}`);
  const binding = said.some((one) => one.startsWith('error')) || (await build(project, settings)).exports.binding;
  /** Reads the content of `<r>`, and expects it to be written back the same. */
  const carry = (inside: string, attributes = '') => {
    const xml = `<r xmlns="urn:t" ${XSI} ${attributes}>${inside}</r>`;
    const value = binding.unmarshal(xml, { mode: 'strict' });
    expect(compareDocuments(contract, xml, binding.marshal(value))).toEqual([]);
    return value;
  };
  return { said, binding, carry };
}

const sequence = (...children: string[]) => group('sequence', children);

describe('a fixed value of an enumerated type', () => {
  const schema = [
    restriction('Kind', 'xs:string', 'enumeration=plain enumeration=packed'),
    '<xs:simpleType name="Size"><xs:union memberTypes="Kind xs:int"/></xs:simpleType>',
    root(
      'r',
      `${sequence(element('inner', 'Kind', 'fixed="packed"'))}
      <xs:attribute name="kind" type="Kind" fixed="plain"/><xs:attribute name="size" type="Size" fixed="3"/>`,
    ),
  ].join('');

  it('passes with the whole enumeration, whose other values are refused when they are sent', async () => {
    const { said, binding, carry } = await adopt(schema);
    expect(said).toEqual([]);
    const value = carry('<inner>packed</inner>', 'kind="plain" size="3"');
    expect(() => binding.marshal(Object.assign(value, { kind: 'packed' }))).toThrow('plain');
  });

  it.each(["'packed'", "Kind | 'loose'"])('does not pass with the type %s', async (type) => {
    const field = `@XmlAttribute() kind?: ${type}`;
    const { said } = await adopt(schema, (source) => source.replace(/@XmlAttribute\(.*\)\s+kind\?: Kind/, field));
    expect(said).toContain('error enum-mismatch');
  });
});

describe('text with attributes that is nil in one element and never in another', () => {
  const text = (name: string, base: string, inside = '', way = 'extension') =>
    `<xs:complexType ${name && `name="${name}"`}><xs:simpleContent>
      <xs:${way} base="${base}">${inside}</xs:${way}></xs:simpleContent></xs:complexType>`;
  const code = text('Code', 'xs:string', '<xs:attribute name="list" type="xs:string"/>');
  const alias = element('alias', 'Code', 'nillable="true"');

  it.each([
    ['the same type', '', element('name', 'Code')],
    ['a restriction', text('Other', 'Code', '', 'restriction'), element('name', 'Other')],
    ['an anonymous extension', '', `<xs:element name="name">${text('', 'Code')}</xs:element>`],
    ['a global element', element('name', 'Code'), '<xs:element ref="name"/>'],
  ])('passes for %s', async (_, globals, name) => {
    const { said, binding, carry } = await adopt(code + globals + root('r', sequence(name, alias)));
    expect(said).toEqual(['note nullable-field']);
    const value = carry('<name>a</name><alias list="b" xsi:nil="true"/>');
    expect(value.alias).toEqual({ list: 'b', value: null });
    value.name.value = null;
    expect(() => binding.marshal(value)).toThrow('<name> is not nillable');
  });

  it('passes for a subtype with no attributes, which only inherits the null', async () => {
    const types = text('Code', 'xs:string') + text('Other', 'Code');
    const { said } = await adopt(types + root('r', sequence(element('name', 'Other'), alias)));
    expect(said).toEqual(['note nullable-field']);
  });

  it('gets no warning for a required attribute, since the text can say nil', async () => {
    const required = code.replace('name="list"', 'name="list" use="required"');
    const { said, carry } = await adopt(required + root('r', sequence(alias)));
    expect(said).toEqual(['note nil-with-attributes']);
    carry('<alias list="b" xsi:nil="true"/>');
  });
});

it('passes for an element that is both nillable and fixed', async () => {
  const { said, carry } = await adopt(root('r', sequence(element('a', 'xs:int', 'nillable="true" fixed="1"'))));
  expect(said).toEqual(['note nullable-field']);
  expect(carry('<a>1</a>').a).toBe(1);
});

describe('elements of one name in several branches', () => {
  const [a, b, c] = [element('a'), element('b'), element('c')];

  it('keep a field of their own where the order differs', async () => {
    const { said, carry } = await adopt(root('r', group('choice', [sequence(a, b), sequence(b, a), sequence(c, a)])));
    expect(said).toEqual([]);
    expect(carry('<a>1</a><b>2</b>')).toEqual({ a: 1, b: 2 });
    expect(carry('<b>2</b><a>1</a>')).toEqual({ a2: 1, b: 2 });
    expect(carry('<c>3</c><a>1</a>')).toEqual({ a: 1, c: 3 });
  });

  it('keep a field of their own where one repeats', async () => {
    const many = element('a', 'xs:int', 'maxOccurs="2"');
    const { said, carry } = await adopt(root('r', group('choice', [a, sequence(b, many), sequence(c, a)])));
    expect(said).toEqual([]);
    expect(carry('<b>2</b><a>1</a><a>4</a>')).toEqual({ a2: [1, 4], b: 2 });
    expect(carry('<c>3</c><a>1</a>')).toEqual({ a: 1, a2: [], c: 3 });
  });
});
