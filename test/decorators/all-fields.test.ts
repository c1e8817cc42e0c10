import { describe, expect, it } from 'vitest';
import { type BindingIssue, marshal, unmarshal } from '../../src/index.js';
import { element, expectDiagnostics, wsdl } from '../compiler/link/support.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';

const project = new TestProject({
  'model.ts': `
import { XmlAttribute, XmlElement, XmlTransient, XmlType } from 'xmlbind';
export class Entity { id = 1n; version = 0; }
export class Address { street = 's'; @XmlAttribute() zip = 'z'; @XmlTransient() geo = 'g'; }
@XmlType('Tag') export class Tag { @XmlElement() text = 't'; cache = 'c'; }
@XmlElement('user', { fields: 'all', transient: ['version'] }) export class User extends Entity {
  name = 'n';
  @XmlElement('years') age = 3;
  #secret = 'x';
  @XmlTransient() seen = new Date(0);
  home = new Address();
  tag = new Tag();
  onSave = () => this.#secret;
  private _nick = 'k';
  get nick() { return this._nick; }
  set nick(nick: string) { this._nick = nick; }
  get initial() { return this.name[0]; }
}
@XmlElement('admin') export class Admin extends User { level = 9; @XmlTransient() override name = 'root'; }
@XmlElement('guest', { fields: 'decorated' }) export class Guest extends User { until = 'never'; }
export class Pet { @XmlAttribute() id = 1; name = 'p'; }
@XmlType('Dog', { fields: 'all' }) export class Dog extends Pet { barks = true; }
@XmlType('Pug') export class Pug extends Dog { snores = true; }
@XmlElement('home', { fields: 'all' }) export class Home { pet = new Pet(); }
@XmlElement('letter') export class Letter { @XmlElement() to = new Address(); }`,
});
const built = await build(project, { classes: ['model.ts'] });
const model = built.import('model.ts');

describe.each([
  ['with no compile step', { marshal, unmarshal } as Untyped],
  ['compiled', built.exports.binding as Untyped],
])("fields: 'all', %s", (_, binder) => {
  const rest = '<years>3</years><home zip="z"><street>s</street></home><tag><text>t</text></tag><nick>k</nick>';
  const write = (object: object) =>
    binder.marshal(object, { onWarning: ({ message }: BindingIssue) => expect.fail(message) });

  it('binds public fields and accessors in source order, and those of classes inside that have no class decorator', () => {
    const xml = `<user><id>1</id><name>n</name>${rest}</user>`;
    expect(write(new model.User())).toBe(xml);
    const read = binder.unmarshal(xml.replace('>s<', '>t<').replace('>k<', '>j<'), model.User);
    expect(read).toMatchObject({ id: 1n, home: { street: 't', geo: 'g' }, nick: 'j' });
    expect(read.home).toBeInstanceOf(model.Address);
  });

  it('holds for a subclass, which may leave out an inherited field or opt out', () => {
    expect(write(new model.Admin())).toBe(`<admin><id>1</id>${rest}<level>9</level></admin>`);
    expect(write(new model.Guest())).toBe(`<guest><id>1</id><name>n</name>${rest}</guest>`);
  });

  it.each(['Pet', 'Dog', 'Pug'])('holds a %s where its base has no class decorator', (name) => {
    const home = Object.assign(new model.Home(), { pet: Object.assign(new model[name](), { id: 2, name: 'Rex' }) });
    expect(binder.unmarshal(write(home), model.Home)).toStrictEqual(home);
  });

  it('leaves a class as it is where another class holds it', () => {
    expect(write(new model.Letter())).toBe('<letter><to zip="z"/></letter>');
  });
});

describe("fields: 'all' with a contract", () => {
  const text = (name: string) => `<element name="${name}" type="string"/>`;
  const contract = wsdl(
    element(
      'Account',
      `${text('account-number')}${element('BILL_TO', text('City'))}<element name="Tag" type="string" maxOccurs="9"/>`,
      '<attribute name="ID" type="int" use="required"/>',
    ),
  );
  const classes = (onClass: string) => `import { XmlElement } from 'xmlbind';
    export interface Address { city: string }
    ${onClass} export class Account { tag: string[] = []; id = 0; billTo: Address = { city: '' }; accountNumber = ''; note = ''; }`;
  const file = `<binding xmlns:xb="urn:xmlbind:binding">
    <mapping name="Account" class="Account" xb:fields="all" xb:transient="note"/></binding>`;

  it.each([
    ['decorators', "@XmlElement({ fields: 'all', transient: ['note'] })", {}],
    ['a binding file', '', { binding: ['binding.xml'] }],
  ])('matches elements and attributes however they are spelled, by %s', async (_, onClass, settings) => {
    const files = { 'c.wsdl': contract, 'model.ts': classes(onClass), 'binding.xml': file };
    const { exports, import: load } = await build(new TestProject(files), {
      wsdl: 'c.wsdl',
      classes: ['model.ts'],
      ...settings,
    });
    const xml =
      '<Account xmlns="urn:t" ID="7"><account-number>A</account-number><BILL_TO><City>C</City></BILL_TO><Tag>x</Tag></Account>';
    const read = exports.binding.unmarshal(xml, load('model.ts').Account);
    expect({ ...read }).toEqual({ tag: ['x'], id: 7, billTo: { city: 'C' }, accountNumber: 'A', note: '' });
    expect(exports.binding.marshal(read)).toBe(xml);
  });

  it('never guesses, and never leaves a field out by itself', async () => {
    const optional = (name: string) => `<attribute name="${name}" type="string"/>`;
    await expectDiagnostics(
      element('a', text('id'), optional('ID')) +
        element('b', text('UserID')) +
        element('c', text('id') + text('ID')) +
        element('d', text('id'), optional('ID')),
      `
      @XmlElement('a', { fields: 'all' }) export class A { //! unbound-content: ID
        id = ''; //! ambiguous-name: <id> and the attribute ID
      }
      @XmlElement('b', { fields: 'all' }) export class B {
        userId = ''; //! ambiguous-name: B.userId and B.user_id
        user_id = ''; //! ambiguous-name: @XmlElement('UserID')
      }
      @XmlElement('c', { fields: 'all' }) export class C {
        ID = '';
        id = '';
        extra = ''; //! unknown-element: @XmlTransient()
      }
      @XmlElement('d', { fields: 'all' }) export class D { id = ''; @XmlAttribute('ID') key?: string; }`,
    );
  });
});
