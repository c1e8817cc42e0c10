import { describe, it } from 'vitest';
import { element, expectDiagnostics } from './support.js';

const string = (name: string, more = '') => `<element name="${name}" type="string" ${more}/>`;
const int = (name: string, more = '') => `<element name="${name}" type="int" ${more}/>`;
const MANY = 'minOccurs="0" maxOccurs="unbounded"';
const messages = (content: string) => element('request', content) + element('reply', content);

describe('null and undefined need a way to be written', () => {
  it('in an array that the contract requires, and among the items of any array', async () => {
    await expectDiagnostics(
      messages(
        `${string('some', 'maxOccurs="9"')}${string('more', 'maxOccurs="9"')}${string('none', MANY)}
        <element name="words" type="NMTOKENS"/><choice ${MANY}>${string('a')}${int('b')}</choice>
        <sequence ${MANY}>${string('key')}${string('value')}</sequence><any namespace="##other" ${MANY}/>`,
      ),
      `
      import type { XmlNode } from 'xmlbind';
      export class Pair { @XmlElement() key = ''; @XmlElement() value = ''; }
      @XmlElement('request') export class Request {
        @XmlElement() some?: string[]; //! optional-field: with no \`?\`
        @XmlElement() more: string[] | null = null; //! nullable-field: take null out
        @XmlElement() none?: string[] | null;
        @XmlElement() words: (string | null)[] = []; //! type-mismatch: may be null
        @XmlElements([{ name: 'a', type: () => String }, { name: 'b', type: () => Number }])
        either: (string | number | undefined)[] = []; //! type-mismatch: may be undefined
        @XmlGroup() pairs: (Pair | null)[] = []; //! type-mismatch: may be null
        @XmlAnyElement() rest: (XmlNode | undefined)[] = []; //! type-mismatch: may be undefined
      }`,
    );
  });

  it('in a fixed element, in one that every branch has, and in the text of one that is not nillable', async () => {
    await expectDiagnostics(
      `<complexType name="Note"><simpleContent><extension base="string"><attribute name="by"/></extension></simpleContent></complexType>
      <element name="memo" type="t:Note"/>
      ${element(
        'request',
        `${string('version', 'nillable="true" fixed="1"')}
        <choice><sequence>${string('a')}${string('both')}</sequence><sequence>${string('b')}${string('both')}</sequence></choice>
        <element name="note" type="t:Note"/><element name="nil" type="t:Note" nillable="true"/>`,
      )}${element('reply', '')}`,
      `
      export class Note { @XmlText() text: string | null = null; } //! nullable-field: <note> is not nillable
      export class Nil { @XmlText() text: string | null = null; }
      @XmlElement('memo') export class Memo {
        @XmlAttribute() by?: string;
        @XmlText() text: string | null = ''; //! nullable-field: <memo> is not nillable
      }
      @XmlElement('request') export class Request {
        @XmlElement() version: string | null = null; //! nullable-field: fixed
        @XmlElement({ accept: ['open-choice'] }) a?: string;
        @XmlElement() b?: string;
        @XmlElement() both: string | null = null; //! nullable-field: take null out
        @XmlElement() note!: Note;
        @XmlElement() nil!: Nil;
      }`,
    );
  });
});

describe('choices', () => {
  it('need what is skipped in a branch that is written, and only there', async () => {
    await expectDiagnostics(
      element('request', `<choice><sequence>${string('a')}${int('b')}</sequence>${int('c')}</choice>`) +
        element('reply', '') +
        element('neither', `<choice>${int('a')}${int('b')}</choice>`) +
        element('aside', `${string('a')}<sequence minOccurs="0">${int('b')}${int('c')}</sequence>`),
      `
      @XmlElement('request', { skip: ['b', 'c'] }) //! unbound-required: <b> is skipped
      export class Request { @XmlElement() a = ''; }
      @XmlElement('neither', { skip: ['a', 'b'] }) //! unbound-required: <a> is skipped
      export class Neither {}
      @XmlElement('aside', { skip: ['b', 'c'] })
      export class Aside { @XmlElement() a = ''; }`,
    );
  });

  it('rule out two branches in a nested object that may be absent', async () => {
    await expectDiagnostics(
      messages(`<choice minOccurs="0">${string('card')}${string('iban')}</choice>`),
      `
      export class Payment {
        @XmlElement() card = ''; //! choice-conflict: only one of <card> and <iban>
        @XmlElement() iban = '';
      }
      @XmlElement('request') export class Request { @XmlGroup() payment?: Payment; }`,
    );
  });

  it('need an element for an interface in a union, and a way to tell classes apart', async () => {
    await expectDiagnostics(
      messages(`<choice>${string('card')}${int('cash')}</choice>${string('name')}`),
      `
      export interface Voucher { code: string }
      export class Short { @XmlText() text = ''; }
      export class Long { @XmlText() words = ''; }
      @XmlElement('request') export class Request {
        @XmlElements([{ name: 'card', type: () => String }, { name: 'cash', type: () => Number }])
        how: string | number | Voucher = ''; //! unbound-branch: may hold Voucher
        @XmlElement() name!: Short | Long; //! wrong-type: tells them apart
      }`,
    );
  });
});

it("holds the literals of a union to the schema's members", async () => {
  const union = (name: string) => `<element name="${name}" type="t:Limit"/>`;
  await expectDiagnostics(
    `<simpleType name="Word"><restriction base="string"><enumeration value="all"/><enumeration value="none"/></restriction></simpleType>
    <simpleType name="Limit"><union memberTypes="int t:Word"/></simpleType>
    ${element('limits', ['right', 'wide', 'narrow', 'few'].map(union).join(''))}`,
    `
    @XmlElement('limits') export class Limits {
      @XmlElement() right: number | 'all' | 'none' = 0;
      @XmlElement() wide: number | 'all' | 'none' | 'some' = 0; //! enum-mismatch: may be 'some'
      @XmlElement() narrow: number | 'all' = 0; //! enum-mismatch: may be 'none'
      @XmlElement() few: 1 | 2 | 'all' | 'none' = 1; //! enum-mismatch: may be any xs:int
    }`,
  );
});

it('wants nothing but nodes where a wildcard is, and keys that the Map can hold', async () => {
  await expectDiagnostics(
    `<complexType name="Item"><attribute name="sku" type="string" use="required"/></complexType>
    ${element('box', `<element name="item" type="t:Item" ${MANY}/><any namespace="##other" ${MANY}/>`, '<anyAttribute/>')}
    <element name="prose"><complexType mixed="true"/></element>`,
    `
    import { XmlAnyAttribute, XmlMixed, type XmlNode, type XmlNodeAttribute } from 'xmlbind';
    export class Item { @XmlAttribute() sku = ''; }
    @XmlElement('box') export class Box {
      @XmlElement({ key: 'sku', accept: ['lossy-collection'] }) item = new Map<number, Item>(); //! map-key: Item.sku is string
      @XmlAnyElement() rest: (XmlNode | number)[] = []; //! type-mismatch: XmlNode[]
      @XmlAnyAttribute() extra = new Set<XmlNodeAttribute>(); //! type-mismatch: XmlNodeAttribute[]
    }
    @XmlElement('prose') export class Prose {
      @XmlMixed() parts: (string | Date)[] = []; //! type-mismatch: an array of strings and of objects
    }`,
  );
});

describe("a converter's type is compared in depth", () => {
  const CASES = [
    ['{ cents: number }', '{ cents: string }'],
    ['{ round(): number }', '{ floor(): number }'],
    ['Map<string, number>', 'Map<number, number>'],
    ['string[]', 'Money'],
    ['string', '[number, number]'],
  ];
  const check = (root: string, cases: string[][], note: string) =>
    expectDiagnostics(
      messages(cases.map((_, n) => string(`f${n}`)).join('')),
      `
      export class Money { cents = 0; }
      declare function as<Made, Taken>(): { parse(text: string): Made; format(value: Taken): string };
      @XmlElement('${root}') export class Message {
        ${cases.map(([made, held, taken = made], n) => `@XmlElement({ converter: as<${made}, ${taken}>() }) f${n}!: ${held}; ${note}`).join('\n')}
      }`,
    );
  const WRONG = '//! converter-type: give both the same type';

  it('for what it gives', () =>
    check(
      'reply',
      [
        ...CASES,
        ['Money | undefined', 'Money'],
        ['Money | null', 'Money'],
        ['(string | null)[]', 'string[]'],
        ['{ cents?: number }', '{ cents: number }'],
      ],
      WRONG,
    ));
  it('for what it takes', () =>
    check('request', [...CASES, ['any', 'string', 'Money'], ['string[]', '(string | null)[]']], WRONG));
  it.each(['request', 'reply'])('and may take more than it gives, in the %s', (root) =>
    check(
      root,
      [
        ["'a'", 'string', 'string'],
        ['Money', '{ cents: number }'],
        ['[number, number]', '[number, number]'],
        ['string[]', 'string[]', 'Iterable<string>'],
      ],
      '',
    ),
  );
});

it('holds stated arguments and the properties of a parameter to their fields', async () => {
  await expectDiagnostics(
    ['stated', 'short', 'bag'].map((name) => element(name, string('name'))).join(''),
    `
    @XmlElement('stated', { arguments: ['name'] }) export class Stated {
      @XmlElement() name = '';
      constructor(count: number) {} //! parameter-type: is read as string
    }
    @XmlElement('short', { arguments: ['name'] }) export class Short {
      @XmlElement() name = '';
      constructor(first: string, second: string) {} //! unmatched-parameter: the argument second
    }
    @XmlElement('bag') export class Bag {
      @XmlElement() name = '';
      constructor(values: { name: number }) {} //! parameter-type: is read as string
    }`,
  );
});

it('sends a class that an element of any type holds, although the contract has its type only in a reply', async () => {
  await expectDiagnostics(
    `<complexType name="Item"><sequence>${string('name')}</sequence></complexType>
    ${element('request', '<element name="payload"/>')}${element('reply', '<element name="item" type="t:Item"/>')}`,
    `
    @XmlType() export class Item { @XmlElement() name?: string; } //! optional-field: <name> is required
    @XmlElement('request') export class Request { @XmlElement() payload!: Item; }`,
  );
});

it('asks for null at each depth of a nested array that may be nil', async () => {
  const nested = (name: string, inner: string) => element(name, inner).replace('>', ` nillable="true" ${MANY}>`);
  await expectDiagnostics(
    element('grid', nested('row', string('cell', `nillable="true" ${MANY}`))),
    `
    @XmlElement('grid') export class Grid {
      @XmlElement() row: string[][] = []; //! nil-not-held: items' type, string[] //! nil-not-held: <cell> is never nil
    }`,
  );
});
