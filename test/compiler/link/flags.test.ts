import { expect, it } from 'vitest';
import { build } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';
import { element, expectDiagnostics, wsdl } from './support.js';

const GIFT = '<element name="gift" minOccurs="0"><complexType/></element>';
const CONTRACT = element(
  'order',
  `${GIFT}<element name="rush" minOccurs="0"><simpleType><restriction base="string"><maxLength value="0"/></restriction></simpleType></element>
  <choice><element name="yes"><complexType/></element><element name="no"><complexType/></element></choice>`,
);
const FIELDS = 'gift = true; rush?: true; yes = false; no = false;';
const VALUES = ['gift', 'rush', 'yes', 'no'].map((name) => `<value name="${name}" field="${name}"/>`).join('');

it.each([
  ['decorators', "import { XmlElement } from 'xmlbind'; @XmlElement('order', { fields: 'all' })", []],
  ['a binding file', '', ['binding.xml']],
])('holds an empty element in a boolean, with %s', async (_, decorator, files) => {
  const project = new TestProject({
    'contract.wsdl': wsdl(CONTRACT),
    'classes.ts': `${decorator} export class Order { ${FIELDS} }`,
    'binding.xml': `<binding><mapping name="order" class="Order">${VALUES}</mapping></binding>`,
  });
  const built = await build(project, { wsdl: 'contract.wsdl', classes: ['classes.ts'], binding: files });
  const { binding } = built.exports;
  const order = (content: string) => `<order xmlns="urn:t">${content}</order>`;
  const read = binding.unmarshal(order('<rush/><no/>'));
  expect({ ...read }).toEqual({ gift: false, rush: true, yes: false, no: true });
  expect(binding.marshal(read)).toBe(order('<rush/><no/>'));
  Object.assign(read, { gift: true, rush: undefined, yes: true, no: false });
  expect(binding.marshal(read)).toBe(order('<gift/><yes/>'));
  expect(() => binding.unmarshal(order('<gift>false</gift><no/>'))).toThrow(expect.objectContaining({ field: 'gift' }));
  expect(() => binding.marshal(Object.assign(read, { gift: 'no' }))).toThrow(
    expect.objectContaining({ field: 'gift' }),
  );
});

it('leaves a flag that the constructor takes to a converter', async () => {
  await expectDiagnostics(
    element('a', GIFT) + element('b', GIFT),
    `const present = { parse: (): true => true, format: (_: true) => '' };
    @XmlElement('a') export class A {
      @XmlElement() gift?: true; //! type-mismatch: give it a \`converter\` for the empty text
      constructor(gift?: true) { if (gift) this.gift = gift; }
    }
    @XmlElement('b') export class B {
      @XmlElement({ converter: present }) gift?: true | undefined;
      constructor(gift?: true) { this.gift = gift; }
    }`,
  );
});
