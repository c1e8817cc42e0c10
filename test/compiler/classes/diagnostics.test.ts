import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { MEMBER_OPTIONS } from '../../../src/compiler/classes/decorators/vocabulary.js';
import { openProject } from '../../../src/compiler/classes/project.js';
import * as decorators from '../../../src/decorators/decorators.js';
import { CLASS_OPTIONS, ELEMENT_CHOICE_OPTIONS } from '../../../src/decorators/option-table.js';
import { classIn, read, textAt } from './support.js';

const SHARED = `declare function compute(): string; let mutable = 'a'; const loop: string = loop;
  export class Item { id = '' } export class Other { other = 1 }
  const cents = { parse: (text: string) => Number(text), format: (value: number) => String(value) };
  class Instance { parse(text: string) { return 1; } format(value: number) { return ''; } }
  const Wrapped = (name: string) => XmlElement(name);`;

/** The code, what it underlines, words from its message or help, and the class's decorators and body. */
const CASES: readonly (readonly [string, string, string, string, string?])[] = [
  ['not-constant', 'compute()', 'without running', '@XmlElement(compute()) x = 1'],
  ['not-constant', 'mutable', 'a const', '@XmlElement({ namespace: "urn:" + mutable }) x = 1'],
  ['not-constant', 'loop', 'a const', '@XmlElement(loop) @XmlList() x = [1]'],
  ['not-constant', 'Object(1)', 'an object', '@XmlElement({ ...Object(1) }) x = 1'],
  ['unknown-option', 'wraper', 'did you mean wrapper?', "@XmlElement({ wraper: 'a' }) x = [1]"],
  ['unknown-option', 'nillable', 'on a class', 'x = 1', '@XmlElement({ nillable: true })'],
  ['invalid-option', "'yes'", 'true or false', "@XmlElement({ required: 'yes' }) x = 1"],
  ['invalid-option', '7', 'a string', '@XmlElement(7) x = 1'],
  ['invalid-option', "'xsd:int'", "write 'xs:int'", "@XmlElement({ schemaType: 'xsd:int' }) x = 1"],
  ['invalid-option', 'Item', 'type: () => Item', '@XmlElement({ type: Item }) x?: Item'],
  ['invalid-option', "'Sett'", 'did you mean Set?', "@XmlElement({ collection: 'Sett' }) x = new Set([1])"],
  ['invalid-option', "'Set'", "write 'array'", "@XmlElement({ collection: 'Set' }) x = [1]"],
  ['invalid-option', "{ name: 'a' }", 'has no type', "@XmlElements([{ name: 'a' }]) x = 1"],
  ['invalid-option', 'XmlElements', 'no elements', '@XmlElements([]) x = 1'],
  ['invalid-name', "'tns:a'", "write 'a'", "@XmlElement('tns:a') x = 1"],
  ['invalid-name', '$x', 'state a name', '@XmlElement() $x = 1'],
  ['invalid-name', "'a//b'", 'not a local name', "@XmlElement({ path: 'a//b' }) x = 1"],
  ['unreadable-decorator', 'XmlElement', 'write @XmlElement()', '@XmlElement x = 1'],
  ['unreadable-decorator', 'Wrapped', 'applies @XmlElement', "@Wrapped('a') x = 1"],
  ['unreadable-decorator', 'xml.XmlText', "from 'xmlbind'", '@xml.XmlText() x = 1'],
  ['misplaced-decorator', 'XmlElement', 'static', '@XmlElement() static x = 1'],
  ['misplaced-decorator', 'XmlElement', 'method', '@XmlElement() x() {}'],
  ['misplaced-decorator', 'XmlElement', 'plain parameter', 'constructor(@XmlElement() x: number) {}'],
  ['misplaced-decorator', 'XmlType', 'belongs on a class', '@XmlType() x = 1'],
  ['misplaced-decorator', 'XmlText', 'on a class', 'x = 1', '@XmlText()'],
  ['misplaced-decorator', 'XmlID', 'beside it', '@XmlID() x = 1'],
  ['misplaced-decorator', '[Symbol.iterator]', 'plain name', '@XmlElement() [Symbol.iterator] = 1'],
  ['conflicting-decorators', 'XmlAttribute', 'both', '@XmlElement() @XmlAttribute() x = 1'],
  ['conflicting-decorators', 'XmlType', 'twice', '', "@XmlType('a') @XmlType('a')"],
  ['unknown-method', "'chekc'", 'did you mean check?', 'check() {}', "@XmlType({ afterRead: 'chekc' })"],
  ['unknown-method', "'of'", 'make of static', 'of() {}', "@XmlType({ factory: 'of' })"],
  ['invalid-hook', "'check'", 'synchronous', 'async check() {}', "@XmlType({ afterRead: 'check' })"],
  ['invalid-factory', "'of'", 'returns Item', 'static of() { return new Item(); }', "@XmlType({ factory: 'of' })"],
  ['unknown-field', "'nmae'", 'did you mean name?', "name = ''", "@XmlType({ arguments: ['nmae'] })"],
  ['unknown-field', "'ID'", 'did you mean id?', "@XmlElement({ key: 'ID' }) x = new Map<string, Item>()"],
  ['missing-map-key', 'x', "{ key: 'id' }", '@XmlElement() x = new Map<string, Item>()'],
  ['invalid-converter', 'JSON', 'no method format', '@XmlElement({ converter: JSON }) x = 1'],
  ['invalid-converter', 'Instance', 'new Instance()', '@XmlElement({ converter: Instance }) x = 1'],
  [
    'invalid-converter',
    '{ ...cents, format: Math.abs }',
    'returns number',
    '@XmlElement({ converter: { ...cents, format: Math.abs } }) x = 1',
  ],
  [
    'invalid-converter',
    '{ ...cents, parse: Math.abs }',
    'takes number',
    '@XmlElement({ converter: { ...cents, parse: Math.abs } }) x = 1',
  ],
  [
    'invalid-converter',
    '{ ...cents, parse: String }',
    'gives string',
    '@XmlElement({ converter: { ...cents, parse: String } }) x = 1',
  ],
  ['invalid-marshaller', 'cents', 'no method unmarshal', '@XmlElement({ marshaller: cents }) x = 1'],
  [
    'invalid-marshaller',
    'other',
    'gives Other',
    '@XmlElement({ marshaller: other }) x?: Item[]',
    'declare const other: { unmarshal(node: XmlNode): Other; marshal(value: Other): XmlNode };',
  ],
  ['type-option-mismatch', 'Other', 'holds Item', '@XmlElement({ type: () => Other }) x: Item[] = []'],
  ['type-option-mismatch', 'Number', 'holds string', "@XmlElement({ type: () => Number }) x = ''"],
  ['wrong-field-type', 'x', "{ path: 'all' }", "@XmlElement({ wrapper: 'all' }) x = 1"],
  ['wrong-field-type', 'x', 'needs an array', '@XmlList() @XmlElement() x = 1'],
  ['wrong-field-type', 'x', 'referred to', "@XmlIDREF() @XmlElement() x = ''"],
  ['wrong-field-type', 'x', 'one class', '@XmlGroup() x?: Item | Other'],
  ['wrong-field-type', 'x', 'array of strings', "@XmlMixed() x = ''"],
  ['no-global-element', 'x', '--classes', '@XmlElementRef() x?: Item'],
  [
    'missing-arguments',
    'x',
    "arguments: ['x']",
    'constructor(@XmlElement({ converter: cents }) readonly x: number) {}',
  ],
  ['unreachable-member', 'XmlElement', 'decorate the field', '@XmlElement() get #x() { return 1; } set #x(value) {}'],
];

describe('a wrong decorator', () => {
  const lines = CASES.map(([, , , body, before = ''], index) => `${before} export class C${index} { ${body} }`);
  const { diagnostics, mapping } = read([SHARED, ...lines].join('\n'));

  it.each(CASES.map((each, index) => [...each.slice(0, 3), index] as [string, string, string, number]))(
    'is one %s at %s, saying "%s"',
    (code, underlined, words, index) => {
      const { place, incomplete } = mapping(`C${index}`);
      const found = diagnostics.filter((each) => each.place?.line === place.line);
      expect(found.map((each) => [each.code, textAt(each.place)])).toEqual([[code, underlined]]);
      expect(`${found[0]?.message}; ${found[0]?.help}`).toContain(words);
      expect(incomplete).toBe(true);
    },
  );

  it('causes nothing elsewhere', () => {
    expect(diagnostics).toHaveLength(CASES.length);
  });
});

it('reports a shared constant once, a class that generated code cannot reach, and a base that cannot be found', () => {
  const { diagnostics } = read(`import { Generated } from './generated/index.js';
    const shared = { requierd: true };
    export class A { @XmlElement(shared) x = 1; @XmlElement(shared) y = 1 }
    class Hidden { @XmlElement() #x = 1; @XmlElement() #y = 1 }
    export class B extends Generated { @XmlElement() x = 1 }
    export class Unbound extends Generated {}`);
  expect(diagnostics.map(({ severity, code, place }) => [severity, code, textAt(place)])).toEqual([
    ['error', 'unknown-option', 'requierd'],
    ['error', 'unreachable-member', 'Hidden'],
    ['warning', 'unresolved-base', 'Generated'],
  ]);
});

it('allows just the options that the run time declares', () => {
  const cwd = fileURLToPath(new URL('../../../src/', import.meta.url));
  const project = openProject({ cwd, classes: ['decorators/options.ts'] });
  const declared = {
    ClassOptions: CLASS_OPTIONS,
    ElementChoice: ELEMENT_CHOICE_OPTIONS,
    ElementOptions: MEMBER_OPTIONS.XmlElement,
    AttributeOptions: MEMBER_OPTIONS.XmlAttribute,
    TextOptions: MEMBER_OPTIONS.XmlText,
    ChoiceOptions: MEMBER_OPTIONS.XmlElements,
    GroupOptions: MEMBER_OPTIONS.XmlGroup,
    FieldOptions: MEMBER_OPTIONS.XmlMixed,
  };
  for (const [name, allowed] of Object.entries(declared)) {
    expect(new Set(Object.keys(allowed))).toEqual(new Set(classIn(project, name).properties.keys()));
  }
  expect(Object.keys(decorators).sort()).toEqual([...Object.keys(MEMBER_OPTIONS), 'XmlType'].sort());
});
