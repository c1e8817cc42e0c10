/** A class with something wrong. `#` stands for the case's number, which keeps its names apart from the others'. */
export interface Case {
  /** The particles of the class's element. */
  readonly content: string;
  /** The members of the class. Helps are about the field `v`. */
  readonly members: string;
  readonly types?: string;
  readonly classes?: string;
  readonly base?: string;
}

const v = (type: string, more = '') => `<element name="v" type="${type}" ${more}/>`;
const inside = (content: string, more = '') =>
  `<element name="v" ${more}><complexType><sequence>${content}</sequence></complexType></element>`;
const OPTIONAL = 'minOccurs="0"';
const MANY = 'minOccurs="0" maxOccurs="unbounded"';
const CITY = '<element name="city" type="string"/>';
const W = '<element name="w" type="string"/>';
const ADDRESS = "export class Address# { @XmlElement() city: string = ''; }";
const SIZE = `<simpleType name="Size#"><restriction base="string"><enumeration value="small"/><enumeration value="large"/></restriction></simpleType>`;
const PARTY = (abstract: boolean) =>
  `<complexType name="Party#" abstract="${abstract}"><sequence>${CITY}</sequence></complexType>
  <complexType name="Firm#"><complexContent><extension base="t:Party#"/></complexContent></complexType>`;
const PARTY_CLASS = "@XmlType('Party#') export class Party# { @XmlElement() city: string = ''; }";
const field = (declaration: string) => `@XmlElement() ${declaration};`;

export const CASES: readonly Case[] = [
  { content: v('string', OPTIONAL), members: field("v: string = ''") },
  { content: v('string', `${OPTIONAL} nillable="true"`), members: field('v!: string') },
  { content: v('string'), members: field('v?: string') },
  { content: v('string'), members: field('v!: string | null') },
  { content: v('string', 'nillable="true"'), members: field('v!: string') },
  { content: v('string', MANY), members: field('v?: string') },
  { content: v('string', 'maxOccurs="3"'), members: field('v!: string') },
  { content: v('string', 'minOccurs="2" maxOccurs="2"'), members: field('v!: string') },
  { content: v('string'), members: field('v!: string[]') },
  { content: v('string', MANY), members: field('v!: (string | undefined)[]') },
  { content: v('string', MANY), members: field('v!: Set<string>') },
  { content: v('double', MANY), members: field('v!: [number, number]') },
  { content: v('string', MANY), members: field('v!: string[] & { 0: string }') },
  { content: v('string'), members: "@XmlElement({ required: false }) v: string = '';" },
  { content: v('int'), members: field('v!: boolean') },
  { content: v('long'), members: field('v!: number') },
  { content: v('decimal'), members: field('v!: number') },
  { content: v('dateTime'), members: field('v!: Date') },
  { content: v('base64Binary'), members: field('v!: Buffer') },
  { content: v('NMTOKENS'), members: field('v!: number') },
  { content: v('string'), members: field('v!: any') },
  { content: v('anyType'), members: field('v!: number') },
  { content: v('string'), members: field("v!: string & { brand: 'id' }") },
  {
    content: v('t:ID#'),
    types: '<simpleType name="ID#"><restriction base="string"/></simpleType>',
    members: field('v!: ID#'),
    classes: 'type ID# = string | number;',
  },
  { content: v('t:Size#'), types: SIZE, members: field("v!: 'small'") },
  { content: v('t:Size#'), types: SIZE, members: field("v!: 'small' | 'larg'") },
  { content: v('t:Size#'), types: SIZE, members: field("v!: 'small' | 'large' | 'enormous'") },
  { content: v('string'), members: field("v!: 'a' | 'b'") },
  { content: v('string'), members: "@XmlElement() get v(): string { return ''; }" },
  { content: v('string') + W, members: field('v!: string') },
  { content: v('string') + W, members: `${field('v!: string')} w = '';` },
  { content: v('string') + W, members: `${field('v!: string')} get w(): 'a' { return 'a'; }` },
  {
    content: v('string') + W.replace('/>', ` ${OPTIONAL}/>`),
    members: `${field('v!: string')} get w(): 'a' { return 'a'; }`,
  },
  { content: inside(CITY + W), members: "@XmlElement('city', { path: 'v' }) v!: string;" },
  { content: '<element name="value" type="string"/>', members: "@XmlElement('valeu') v!: string;" },
  { content: inside(CITY), members: "@XmlElement('city') v!: string;" },
  { content: inside(CITY), members: field('v!: string') },
  { content: inside(CITY), members: field('v!: any'), classes: ADDRESS },
  { content: inside(CITY), members: field('v!: Partial<Address#>'), classes: ADDRESS },
  {
    content: inside(CITY),
    members: field('v!: Place#'),
    classes: `${ADDRESS} export interface Place# { city: string }`,
  },
  { content: inside(CITY), members: field('v!: Plain#'), classes: "export class Plain# { city = ''; }" },
  {
    content: inside(CITY),
    members: field('v!: Address# | Site#'),
    classes: `${ADDRESS} export class Site# { @XmlElement() city: string = ''; }`,
  },
  {
    content: '<element name="orderId" type="string"/>',
    members: '',
    base: 'Entity#',
    classes: "export class Entity# { @XmlElement('id') v: string = ''; }",
  },
  { content: inside(`<choice>${CITY}${W}</choice>`), members: "@XmlElement('city', { path: 'v' }) v!: string;" },
  { content: inside(`<choice>${CITY}${W}</choice>`), members: "@XmlElement('city', { path: 'v' }) v?: string;" },
  { content: `<choice>${v('string')}${W}</choice>`, members: field('v?: string') + field('w?: string') },
  {
    content: `<choice>${v('string')}${W}</choice>`,
    members: `@XmlElement({ required: true }) v!: string; ${field('w?: string')}`,
  },
  {
    content: `<choice ${MANY}>${v('string')}${W}</choice>`,
    members: field('v!: string[]') + field('w!: string[]'),
  },
  {
    content: inside(CITY),
    members: "@XmlElements([{ name: 'v', type: () => Address# }]) v!: Address# | number;",
    classes: ADDRESS,
  },
  { content: v('t:Party#'), types: PARTY(false), members: field('v!: Party#'), classes: PARTY_CLASS },
  { content: v('t:Party#'), types: PARTY(false), members: "@XmlElement('city', { path: 'v' }) v!: string;" },
  {
    content: v('t:Party#'),
    types: PARTY(true),
    members: field('v!: Party#'),
    classes: `${PARTY_CLASS} @XmlType('Firm#') export class Firm# extends Party# {}`,
  },
  {
    content: v('t:Party#'),
    types: `<complexType name="Party#"><sequence>${CITY}</sequence></complexType><complexType name="Firm#"><sequence>${CITY}${W}</sequence></complexType>`,
    members: field('v!: Party#'),
    classes: `${PARTY_CLASS} @XmlType('Firm#') export class Firm# extends Party# { @XmlElement() w = ''; }`,
  },
  {
    content:
      '<element name="v" nillable="true"><complexType><attribute name="id" type="string" use="required"/></complexType></element>',
    members: field('v!: Ref# | null'),
    classes: "export class Ref# { @XmlAttribute() id = ''; }",
  },
];
