import { beforeAll, describe, expect, it } from 'vitest';
import { unmarshal, XmlAttribute, XmlElement } from '../../src/index.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';

describe("leaving the fast path runs none of the user's code twice", () => {
  const calls: string[] = [];
  const logged = (name: string) => ({
    parse: (text: string) => {
      calls.push(`${name} ${text}`);
      return text;
    },
    format: String,
  });

  class Line {
    @XmlAttribute('sku', { converter: logged('sku') }) sku = '';
    @XmlElement('count', { schemaType: 'xs:int' }) count = 0;
    @XmlElement('note', { converter: logged('note') }) note = '';

    constructor() {
      calls.push('new Line');
    }
  }

  @XmlElement('order')
  class Order {
    @XmlElement('line', { type: () => Line }) lines: Line[] = [];
  }

  const line = (sku: string, inside = '', count = '1') =>
    `<line sku="${sku}"><count>${count}</count>${inside}<note>${sku}</note></line>`;

  it.each([
    ['syntax that is left to saxes', line('b', '<?a:b?>')],
    ['an unknown element', line('b', '<other/>')],
    ['an unusual value', line('b', '', ' +1 ')],
  ])('at %s', (_, second) => {
    const xml = `<order>${line('a')}${second}${line('c')}</order>`;
    const options = { onWarning: () => {} };
    unmarshal(xml, Order, options);
    calls.length = 0;
    expect(unmarshal(xml, Order, options).lines.map(({ count }) => count)).toEqual([1, 1, 1]);
    expect(calls).toEqual(['a', 'b', 'c'].flatMap((sku) => [`sku ${sku}`, `note ${sku}`, 'new Line']));
  });
});

it.each([
  ['an own property', (object: object) => Object.assign(object, { note: 'initial' })],
  ['a hidden one', (object: object) => Object.defineProperty(object, 'note', { value: 'initial', writable: true })],
])('clears the initial value of %s in each object, and not only in the first', async (_, initialize) => {
  const project = new TestProject({
    'row.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="row"><complexType><sequence>
      <element name="note" type="string" minOccurs="0"/></sequence></complexType></element></schema>`,
    'row.ts': `import { XmlElement } from 'xmlbind';
      @XmlElement('row') export class Row {
        @XmlElement('note') declare note?: string;
        constructor() { (${initialize})(this); }
      }`.replace('(object)', '(object: object)'),
  });
  const { binding } = (await build(project, { schema: ['row.xsd'], classes: ['row.ts'] })).exports;
  const notes = [1, 2, 3].map(() => binding.unmarshal('<row/>').note);
  expect(notes).toEqual([notes[0], notes[0], notes[0]]);
  expect(notes[0]).toBeUndefined();
});

describe('bounds hold on paths that the automaton has learnt', () => {
  let binding: Untyped;
  beforeAll(async () => {
    const project = new TestProject({
      'list.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="list"><complexType><sequence>
        <element name="a" type="int" minOccurs="3" maxOccurs="40"/>
        <sequence minOccurs="0" maxOccurs="20"><element name="b" type="int"/></sequence>
        <element name="c" type="int"/></sequence></complexType></element></schema>`,
    });
    binding = (await build(project, { schema: ['list.xsd'] })).exports.binding;
  });

  it('for each count of an element and of a group', () => {
    const accepted: string[] = [];
    const expected: string[] = [];
    for (let a = 0; a <= 42; a++) {
      for (let b = 0; b <= 22; b++) {
        if (a >= 3 && a <= 40 && b <= 20) expected.push(`${a} ${b}`);
        const warnings: unknown[] = [];
        const xml = `<list>${'<a>1</a>'.repeat(a)}${'<b>2</b>'.repeat(b)}<c>3</c></list>`;
        binding.unmarshal(xml, { mode: 'lenient', onWarning: (warning) => warnings.push(warning) });
        if (warnings.length === 0) accepted.push(`${a} ${b}`);
      }
    }
    expect(accepted).toEqual(expected);
    expect(accepted).toHaveLength(38 * 21);
  });
});
