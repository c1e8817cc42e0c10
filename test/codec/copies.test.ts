import { beforeAll, describe, expect, it } from 'vitest';
import { Binding, type BindingIssue, type IssueCode, marshal, marshalStream, unmarshal } from 'xmlbind';
import { bind } from '../compiler/binding-file/support.js';
import { element, wsdl } from '../compiler/link/support.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';

const COPIES: Record<string, <T extends object>(value: T) => T> = {
  spread: (value) => ({ ...value }),
  structuredClone: (value) => structuredClone(value),
  JSON: (value) => JSON.parse(JSON.stringify(value)),
  'Object.assign': (value) => Object.assign(Object.create(null), value),
};

/** The XML without declarations, or the error's code, and the warnings. */
function written(binding: Untyped, value: object, options: object = {}) {
  const warnings: BindingIssue[] = [];
  let xml: string;
  let reason: string | undefined;
  try {
    xml = binding.marshal(value, { ...options, onWarning: (warning: BindingIssue) => warnings.push(warning) });
  } catch (error) {
    ({ code: xml, reason } = error as BindingIssue);
    if (!xml) throw error;
  }
  const said = reason ?? warnings.map((warning) => warning.reason).join('\n');
  return { xml: xml.replace(/ xmlns(:\w+)?="[^"]*"/g, ''), codes: warnings.map(({ code }) => code), said };
}

const OWN = `import { XmlElement, XmlElements, XmlType } from 'xmlbind';
export class Credit { readonly kind = 'credit'; @XmlElement() amount = '0'; }
export class Debit { readonly kind = 'debit'; dirty = false; @XmlElement() amount = '0'; }
export class Fee { @XmlElement() rate = '1'; }
export class Tax { @XmlElement() rate = '1'; }
export class Note {
  private held = '';
  @XmlElement({ type: () => String, required: false }) get text(): string | undefined { return this.held; }
  set text(value: string | undefined) { this.held = value ?? ''; }
}
@XmlType('Party') export class Party { @XmlElement() id = '1'; }
@XmlType('Person') export class Person extends Party { @XmlElement() name = 'Ann'; }
@XmlType('Firm') export class Firm extends Party { @XmlElement() vat = 'DE'; }
@XmlType('Bank') export class Bank extends Party { @XmlElement() vat = 'DE'; }
export class Tracked extends Party { seen = 3; }
export class Same extends Party {}
@XmlElement('ledger') export class Ledger {
  cache = 'unbound';
  @XmlElement({ type: () => Party }) party?: Party;
  @XmlElement({ type: () => Note }) note?: Note;
  @XmlElements([
    { name: 'credit', type: () => Credit }, { name: 'debit', type: () => Debit },
    { name: 'fee', type: () => Fee }, { name: 'tax', type: () => Tax },
  ]) entries: (Credit | Debit | Fee | Tax)[] = [];
}`;

describe.each(['a stub', 'no compile step'])('own classes with %s', (how) => {
  let binding: Untyped;
  let model: Untyped;
  const ledger = (fields: object) => Object.assign(new model.Ledger(), fields);
  const inside = (fields: object) => {
    const result = written(binding, ledger(fields));
    return { ...result, xml: result.xml.replace(/<\/?ledger>/g, '') };
  };

  beforeAll(async () => {
    const built = await build(new TestProject({ 'model.ts': OWN }), { classes: ['model.ts'] });
    model = built.import('model.ts');
    binding = how === 'a stub' ? built.exports.binding : { marshal, unmarshal };
  });

  it.each(Object.entries(COPIES))('writes a copy by %s as what it is', (_, copy) => {
    expect(
      inside({ party: copy(new model.Person()), entries: [new model.Debit(), new model.Credit()].map(copy) }),
    ).toEqual({
      xml: '<party xsi:type="Person"><id>1</id><name>Ann</name></party><debit><amount>0</amount></debit><credit><amount>0</amount></credit>',
      codes: [],
      said: '',
    });
  });

  it('follows the discriminant against the keys', () => {
    const { xml } = inside({ entries: [{ ...new model.Debit(), kind: 'credit' }] });
    expect(xml).toBe('<credit><amount>0</amount></credit>');
  });

  it('writes a copy of the base as the base, where each subtype needs more', () => {
    expect(inside({ party: { id: '2' } })).toMatchObject({ xml: '<party><id>2</id></party>', codes: [] });
  });

  it('keeps the first element in a tie, and warns', () => {
    const { xml, codes, said } = inside({ entries: [{ ...new model.Tax() }] });
    expect([xml, codes]).toEqual(['<fee><rate>1</rate></fee>', ['ambiguous-type']]);
    expect(said).toContain('Fee in <fee> or Tax in <tax>');
  });

  it.each([
    [{ party: { id: '1', vat: 'DE' } }, ['Firm', 'Bank']],
    [{ party: { id: '1', name: 'Ann', vat: 'DE' } }, ['Person', 'Firm']],
    [{ entries: [{ amount: '1', rate: '2' }] }, ['<credit>', '<fee>']],
  ])('refuses %j, and names the candidates', (fields, names) => {
    const { xml, said } = inside(fields);
    expect(xml).toBe('ambiguous-type');
    for (const name of names) expect(said).toContain(name);
  });

  it.each([
    ['a literal', () => ({ party: { id: '1', nmae: 'x', name: 'Ann' } }), 'did you mean name?'],
    ['an instance', () => ({ Entries: [1] }), 'did you mean entries?'],
  ])('warns of a key of %s that nothing binds', (_, fields, advice) => {
    expect(inside(fields())).toMatchObject({ codes: ['unbound-key'], said: expect.stringContaining(advice) });
  });

  it('says nothing of keys that have no data', () => {
    expect(inside({ a: undefined, b: [], c: () => {} }).codes).toEqual([]);
  });

  it('warns of a subclass with no type only if it adds values', () => {
    expect(inside({ party: new model.Tracked() })).toMatchObject({
      xml: '<party><id>1</id></party>',
      codes: ['dropped-subclass'],
    });
    expect(inside({ party: new model.Same() }).codes).toEqual([]);
  });

  it('warns of a copy that has lost a getter', () => {
    expect(inside({ note: new model.Note() }).codes).toEqual([]);
    expect(inside({ note: structuredClone(new model.Note()) }).codes).toEqual(['incomplete-copy']);
  });

  it('makes warnings errors with strictWriting', () => {
    expect(written(binding, ledger({ extra: 1 }), { strictWriting: true }).xml).toBe('unbound-key');
  });

  it('warns in marshalStream too', async () => {
    const codes: IssueCode[] = [];
    const value = ledger({ entries: [{ ...new model.Debit(), extra: 1 }] });
    const options = { binding: binding instanceof Binding ? binding : undefined };
    let xml = '';
    for await (const piece of marshalStream(value, { ...options, onWarning: ({ code }) => codes.push(code) }))
      xml += piece;
    expect([xml.includes('<debit>'), codes]).toEqual([true, ['unbound-key']]);
  });

  it('finds the root of a copy where there is a plan to look in', () => {
    expect(written(binding, { ...ledger({}) }).xml).toBe(how === 'a stub' ? '<ledger/>' : 'usage');
  });
});

describe('generated classes', () => {
  const optional = (name: string) => `<element name="${name}" type="string" minOccurs="0"/>`;
  const extension = (name: string, base: string, content: string) =>
    `<complexType name="${name}"><complexContent><extension base="t:${base}"><sequence>${content}</sequence></extension></complexContent></complexType>`;
  const contract = wsdl(
    `<complexType name="Item"><sequence>${optional('ItemID')}</sequence></complexType>` +
      extension('Account', 'Item', optional('name')) +
      extension('Savings', 'Account', '<element name="rate" type="int"/>') +
      extension('Tagged', 'Item', '<element name="tag" type="string" minOccurs="0" maxOccurs="9"/>') +
      element('request', '<element name="item" type="t:Item"/>') +
      element('reply', optional('status')),
  ).replace(
    '</w:definitions>',
    '<w:service name="S"><w:port name="Q" binding="t:B"><s:address location="http://127.0.0.1/"/></w:port></w:service>$&',
  );
  let made: Untyped;
  const inside = (item: object) => written(made.binding, { item });

  beforeAll(async () => {
    made = (await build(new TestProject({ 'a.wsdl': contract }), { wsdl: 'a.wsdl' })).exports;
  });

  it.each(Object.entries(COPIES))('writes a copy by %s as its subtype', (_, copy) => {
    for (const item of [new made.Account({ name: 'A' }), new made.Savings({ rate: 1 }), new made.Tagged({})]) {
      expect(inside(copy(item))).toEqual({ ...inside(item), codes: [] });
    }
  });

  it('warns where a literal of the base may as well be a copy of a subtype', () => {
    const { xml, codes, said } = inside({ itemID: '1' });
    expect([xml, codes]).toEqual(['<request><item><ItemID>1</ItemID></item></request>', ['ambiguous-type']]);
    expect(said).toContain('could be Item in <item> or Account in <item>,');
  });

  it('warns of a key that a constructor was given', () => {
    expect(inside(new made.Item({ ItemID: '1' })).said).toContain(
      'ItemID, so its value is not written; did you mean itemID?',
    );
  });

  it('warns, or refuses, in a stub and in a service', async () => {
    const codes: string[] = [];
    const onWarning = ({ code, path }: BindingIssue) => codes.push(`${code} ${path}`);
    const stubOf = (serving: object) => {
      const handler = made.createSHandler({ ask: () => ({ Status: 'ok' }) }, serving);
      return new made.SStub({
        onWarning,
        transport: (url: string, init: RequestInit) => handler(new Request(url, init)),
      });
    };
    const request = { item: new made.Item(), extra: 1 };
    await stubOf({ onWarning }).ask(request);
    expect(codes).toEqual(['unbound-key /request', 'unbound-key /reply']);
    await expect(stubOf({ onWarning }).ask(request, { strictWriting: true })).rejects.toMatchObject({
      code: 'unbound-key',
    });
    await expect(stubOf({ strictWriting: true, onError: onWarning }).ask(request)).rejects.toThrow('internal error');
    expect(codes).toHaveLength(4);
  });
});

it('writes an object back under the element that it came in', async () => {
  const { binding, trip } = await bind(
    `export interface A { id: string; more?: string } export interface B { id: string }
     export class R { items: (A | B)[] = []; }`,
    `<binding><mapping name="r" class="R"><collection field="items" ordered="false">
       <structure name="a" type="A"><value name="id" field="id"/><value name="more" field="more" usage="optional"/></structure>
       <structure name="b" type="B"><value name="id" field="id"/></structure>
     </collection></mapping></binding>`,
  );
  const [a, b] = ['<a><id>1</id></a>', '<b><id>2</id></b>'];
  const root = trip(`<r>${b}${a}</r>`);
  expect(written(binding, { items: root.items.toReversed() })).toMatchObject({ xml: `<r>${a}${b}</r>`, codes: [] });
  expect(written(binding, structuredClone(root)).codes).toEqual(['ambiguous-type', 'ambiguous-type']);
  root.items[0].more = 'x';
  expect(written(binding, root).xml).toBe(`<r><a><id>2</id><more>x</more></a>${a}</r>`);
});

describe('simple values that share a field', () => {
  const choice = [
    { element: 'day', type: 'xs:date', field: 'values' },
    { element: 'phone', type: 'xs:string', field: 'values' },
    { element: 'fax', type: 'xs:string', field: 'values' },
  ];
  const binding = new Binding({
    format: 1,
    namespaces: {},
    elements: [{ element: 'r', type: { content: [{ choice, max: 9 }] } }],
    types: {},
  });

  it('go back as they came', () => {
    const xml = '<r><fax>1</fax><phone>1</phone><fax>2026-01-01</fax></r>';
    expect(written(binding, binding.unmarshal(xml))).toMatchObject({ xml, codes: [] });
  });

  it('go to the first element that they are valid in', () => {
    expect(written(binding, { values: ['1'] })).toMatchObject({
      xml: '<r><phone>1</phone></r>',
      codes: ['ambiguous-type'],
    });
  });
});

it('does not check instances with a plan that lists no unbound members', () => {
  class Old {
    cache = 1;
  }
  const binding = new Binding({
    format: 1,
    namespaces: {},
    elements: [{ element: 'r', type: 'Old' }],
    types: { Old: { class: () => Old } },
  });
  expect(written(binding, new Old())).toMatchObject({ xml: '<r/>', codes: [] });
});

it('refuses a copy of a subtype that the element blocks, only if a value would be lost', () => {
  const binding = new Binding({
    format: 1,
    namespaces: {},
    elements: [{ element: 'r', type: 'Base', subtypes: [] }],
    types: {
      Base: { subtypes: ['Sub'] },
      Sub: { name: 'Sub', extends: 'Base', content: [{ element: 'x', field: 'x', type: 'xs:int', min: 0 }] },
    },
  });
  expect(written(binding, { x: undefined }, { element: 'r' })).toMatchObject({
    xml: '<r/>',
    codes: ['ambiguous-type'],
  });
  expect(written(binding, { x: 1 }, { element: 'r' }).xml).toBe('forbidden-type');
  expect(written(binding, {}, { element: 'r' })).toMatchObject({ xml: '<r/>', codes: [] });
});
