import { describe, expect, it } from 'vitest';
import { compileProject } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';
import { findings } from './support.js';

const MODEL = `
export class Address { city = ''; }
export class Customer {
  #secret = '';
  name = '';
  age = 0;
  home = new Address();
  homes: Address[] = [];
  byCity = new Map<string, Address>();
  getName(): string { return this.name + this.#secret; }
  rename(first: string, last: string): void { this.name = first + last; }
  static parse(text: string): number { return text.length; }
}
class Hidden { static parse(text: string): string { return text; } }`;

/** Each line has one mistake, and gets just one diagnostic. */
const MEMBERS: readonly (readonly [xml: string, found: string])[] = [
  ['<valeu/>', 'unknown-binding-element: <mapping> cannot hold <valeu> (did you mean value?)'],
  ['<value name="a" feild="name"/>', 'unknown-binding-attribute: <value> has no attribute feild (did you mean field?)'],
  [
    '<value name="a" field="name" usage="optinal"/>',
    'invalid-binding-value: usage cannot be "optinal" (did you mean optional?)',
  ],
  ['<value name="a b" field="name"/>', 'invalid-binding-value: "a b" is not an XML name'],
  ['<value field="name"/>', 'missing-binding-attribute: <value> has no name'],
  ['<value name="a"/>', 'missing-binding-attribute: <value> names no field'],
  ['<value name="a" field="nmae"/>', 'unknown-field: Customer has no field nmae (did you mean name?)'],
  ['<value name="a" field="secret"/>', 'unknown-field: only Customer itself can reach #secret'],
  ['<value name="a" get-method="getNam"/>', 'unknown-method: Customer has no method getNam (did you mean getName?)'],
  [
    '<value name="a" field="name" set-method="rename"/>',
    'method-signature: Customer.rename() cannot be the set-method',
  ],
  ['<value name="a" field="name" constant="x"/>', 'conflicting-binding: a constant cannot have field'],
  ['<value name="a" field="name" format="money"/>', 'unknown-format: there is no format money'],
  ['<value name="a" field="age"/>', 'ambiguous-format: the formats for int and double each fit number'],
  [
    '<value name="a" field="name" type="boolean"/>',
    'binding-type-mismatch: a field of type string cannot hold boolean',
  ],
  [
    '<value name="a" field="name" deserializer="Customer.parse"/>',
    'binding-type-mismatch: parse() returns number, but the field is string',
  ],
  [
    '<value name="a" field="name" deserializer="Customer.pares"/>',
    'unknown-method: Customer has no static method pares (did you mean parse?)',
  ],
  ['<value name="a" field="name" deserializer="Hidden.parse"/>', 'not-exported: Hidden is not exported'],
  ['<value name="a" field="name" whitespace="squash"/>', 'invalid-binding-value: whitespace cannot be "squash"'],
  ['<value name="a" field="home"/>', 'missing-binding-attribute: nothing converts between Address and text'],
  ['<structure field="home"/>', 'unknown-mapping: there is no mapping for Address'],
  ['<structure field="home" map-as="address"/>', 'unknown-mapping: there is no mapping address'],
  [
    '<structure field="home" type="a.Adress"/>',
    'unknown-class: there is no Adress among the classes (did you mean Address?)',
  ],
  ['<structure field="home" type="./gone.ts#Address"/>', 'unknown-class: ./gone.ts does not exist'],
  ['<structure name="a" field="home" marshaller="Address"/>', 'unknown-method: Address has no method unmarshal'],
  ['<structure map-as="Customer"/>', 'conflicting-binding: the mapping Customer would contain itself'],
  [
    '<structure flexible="true"><value name="z" field="name"/></structure>',
    'conflicting-binding: flexible applies only to',
  ],
  ['<structure name="a" using="nothing"/>', 'unknown-mapping: nothing has the label nothing'],
  ['<collection field="name"/>', 'binding-type-mismatch: string is not an array, a Set or a Map'],
  ['<collection field="byCity"/>', 'missing-binding-attribute: the Map has no key'],
  [
    '<collection field="homes"><collection/></collection>',
    'missing-binding-attribute: a <collection> inside another has no name',
  ],
  ['<collection field="homes"><collection name="a"/></collection>', 'binding-type-mismatch: Address is not an array'],
  [
    '<structure name="s"><value style="text" constant="x"/><value style="text" constant="y"/></structure>',
    'unsupported-binding: a text cannot directly follow another text',
  ],
  [
    '<value name="a" field="age" accept="lossy-number"/>',
    'unknown-binding-attribute: <value> has no attribute accept (write xb:accept=',
  ],
  [
    '<value name="a" field="age" xmlns:xb="urn:xmlbind" xb:accept="lossy-number"/>',
    'unknown-binding-attribute: <value> has no attribute accept in the namespace urn:xmlbind (write',
  ],
];

describe('a mistake in a binding file', () => {
  it('is one error at its line, with a way out', async () => {
    const head = '<binding><format type="int"/><format type="double"/><mapping name="customer" class="Customer">';
    const found = await findings(MODEL, [head, ...MEMBERS.map(([xml]) => xml), '</mapping></binding>'].join('\n'));
    expect(found).toEqual(MEMBERS.map(([, start], index) => expect.stringContaining(`${index + 2} ${start}`)));
  });

  it('is reported once where it is in a definition', async () => {
    const xml = `<binding track-source="true">
      <mapping name="a" class="Custmer"><value name="a" field="name"/></mapping>
      <mapping name="b" class="Custmer"/>
      <mapping class="Address"/>
      <mapping name="c" class="Address"/>
      <mapping name="c" class="Customer"/>
      <mapping name="d" class="a.Twin"/>
      <mapping name="e" class="a.two.Twin"/>
    </binding>`;
    const twins = { 'one.ts': 'export class Twin {}', 'two.ts': 'export class Twin {}' };
    expect(await findings(MODEL, xml, twins, { classes: ['*.ts'] })).toEqual([
      expect.stringContaining('1 ignored-binding-attribute: track-source is ignored'),
      '2 unknown-class: there is no Custmer among the classes (did you mean Customer?)',
      expect.stringContaining('4 missing-binding-attribute: <mapping> has no name'),
      expect.stringContaining('6 duplicate-mapping: a mapping for <c> is defined twice'),
      expect.stringContaining('7 ambiguous-class: 2 classes are called Twin'),
    ]);
  });

  it('includes a reference to a class that has no id', async () => {
    const xml =
      '<binding><mapping name="c" class="Customer"><value name="a" field="home" ident="ref"/></mapping></binding>';
    expect(await findings(MODEL, xml)).toEqual([expect.stringContaining('1 unknown-reference: Customer.home refers')]);
  });

  it('is underlined at its attribute', async () => {
    const xml =
      '<binding>\r\n<mapping name="c" class="Customer"><value name="a"\r\n\t field = "x"/></mapping></binding>';
    const project = new TestProject({ 'model.ts': MODEL, 'binding.xml': xml });
    const { diagnostics } = await compileProject(project, { classes: ['model.ts'], binding: ['binding.xml'] });
    expect(diagnostics).toMatchObject([{ code: 'unknown-field', place: { line: 3, column: 3, length: 11 } }]);
  });
});
