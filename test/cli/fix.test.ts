import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { element, wsdl } from '../compiler/link/support.js';
import { runCli } from '../support/cli.js';
import { type Files, TestProject } from '../support/project.js';

const CONTRACT = wsdl(`
  ${element(
    'order',
    `<element name="id" type="string" minOccurs="0"/>
    <element name="note" type="string" minOccurs="0" maxOccurs="unbounded" nillable="true"/>
    <element name="party" type="t:Party" minOccurs="0"/>
    <element name="size" type="t:Size" minOccurs="0"/><element name="color" type="t:Color" minOccurs="0"/>
    <element name="at" type="dateTime" minOccurs="0"/>`,
  )}
  <complexType name="Party"><sequence><element name="name" type="string" minOccurs="0"/></sequence></complexType>
  <simpleType name="Size"><restriction base="string"><enumeration value="small"/><enumeration value="large"/></restriction></simpleType>
  <simpleType name="Color"><restriction base="string"><enumeration value="green"/></restriction></simpleType>`);
const IMPORT = "import { XmlElement } from 'xmlbind';\n";
const FLAGS = ['--offline', '--wsdl', 'contract.wsdl', '--classes', 'order.ts'];

function projectOf(files: Files) {
  const project = new TestProject({ 'contract.wsdl': CONTRACT, ...files });
  return { project, check: (...flags: string[]) => runCli(project, 'check', ...FLAGS, ...flags) };
}

it('lists each assumption that it wrote, and then has no more to do', async () => {
  const source = `${IMPORT}@XmlElement('order') export class Order { @XmlElement() id = ''; @XmlElement() note?: string; }`;
  const { project, check } = projectOf({ 'order.ts': source });
  expect((await check()).stderr).toContain('--fix removes 3 of these');
  expect(await check('--fix')).toMatchObject({
    status: 0,
    stdout: `wrote order.ts
  Order.id assumes that <id> is always sent (required: true)
  Order.note assumes that <note> is never nil (accept: ['nil-not-held'])
  Order.note assumes that there is at most one <note> for Order.note (accept: ['too-few'])
check passed
`,
  });
  const fixed = project.read('order.ts');
  expect(await check('--fix')).toMatchObject({ status: 0, stdout: 'check passed\n' });
  expect(project.read('order.ts')).toBe(fixed);
});

it('writes into a decorator of any shape, and never into a constant that others may share', async () => {
  const BOTH = "'nil-not-held', 'too-few'";
  const shapes = [
    ['()', `({ accept: [${BOTH}] })`],
    ['({})', `({ accept: [${BOTH}] })`],
    ['(NAME)', `(NAME, { accept: [${BOTH}] })`],
    ["('note', undefined)", `('note', { accept: [${BOTH}] })`],
    ['(OPTIONS)', `({ ...OPTIONS, accept: ['lossy-date', ${BOTH}] })`],
    ['({ ...OPTIONS })', `({ ...OPTIONS, accept: ['lossy-date', ${BOTH}] })`],
    ['({ accept: [], ...OPTIONS })', `({ ...OPTIONS, accept: ['lossy-date', ${BOTH}] })`],
    ['({ accept })', `({ accept: [...accept, ${BOTH}] })`],
    ['({ accept: OPTIONS.accept })', `({ accept: [...OPTIONS.accept, ${BOTH}] })`],
    ["({ 'accept': ['nil-not-held'] as const } as const)", `({ 'accept': [${BOTH}] as const } as const)`],
    ['({\r\n  name: NAME, // why\r\n})', `({\r\n  name: NAME, // why\r\n  accept: [${BOTH}],\r\n})`],
    ['({\n  name: NAME // why\n})', `({\n  name: NAME, // why\n  accept: [${BOTH}]\n})`],
  ];
  const source = (side: number) => `\ufeff${IMPORT}// é😀
    const NAME = 'note'; const accept = ['lossy-date']; const OPTIONS = { accept };
    ${shapes.map((shape, index) => `@XmlElement('e${index}') export class C${index} { @XmlElement${shape[side]} note?: string; }`).join('\n')}
    @XmlElement('order') export class Order { @XmlElement({ required: ${side === 1} }) id!: string; }`;
  const note = '<element name="note" type="string" minOccurs="0" maxOccurs="unbounded" nillable="true"/>';
  const contract = [
    ...shapes.map((_, index) => element(`e${index}`, note)),
    element('order', '<element name="id" type="string" minOccurs="0"/>'),
  ];
  const { project, check } = projectOf({ 'order.ts': source(0), 'contract.wsdl': wsdl(contract.join('')) });
  expect(await check('--fix')).toMatchObject({ status: 0, stderr: '' });
  expect(project.read('order.ts')).toBe(source(1));
});

it('states it on the class for a field that has no decorator of its own', async () => {
  const source = (imported: string, order: string, party: string) => `import { ${imported} } from "xmlbind";
const Note = XmlElement("note");
${party}export class Party { name = ""; }
@XmlElement("order", { fields: "all"${order} })
export class Order { id = ""; @Note note: (string | undefined)[] | undefined; party?: Party; }`;
  const { project, check } = projectOf({ 'order.ts': source('XmlElement', '', '') });
  expect((await check('--fix')).status).toBe(0);
  expect(project.read('order.ts')).toBe(
    source(
      'XmlElement, XmlType',
      ', accept: ["required-field", "nil-not-held", "type-mismatch"]',
      '@XmlType("", { accept: ["required-field"] })\n',
    ),
  );
});

it('goes on until subclasses that share a finding have all stated it', async () => {
  const id = '<element name="id" type="string" minOccurs="0"/>';
  const { project, check } = projectOf({
    'contract.wsdl': wsdl(element('a', id) + element('b', id)),
    'order.ts': `${IMPORT}class Base { id = ''; }
      @XmlElement('a', { fields: 'all' }) export class A extends Base {}
      @XmlElement('b', { fields: 'all' }) export class B extends Base {}`,
  });
  const { ok, stated } = JSON.parse((await check('--fix', '--json')).stdout);
  expect(ok).toBe(true);
  const common = { code: 'required-field', assumption: '<id> is always sent', option: "accept: ['required-field']" };
  expect(stated).toEqual(['A', 'B'].map((subject) => ({ ...common, subject, file: 'order.ts' })));
  expect(project.read('order.ts').match(/required-field/g)).toHaveLength(2);
});

it('accepts no loss, and hides no misspelling', async () => {
  const source = `${IMPORT}@XmlElement('order', { fields: 'all' })
    export class Order { size?: 'small'; color?: 'grene'; at?: Date; }`;
  const { project, check } = projectOf({ 'order.ts': source });
  const { status, stderr } = await check('--fix');
  expect(status).toBe(1);
  expect(stderr).toMatch(/did you mean 'green'\?.*lossy-date/s);
  expect(project.read('order.ts')).toBe(source);
});

describe('with a binding file', () => {
  const CLASSES = `export class Party { name = ''; }\nexport class Order { id = ''; note?: string; party?: Party; }`;
  const file = (root: string, id: string, note: string) => `<?xml version="1.0" encoding="ISO-8859-1"?>\r
<binding${root}><!-- café -->\r
  <mapping name="order" class="Order">\r
    <value name='id' field='id'${id}/><value name="note"\r
      field="note"${note} />\r
  </mapping>\r
</binding>`;
  const XB = ' xmlns:xb="urn:xmlbind:binding"';
  const OWN = ' xmlns:our="urn:xmlbind:binding"';

  it.each([
    [file('', '', ''), file(XB, " xb:accept='required-field'", ' xb:accept="nil-not-held too-few"')],
    [
      file(OWN, '', ' our:accept="nil-not-held"'),
      file(OWN, " our:accept='required-field'", ' our:accept="nil-not-held too-few"'),
    ],
  ])('edits that alone, in its own encoding and prefix', async (before, after) => {
    const { project, check } = projectOf({ 'order.ts': CLASSES, 'binding.xml': Buffer.from(before, 'latin1') });
    expect((await check('--binding', 'binding.xml', '--fix')).status).toBe(0);
    expect(readFileSync(project.path('binding.xml'), 'latin1')).toBe(after);
    expect(project.read('order.ts')).toBe(CLASSES);
  });

  const ALL = {
    'order.ts': CLASSES,
    'binding.xml': `<binding${XB}><mapping name="order" class="Order" xb:fields="all" xb:transient="id"/></binding>`,
    'xmlbind.config.json': '{\n  // ours\n  "binding": "binding.xml"\n}\n',
  };

  it('turns to the config file for a class that has neither a mapping nor a decorator', async () => {
    const { project, check } = projectOf(ALL);
    const { status, stdout } = await check('--fix');
    expect(status).toBe(0);
    expect(stdout).toContain('wrote xmlbind.config.json\n  the project assumes that <name> is always sent');
    expect(project.read('xmlbind.config.json')).toMatch(/ours.*"accept": "required-field"/s);
    expect(project.read('binding.xml')).toContain('xb:accept="nil-not-held too-few"');
    expect(project.read('order.ts')).toBe(CLASSES);
    expect((await check()).status).toBe(0);
  });

  it('leaves the config file alone where --accept overrides it', async () => {
    const { project, check } = projectOf(ALL);
    expect((await check('--fix', '--accept', 'too-few')).status).toBe(1);
    expect(project.read('xmlbind.config.json')).toBe(ALL['xmlbind.config.json']);
  });

  it('changes no file if it cannot change them all', async () => {
    // No temporary file can be named after it.
    const config = `${'c'.repeat(240)}.json`;
    const { project, check } = projectOf({ ...ALL, [config]: ALL['xmlbind.config.json'] });
    const names = readdirSync(project.dir);
    expect(await check('--fix', '--config', config)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('cannot be written'),
    });
    expect(project.read('binding.xml')).toBe(ALL['binding.xml']);
    expect(readdirSync(project.dir)).toEqual(names);
  });
});

it('gives unbound content one line for a class, and the whole list on request', async () => {
  const names = Array.from({ length: 12 }, (_, index) => `<element name="extra${index}" type="string" minOccurs="0"/>`);
  const part = (name: string, extras: string[]) =>
    `<element name="${name}"><complexType><sequence><element name="id" type="string"/>${extras.join('')}</sequence></complexType></element>`;
  const { check } = projectOf({
    'contract.wsdl': wsdl(element('order', part('a', names.slice(0, 8)) + part('b', names.slice(4)))),
    'order.ts': `${IMPORT}export class Part { @XmlElement() id = ''; }
      @XmlElement('order') export class Order { @XmlElement() a = new Part(); @XmlElement() b = new Part(); }`,
  });
  expect((await check()).stderr).toBe(
    `order.ts:2:14: note[unbound-content]: Part has no field for <extra0>, <extra1>, <extra2>, <extra3> or 8 more, which reading will drop

1 note
--list-unbound shows every unbound element and attribute
`,
  );
  expect((await check('--list-unbound')).stderr.match(/- <extra\d+>/g)).toHaveLength(12);
  expect(JSON.parse((await check('--json')).stdout).diagnostics[0].items).toHaveLength(12);
});
