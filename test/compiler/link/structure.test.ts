import { it } from 'vitest';
import { element, expectDiagnostics } from './support.js';

const choice = (max = '1') =>
  `<choice maxOccurs="${max}"><element name="card" type="string"/><element name="iban" type="string"/></choice>`;
const extension = (name: string) =>
  `<complexType name="${name}"><complexContent><extension base="t:Party"/></complexContent></complexType>`;

it('holds fields to the choices that tie them together', async () => {
  await expectDiagnostics(
    element('open', choice()) +
      element('conflict', choice()) +
      element('alternating', choice('unbounded')) +
      element('ambiguous', choice()) +
      element('stray', '<choice><element name="card" type="string"/><element name="cash" type="int"/></choice>'),
    `
    @XmlElement('open') export class Open {
      @XmlElement() card?: string; //! open-choice: only some combinations of card and iban
      @XmlElement() iban?: string;
    }
    @XmlElement('conflict') export class Conflict {
      @XmlElement() card = ''; //! choice-conflict: only one of <card> and <iban> //! required-field: may be absent
      @XmlElement() iban?: string;
    }
    @XmlElement('alternating') export class Alternating {
      @XmlElement() card: string[] = []; //! order-lost: how they alternate
      @XmlElement() iban: string[] = [];
    }
    @XmlElement('ambiguous') export class Ambiguous {
      @XmlElements([{ name: 'card', type: () => String }, { name: 'iban', type: () => String }])
      how = ''; //! ambiguous-branch: cannot tell which
    }
    @XmlElement('stray') export class Stray {
      @XmlElements([{ name: 'card', type: () => String }, { name: 'cash', type: () => Number }])
      how: string | number | boolean = ''; //! unbound-branch: may hold boolean
    }`,
  );
});

it('wants a class for each subtype, and an abstract one for an abstract type', async () => {
  await expectDiagnostics(
    `<complexType name="Party" abstract="true"/>${extension('Firm')}${extension('Person')}<complexType name="Place"/>
    ${element('order', '<element name="buyer" type="t:Party"/><element name="to" type="t:Place"/>')}`,
    `
    @XmlType() export class Party {}
    @XmlType() export class Firm extends Party {}
    @XmlElement('order') export class Order {
      @XmlElement() buyer!: Party; //! unbound-subtype: @XmlType('Person') //! abstract-type: make Party an abstract class
      @XmlElement() to!: Firm; //! wrong-type: bound to the type Firm
    }`,
  );
});

it('says what keeps a class from being made or read', async () => {
  await expectDiagnostics(
    ['hidden', 'secretive', 'needy', 'picky', 'mute', 'pointer']
      .map((name) => element(name, '<element name="name" type="string"/>'))
      .join(''),
    `
    @XmlElement('hidden') class Hidden { @XmlElement() name = ''; } //! not-exported: put \`export\`
    @XmlElement('secretive') export class Secretive {
      @XmlElement() name = '';
      private constructor() {} //! no-constructor: \`factory\`
    }
    @XmlElement('needy') export class Needy {
      @XmlElement() name = '';
      constructor(clock: () => Date) {} //! unmatched-parameter: the argument clock
    }
    @XmlElement('picky') export class Picky {
      @XmlElement() name = '';
      constructor(name: number) {} //! parameter-type: is read as string
    }
    @XmlElement('mute') export class Mute {
      @XmlElement() set name(value: string) {} //! no-getter: add one
    }
    export class Target { @XmlID() @XmlAttribute() id = ''; }
    @XmlElement('pointer') export class Pointer {
      @XmlIDREF() @XmlElement() name!: Target; //! unknown-reference: no element holds such objects
    }`,
  );
});
