import { describe, expect, it } from 'vitest';
import { build, compileProject } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';

const SHARED = `import { XmlElement } from 'xmlbind';
  export enum Speed { SLOW = 1, FAST } export const enum Size { S = 's', M = 'm' }
  export enum Mixed { SLOW = 1, FAST = 'FAST' } export enum Computed { A = 'a'.length }
  export type Brand<T> = T & { readonly brand: unique symbol };
  export class Stamp { constructor(readonly text: string) {} toString() { return this.text; } }
  export const plain = (text: string) => text; export const branded = (text: string) => text as Brand<string>;
  export const print = (value: Stamp) => value.text; export const stamp = (text: string) => new Stamp(text);`;

const oneOf = (...values: string[]) =>
  `><simpleType><restriction base="string">${values.map((value) => `<enumeration value="${value}"/>`).join('')}</restriction></simpleType></element>`;
const of = (type: string) => `type="${type}"/>`;
const MANY = `minOccurs="0" maxOccurs="9" ${of('string')}`;

const schemaOf = (rest: string) =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"><complexType><sequence><element name="v" ${rest}</sequence></complexType></element></schema>`;

/** The severity and code of each diagnostic. */
async function check(source: string, declaration: string | undefined, binding?: string): Promise<string> {
  const project = new TestProject({
    'model.ts': SHARED + source,
    'r.xsd': schemaOf(declaration ?? ''),
    'binding.xml': `<binding xmlns:xb="urn:xmlbind:binding">${binding}</binding>`,
  });
  const { diagnostics } = await compileProject(project, {
    classes: ['model.ts'],
    schema: declaration ? ['r.xsd'] : [],
    binding: binding ? ['binding.xml'] : [],
  });
  return [...new Set(diagnostics.map(({ severity, code }) => `${severity} ${code}`))].join();
}

const decorated = (type: string, declaration: string | undefined, options = '') =>
  check(`@XmlElement('r') export class R { @XmlElement({ ${options} }) v!: ${type}; }`, declaration);

function mapped(type: string, declaration: string | undefined, attributes = '') {
  const member =
    declaration === MANY
      ? '<collection field="v"><value name="v"/></collection>'
      : `<value name="v" field="v" ${attributes}/>`;
  return check(`export class R { v!: ${type}; }`, declaration, `<mapping name="r" class="R">${member}</mapping>`);
}

const MISMATCH = 'error enum-mismatch';
const UNCHECKED = 'warning unchecked-type';
const template = (text: string) => `\`${text.replace(/\{/g, '${')}\``;

it.each([
  ['Speed', of('int'), MISMATCH],
  ['Size', of('string'), MISMATCH],
  ['Size', oneOf('s', 'm'), ''],
  ['Computed', of('int'), UNCHECKED],
  ['true', of('boolean'), MISMATCH],
  ['1n | -2n', of('integer'), MISMATCH],
  ["Brand<'a'>", of('string'), MISMATCH],
  ['Brand<string>', of('string'), UNCHECKED],
  ['Brand<number>', of('int'), UNCHECKED],
  ['Brand<string>[]', of('NMTOKENS'), UNCHECKED],
  ["'a' | (string & {})", of('string'), ''],
  ["string & { flavour?: 'id' }", of('string'), ''],
  ['Uppercase<string>', of('string'), UNCHECKED],
  ['Uppercase<string>', oneOf('A', 'B'), ''],
  [`'a' | ${template('x{string}')}`, oneOf('a', 'x1'), ''],
  [`'a' | ${template('x{string}')}`, oneOf('a', 'b'), UNCHECKED],
  [template('{number}'), of('decimal'), ''],
  [template('{number}'), of('string'), UNCHECKED],
  ['[string, string]', of('NMTOKENS'), ''],
  ['readonly string[]', MANY, ''],
  ["readonly ('a' | 'b')[]", MANY, MISMATCH],
  ['string[] & { 0: string }', MANY, UNCHECKED],
  ['Brand<string>[]', MANY, UNCHECKED],
])('checks %s against %s in both forms', async (type, declaration, expected) => {
  expect([await decorated(type, declaration), await mapped(type, declaration)]).toEqual([expected, expected]);
});

it('takes a converter at its word only if it returns the narrow type', async () => {
  const brand = (options: string) => decorated('Brand<string>', of('string'), options);
  expect(await brand('converter: { parse: plain, format: plain }')).toBe(UNCHECKED);
  expect(await brand('converter: { parse: branded, format: plain }')).toBe('');
  expect(await brand("accept: ['unchecked-type']")).toBe('');
  expect(await mapped('Brand<string>', of('string'), 'deserializer="./model.ts#plain"')).toBe(UNCHECKED);
  expect(await mapped('Brand<string>', of('string'), 'deserializer="./model.ts#branded"')).toBe('');
  expect(await mapped('Brand<string>', of('string'), 'whitespace="trim"')).toBe(UNCHECKED);
  expect(await mapped("'a' | 'b'", of('string'), 'serializer="./model.ts#plain"')).toBe(UNCHECKED);
  expect(await mapped('Brand<string>', of('string'), 'xb:accept="unchecked-type"')).toBe('');
});

it.each([
  ['Required<Part>', 'map-as="Part"/>', UNCHECKED],
  ["Part & { kind: 'a' }", 'map-as="Part"/>', UNCHECKED],
  ['Sub', '><structure map-as="Part"/></structure>', UNCHECKED],
  ['Readonly<Part>', 'map-as="Part"/>', ''],
  ["Pick<Part, 'kind'>", 'map-as="Part"/>', ''],
])('checks %s against a mapping that it borrows', async (type, rest, expected) => {
  const source = `export class Part { kind = ''; note?: string } export class Sub extends Part { declare kind: 'a' }
    export class R { v!: ${type}; }`;
  const binding = `<mapping name="r" class="R"><structure name="v" field="v" ${rest}</mapping>
    <mapping abstract="true" class="Part"><value name="kind" field="kind"/><value name="note" field="note"/></mapping>`;
  expect(await check(source, undefined, binding)).toBe(expected);
});

describe('a numeric enum in a binding file', () => {
  it.each([
    ['Speed', oneOf('SLOW', 'FAST'), ''],
    ['Speed', oneOf('SLOW', 'FAST', 'LIGHT'), 'warning enum-mismatch'],
    ['Speed', oneOf('SLOW'), 'warning enum-mismatch'],
    ['Speed', oneOf('slow', 'fast'), MISMATCH],
    ['Mixed', oneOf('SLOW'), 'warning enum-mismatch'],
    ['Speed', undefined, 'note assumed-conversion'],
  ])('checks %s by name against %s', async (type, declaration, expected) => {
    expect(await mapped(type, declaration)).toBe(expected);
  });

  it.each([
    ['', 'FAST'],
    ['enum-value-method="valueOf"', '2'],
  ])('is written with "%s" as %s', async (attribute, text) => {
    const project = new TestProject({
      'model.ts': `${SHARED} export class R { v = Speed.FAST; }`,
      'binding.xml': `<binding><mapping name="r" class="R"><value name="v" field="v" ${attribute}/></mapping></binding>`,
    });
    const built = await build(project, { classes: ['model.ts'], binding: ['binding.xml'] });
    expect(built.exports.binding.marshal(new (built.import('model.ts').R)())).toBe(`<r><v>${text}</v></r>`);
  });
});

it.each([
  [of('dateTime'), '', 'warning assumed-conversion'],
  [of('dateTime'), 'deserializer="./model.ts#stamp"', 'warning assumed-conversion'],
  [of('string'), '', 'note assumed-conversion'],
  [of('dateTime'), 'deserializer="./model.ts#stamp" serializer="./model.ts#print"', ''],
  [of('dateTime'), 'xb:accept="assumed-conversion"', ''],
])('reports a guessed conversion for %s with "%s"', async (declaration, attributes, expected) => {
  expect(await mapped('Stamp', declaration, attributes)).toBe(expected);
});
