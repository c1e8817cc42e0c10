import { describe, expect, it } from 'vitest';
import { build } from '../../support/compile.js';
import { TestProject } from '../../support/project.js';
import { findings } from '../binding-file/support.js';
import { element, expectDiagnostics } from './support.js';

const string = (name: string, more = '') => `<element name="${name}" type="string" ${more}/>`;
const optional = (name: string) => string(name, 'minOccurs="0"');
const codesOf = (found: string[]) => found.map((line) => /^\d+ ([\w-]+)/.exec(line)?.[1]);

describe('a value that is passed to a constructor arrives', () => {
  const FIELD = "@XmlElement() message: string = 'initial';";
  const TRIMS = 'constructor(message: string) { this.message = message.trim(); }';

  /** The class's heritage and body, what else the file has, and what `<message> a </message>` must give. */
  it.each([
    ['an inherited constructor', `extends Error { ${FIELD} }`, '', ' a '],
    [
      'a call of super',
      `extends Error { ${FIELD} constructor(message: string) { super(message); Object.setPrototypeOf(this, R.prototype); } }`,
      '',
      ' a ',
    ],
    ['an overriding field', `extends Base { ${FIELD} }`, `class Base { message: string; ${TRIMS} }`, ' a '],
    ['an unused parameter', `{ ${FIELD} constructor(message: string) {} }`, '', ' a '],
    ['another field', `{ ${FIELD} constructor(private _message: string) {} }`, '', ' a '],
    [
      'a constant',
      `{ ${FIELD} constructor(values: { message: string }) { this.message = 'x'; void values; } }`,
      '',
      ' a ',
    ],
    [
      'a factory that drops it',
      `{ ${FIELD} private constructor(_: string) {} static of(message: string) { return new R(message); } }`,
      '',
      ' a ',
    ],
    ['a constructor that trims', `{ ${FIELD} ${TRIMS} }`, '', 'a'],
    ['a base that trims', 'extends Base {}', `class Base { ${FIELD} ${TRIMS} }`, 'a'],
    ['a declare field', 'extends Base { declare message: string }', `class Base { ${FIELD} ${TRIMS} }`, 'a'],
    [
      'a method that trims',
      `{ ${FIELD} constructor(message: string) { this.#say(message); } #say(text: string) { this.message = text.trim(); } }`,
      '',
      'a',
    ],
    [
      'Object.assign',
      `{ ${FIELD} constructor(message: string) { Object.freeze(Object.assign(this, { message: message.trim() })); } }`,
      '',
      'a',
    ],
    [
      'a factory that trims',
      `{ ${FIELD} private constructor() {} static of(message: string) { const made = new R(); made.message = message.trim(); return made; } }`,
      '',
      'a',
    ],
  ])('with %s', async (_, body, others, expected) => {
    const source = `import { XmlElement } from 'xmlbind'; ${others} @XmlElement('r') export class R ${body}`;
    const { exports, compilation } = await build(new TestProject({ 'model.ts': source }), { classes: ['model.ts'] });
    expect(compilation.diagnostics.filter(({ severity }) => severity !== 'note')).toEqual([]);
    expect(exports.binding.unmarshal('<r><message> a </message></r>').message).toBe(expected);
  });
});

it('reports what reading cannot fill, and only in a class that is received', async () => {
  await expectDiagnostics(
    element('request', string('total')) +
      element(
        'reply',
        ['id', 'passed', 'dropped', 'sum', 'shadowed', 'narrow', 'inner'].map((name) => string(name)).join(''),
      ) +
      element('listed', string('name')),
    `
    @XmlElement('request') export class Request { @XmlElement() get total() { return ''; } }
    export class Inner { @XmlElement() inner = ''; }
    export class Base { @XmlElement() get shadowed() { return ''; } set shadowed(_: string) {} }
    @XmlElement('reply') export class Reply extends Base {
      #passed: string;
      constructor(passed: string, dropped: string) { super(); this.#passed = passed; }
      @XmlElement() get id() { return ''; } //! no-setter: a parameter named id
      @XmlElement() get passed() { return this.#passed; }
      @XmlElement() get dropped() { return ''; } //! no-setter: Reply.dropped
      @XmlElement({ accept: ['no-setter'] }) get sum() { return ''; }
      override get shadowed() { return ''; } //! no-setter: Reply.shadowed
      @XmlElement() get narrow(): string { return ''; } set narrow(_: 'a') {} //! unchecked-type: takes only 'a'
      @XmlGroup() get group() { return new Inner(); } //! no-setter: Reply.group
    }
    @XmlElement('listed', { arguments: ['name'] }) export class Listed {
      @XmlElement() name = ''; //! unmatched-parameter: with no compile step
      constructor(name: string) {}
    }`,
  );
});

it('reports decorators that a base does not pass on', async () => {
  const both = optional('name') + optional('mail');
  await expectDiagnostics(
    ['user', 'partial', 'mended', 'omitted', 'joined', 'mixed', 'hidden', 'untyped']
      .map((name) =>
        element(
          name,
          ['mixed', 'hidden'].includes(name)
            ? optional('tag') + optional('id')
            : both + (name === 'user' ? '' : optional('id')),
        ),
      )
      .join(''),
    `
    type Of<T = object> = new (...values: any[]) => T;
    declare function PartialType<T>(of: Of<T>): Of<Partial<T>>;
    declare function OmitType<T, K extends keyof T>(of: Of<T>, keys: K[]): Of<Omit<T, K>>;
    declare function IntersectionType<A, B>(a: Of<A>, b: Of<B>): Of<A & B>;
    declare function Untyped(of: Of): any;
    const Tagged = <T extends Of>(Base: T) => class extends Base { @XmlElement() tag?: string };
    function Hidden<T extends Of>(Base: T): T & Of<{ tag?: string }> { return class extends Base { @XmlElement() tag?: string }; }
    class Keyed { @XmlElement() id?: string }
    @XmlElement('user') export class User { @XmlElement() name?: string; @XmlElement() mail?: string }
    @XmlElement('partial') export class Update extends PartialType(User) { //! unbound-inherited: name and mail of User //! unbound-content: <name>
      @XmlElement() id?: string;
    }
    @XmlElement('mended') export class Mended extends PartialType(User) {
      @XmlElement() override name?: string; @XmlElement() override mail?: string; @XmlElement() id?: string;
    }
    @XmlElement('omitted') export class Omitted extends IntersectionType(OmitType(User, ['name']), Keyed) {} //! unbound-inherited: has mail of User //! unbound-content: <name>
    @XmlElement('joined') export class Joined extends IntersectionType(User, Keyed) {}
    @XmlElement('mixed') export class Mixed extends Tagged(Keyed) {}
    @XmlElement('hidden') export class Typed extends Hidden(Keyed) {} //! unbound-inherited: hides the decorators of tag //! unbound-content: <tag>
    @XmlElement('untyped', { skip: ['name', 'mail'] }) export class Open extends Untyped(User) { //! unresolved-base: has the type any
      @XmlElement() id?: string;
    }`,
  );
});

it('reports a field whose decorator was forgotten, unless its element is skipped', async () => {
  await expectDiagnostics(
    element(
      'request',
      string('id') + optional('Due-Date') + optional('note') + optional('secret'),
      '<attribute name="lang"/>',
    ) + element('reply', string('id') + string('total')),
    `
    @XmlElement('request', { skip: ['note'] }) export class Request {
      @XmlElement() id = '';
      dueDate?: string; //! unbound-field: put @XmlElement('Due-Date') on it
      lang?: string; //! unbound-field: list '@lang'
      note?: string;
      private secret?: string;
    }
    @XmlElement('reply') export class Reply { //! unbound-content: <total>
      @XmlElement() id = '';
      total = ''; //! unbound-field: put @XmlElement() on it
    }`,
  );
});

describe('an interface with methods', () => {
  const SOURCE = `export interface Person { name: string; greet(): string; wave?(): void }
    export class Guest implements Person { name = ''; greet() { return ''; } }`;
  const file = (more = '', direction = 'both') =>
    `<binding direction="${direction}"><mapping name="person" class="Person" ${more}><value name="name" field="name"/></mapping></binding>`;

  it('cannot be a plain object', async () => {
    expect(await findings(SOURCE, file())).toEqual([expect.stringMatching(/^1 unset-field: .* has no greet\(\) /)]);
  });

  it('passes with a class to make, or where it is only written', async () => {
    expect(codesOf(await findings(SOURCE, file('create-type="Guest"')))).toEqual([]);
    expect(codesOf(await findings(SOURCE, file('', 'output')))).toEqual([]);
  });
});
