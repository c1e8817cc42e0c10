import { it } from 'vitest';
import { element, expectDiagnostics } from './support.js';

const typed = (types: Record<string, string>) =>
  Object.entries(types)
    .map(([name, type]) => `<element name="${name}" type="${type}"/>`)
    .join('');

it("holds each field's type to the schema's", async () => {
  await expectDiagnostics(
    element(
      'values',
      typed({ flag: 'boolean', count: 'int', names: 'NMTOKENS', bytes: 'base64Binary', anything: 'anyType' }) +
        typed({ day: 'date', cents: 'decimal', lost: 'string', listed: 'string', small: 'int', word: 'string' }),
    ),
    `
    const cents = { parse: (text: string): number => Number(text) * 100, format: (value: number): string => String(value / 100) };
    export { cents };
    @XmlElement('values') export class Values {
      @XmlElement() flag = 0; //! type-mismatch: is xs:boolean
      @XmlElement() count: number | string = 0; //! type-mismatch: is xs:int
      @XmlElement() names = 0; //! type-mismatch: make its type string[] or string
      @XmlElement() bytes!: Buffer; //! type-mismatch: make its type Uint8Array
      @XmlElement() anything = ''; //! type-mismatch: make its type AnyValue
      @XmlElement({ schemaType: 'xs:dateTime' }) day = ''; //! stated-mismatch: is xs:date
      @XmlElement({ converter: cents }) cents = ''; //! converter-type: its converter is for number
      @XmlElement() lost!: Missing; //! unresolved-type: import or declare it
      @XmlElement() @XmlList() listed: string[] = []; //! stated-mismatch: remove @XmlList
      @XmlElement() small: 1 | 2 = 1; //! enum-mismatch: make its type number
      @XmlElement({ required: false }) word = ''; //! stated-occurrence: stated to be optional
    }`,
  );
});

it('warns that null cannot be sent for an element that needs attributes even when it is nil', async () => {
  await expectDiagnostics(
    `<complexType name="Money"><simpleContent><extension base="decimal">
      <attribute name="currency" type="string" use="required"/></extension></simpleContent></complexType>
    ${element('order', '<element name="refund" type="t:Money" nillable="true"/>')}`,
    `
    export class Money { @XmlText() amount = ''; @XmlAttribute() currency = ''; }
    @XmlElement('order') export class Order {
      @XmlElement() refund: Money | null = null; //! nil-with-attributes: needs the attribute currency
    }`,
  );
});

it('warns of a lossy mapping, unless the field accepts it or the type is narrow enough', async () => {
  await expectDiagnostics(
    `<simpleType name="Amount"><restriction base="decimal"><totalDigits value="12"/></restriction></simpleType>
    ${element(
      'values',
      `${typed({ price: 'decimal', at: 'dateTime', id: 'long', amount: 't:Amount', typo: 'int' })}
      <element name="city" type="string" nillable="true"/><element name="words"><simpleType><union memberTypes="NMTOKENS"/></simpleType></element>
      <element name="tag" type="string" maxOccurs="unbounded"/>`,
    )}`,
    `
    @XmlElement('values') export class Values {
      @XmlElement() price = 0; //! lossy-number: accept: ['lossy-number']
      @XmlElement() at = new Date(); //! lossy-date: time zone
      @XmlElement({ accept: ['lossy-number'] }) id = 0;
      @XmlElement() amount = 0;
      @XmlElement({ accept: ['nil-not-held'] }) city = '';
      @XmlElement() words: string[] = [];
      @XmlElement({ accept: ['lossy-numbr'] }) typo = 0; //! invalid-option: did you mean lossy-number?
      @XmlElement() tag = new Set<string>(); //! lossy-collection: twice is refused
    }`,
  );
});

it.each(['request', 'reply'])("holds a field to its converter's type in a class for the %s alone", async (root) => {
  const content = typed({ sum: 'decimal', shape: 'string', same: 'string' });
  await expectDiagnostics(
    element('request', content) + element('reply', content),
    `
    export class Money { cents = 0; }
    export class Weight { grams = 0; }
    export interface Priced { cents: number; note?: string }
    export interface Sized { width: number }
    export const money = { parse: (text: string) => new Money(), format: (value: Money) => '1' };
    @XmlElement('${root}') export class Message {
      @XmlElement({ converter: money }) sum!: Weight; //! converter-type: its converter is for Money
      @XmlElement({ converter: money }) shape!: Sized; //! converter-type: its converter is for Money
      @XmlElement({ converter: money }) same!: Priced;
    }`,
  );
});
