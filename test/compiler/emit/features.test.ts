import { describe, expect, it } from 'vitest';
import type { Compilation } from '../../../src/compiler/compilation.js';
import { Binding, createBinding, XmlNode } from '../../../src/index.js';
import { type CallOptions, SoapClient } from '../../../src/soap/index.js';
import { XS, XSI } from '../../../src/xml/names.js';
import { element, group, restriction } from '../../codec/support.js';
import { compileProject } from '../../support/compile.js';
import { schemaOf, wsdlOf } from '../../support/contracts.js';
import { issue } from '../../support/issues.js';
import { TestProject } from '../../support/project.js';

const list = (child: string, constraint = '') =>
  `<xs:element name="list"><xs:complexType>${group('sequence', [child])}</xs:complexType>${constraint}</xs:element>`;
const featuresIn = (compilation: Compilation) =>
  /features: \[([^\]]*)\]/
    .exec(compilation.emit().get('index.ts') ?? '')?.[1]
    ?.match(/\w+/g)
    ?.join(', ');
const UNIQUE = '<xs:unique name="u"><xs:selector xpath="*"/><xs:field xpath="."/></xs:unique>';

it.each([
  ['nothing for elements that only have such names', list(element('pattern') + element('constraints')), undefined],
  ['patterns', restriction('Code', 'xs:string', 'pattern=a+'), 'patternFacets'],
  ['identity constraints', list(element('item'), UNIQUE), 'auditedWriting, identityConstraints'],
  ['choices', list(group('choice', [element('a'), element('b')])), 'auditedWriting, choiceGroups, contentModels'],
  [
    'unions',
    '<xs:simpleType name="U"><xs:union memberTypes="xs:int xs:date"/></xs:simpleType>',
    'calendarTypes, unionTypes',
  ],
  ['lists', restriction('Codes', 'xs:NMTOKENS', 'length=2'), 'lengthFacets, listTypes'],
  ['wildcards', list('<xs:any/>'), 'auditedWriting, builtInTypes, openContent'],
  [
    'groups',
    list(
      '<xs:sequence maxOccurs="2"><xs:element name="a" type="xs:int"/><xs:element name="b" type="xs:int"/></xs:sequence>',
    ),
    'auditedWriting, contentModels, groupObjects',
  ],
  ['subtypes', '<xs:complexType name="A" abstract="true"/>', 'auditedWriting, derivedTypes'],
])('imports %s', async (_, content, features) => {
  const compilation = await compileProject(new TestProject({ 'a.xsd': schemaOf(content) }), { schema: ['a.xsd'] });
  expect(featuresIn(compilation)).toBe(features);
});

it.each([
  ['Asked', 'Asked', 'auditedWriting'],
  ['Asked', 'Told', undefined],
])('imports the audit only where what is read can be sent again: %s and %s', async (input, output, features) => {
  const types = ['Asked', 'Told'].map(
    (name) => `<xs:complexType name="${name}">${group('sequence', [element('a')])}</xs:complexType>`,
  );
  const part = (type: string) => `<part name="p" type="t:${type}"/>`;
  const wsdl = wsdlOf(schemaOf(types.join('')), { input: part(input), output: part(output) }, 'rpc/literal');
  const compilation = await compileProject(new TestProject({ 'a.wsdl': wsdl }), { wsdl: 'a.wsdl' });
  expect(featuresIn(compilation)).toBe(features);
});

it.each([
  ['a field', "@XmlElement() a = '';", 'output', undefined],
  ['a constructor of a request', '@XmlElement() a: string; constructor(a: string) { this.a = a; }', 'input', undefined],
  [
    'a constructor of a reply',
    '@XmlElement() a: string; constructor(a: string) { this.a = a; }',
    'output',
    'changeChecks',
  ],
  ['a setter', "@XmlElement() get a(): string { return ''; } set a(_: string) {}", 'output', 'changeChecks'],
  ['a field that is only declared', '@XmlElement() declare a: string;', 'output', 'changeChecks'],
  ["another library's decorator", "@XmlElement() @observed a = '';", 'output', 'changeChecks'],
])('imports the check for changed values only where code gets what is read: %s', async (_, members, side, features) => {
  const roots = ['own', 'other'].map(
    (name) =>
      `<xs:element name="${name}"><xs:complexType>${group('sequence', [element('a')])}</xs:complexType></xs:element>`,
  );
  const part = (use: string) => `<part name="p" element="t:${use === side ? 'own' : 'other'}"/>`;
  const project = new TestProject({
    'a.wsdl': wsdlOf(schemaOf(roots.join('')), { input: part('input'), output: part('output') }),
    'model.ts': `import { XmlElement } from 'xmlbind';
      function observed(..._: unknown[]): void {}
      @XmlElement('own') export class Own { ${members} }`,
  });
  const compilation = await compileProject(project, { wsdl: 'a.wsdl', classes: ['model.ts'] });
  expect(compilation.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(featuresIn(compilation)).toBe(features);
});

it('gives `new Binding` the features that stubs once did not list, and `createBinding` only those listed', () => {
  const elements = [{ element: 'n', type: { union: ['xs:int', 'xs:boolean'] } }];
  const plan = { format: 1, namespaces: {}, elements, types: {} } as const;
  expect(new Binding(plan).unmarshal('<n>7</n>')).toMatchObject({ value: 7 });
  expect(() => createBinding(plan).unmarshal('<n>7</n>')).toThrow('generate the stub again');
  expect([createBinding(plan), new Binding(plan), {}].map((one) => one instanceof Binding)).toEqual([
    true,
    true,
    false,
  ]);
});

describe('a client whose binding is not bundled', () => {
  const elements = [{ element: 'text', type: 'xs:string' }];
  const service = {
    name: 'Desk',
    ports: [{ name: 'Port', soap: '1.1' }],
    operations: { ask: { action: '', input: ['text'], output: ['text'] } },
  } as const;
  const ask = (type: string, options?: CallOptions) => {
    const reply = `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xs="${XS}" xmlns:i="${XSI}">
      <e:Body><text i:type="xs:${type}">a</text></e:Body></e:Envelope>`;
    const transport = async () => new Response(reply, { headers: { 'content-type': 'text/xml' } });
    const plan = { format: 1, namespaces: {}, elements, types: {} } as const;
    return new SoapClient(plan, service, { endpoint: 'http://127.0.0.1/', transport, mode: 'strict' }).call(
      'ask',
      ['a'],
      options,
    );
  };

  it.each(['NMTOKENS', 'date', 'duration', 'hexBinary', 'double', 'QName', 'anyURI'])(
    'knows xs:%s, which its plan has no code for',
    async (type) => {
      await expect(ask(type)).rejects.toEqual(issue('forbidden-type'));
    },
  );

  it('reads a type that is derived from the declared one', async () => {
    expect(await ask('NMTOKEN')).toBe('a');
    await expect(ask('dates')).rejects.toEqual(issue('unknown-type'));
  });

  it('refuses a header that has a DOCTYPE, unless it is an XmlNode', async () => {
    const header = '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>';
    await expect(ask('string', { otherHeaders: [header] })).rejects.toEqual(issue('malformed-xml'));
    expect(await ask('string', { otherHeaders: [XmlNode.parse(header)] })).toBe('a');
  });
});

it('refuses a plan that lacks a feature that it needs', () => {
  const elements = [{ element: 'code', type: { restricts: 'xs:string', pattern: ['a+'] } }];
  const binding = new Binding({ format: 1, namespaces: {}, elements, types: {} });
  expect(() => binding.unmarshal('<code>b</code>')).toThrow('generate the stub again');
});
