import { describe, expect, it } from 'vitest';
import { schema } from '../../src/compiler/commands/schema.js';
import { type BindingIssue, marshal, unmarshal } from '../../src/index.js';
import { build, type Untyped } from '../support/compile.js';
import { TestProject } from '../support/project.js';
import { hasXmllint, schemaErrors } from '../support/xmllint.js';

const SOURCE = `
import { XmlAnyElement, XmlAttribute, XmlElement, XmlElements, XmlGroup, type XmlNode, XmlText, XmlType } from 'xmlbind';

export enum Cup { Tall = 'tall', Short = 'short' }
export enum Shirt { S = 's', M = 'm' }

export class Entity { @XmlElement() id = '1'; }
@XmlElement('order', { namespace: 'urn:o' }) export class Order extends Entity { @XmlElement() total = 2; }

export class Leg {
  @XmlElement({ type: () => String }) walk?: string;
  @XmlElement({ type: () => String }) ride?: string;
}
@XmlElement('trip') export class Trip { @XmlGroup({ type: () => Leg }) legs: Leg[] = []; }

@XmlElement('label') export class Label { @XmlText({ default: 'untitled' }) text = ''; }
@XmlElement('limit') export class Limit { @XmlElement({ required: false }) most?: number = 10; }

@XmlType('Animal') export class Animal { @XmlElement({ path: 'voice' }) sound = ''; }
@XmlType('Dog') export class Dog extends Animal { @XmlElement({ path: 'voice' }) pitch = 'low'; }
@XmlType('Cat') export class Cat extends Animal {
  @XmlElement({ path: 'voice' }) override sound = 'mew';
  @XmlElement() lives = 9;
}
@XmlElement('home') export class Home { @XmlElement({ type: () => Animal }) pet: Animal = new Dog(); }

export class Stop {
  @XmlElement({ default: '5' }) minutes = 0;
  @XmlElement() name = '';
}
@XmlElement('line') export class Line { @XmlAttribute() id = 0; @XmlGroup({ type: () => Stop }) stops: Stop[] = []; }

export class Place { @XmlElement({ path: 'from' }) stop = 'b'; }
@XmlElement('route') export class Route {
  @XmlElement({ path: 'from' }) city = 'a';
  @XmlGroup() place = new Place();
}

@XmlElement('tour') export class Tour {
  @XmlElement({ path: 'from' }) city = 'a';
  @XmlGroup() place = new Place();
  @XmlElement({ path: 'from' }) gate = 'c';
}

@XmlType('Stamped', { namespace: 'urn:s' }) export class Stamped { @XmlElement({ path: 'meta' }) by = 'a'; }
@XmlElement('memo', { namespace: 'urn:m' }) export class Memo extends Stamped { @XmlElement({ path: 'meta' }) to = 'b'; }

@XmlType('Stamps', { namespace: 'urn:s' }) export class Stamps { @XmlGroup() place = new Place(); }
export class Origin { @XmlElement({ path: 'from' }) city = 'a'; }
@XmlElement('post', { namespace: 'urn:p' }) export class Post extends Origin { @XmlGroup() stamps = new Stamps(); }

export const hex = { parse: (text: string) => Number(BigInt('0x' + text)), format: (value: number) => value.toString(16) };
@XmlElement('dose') export class Dose {
  @XmlElement({ default: '5' }) size = 1;
  @XmlAttribute({ path: 'size', required: false }) unit = 'ml';
  @XmlElement({ converter: hex }) lot?: number;
  @XmlAttribute({ path: 'lot', type: () => String }) site?: string;
}

export class Tint { @XmlAttribute({ type: () => String }) tint: string | null = null; }
export class Vote {
  @XmlAttribute() by = 'a';
  @XmlElement({ type: () => Boolean }) yes: boolean | null = null;
}
@XmlElement('poll') export class Poll {
  @XmlGroup({ type: () => Tint }) look?: Tint;
  @XmlGroup({ type: () => Vote }) vote?: Vote;
}

@XmlElement('size') export class Size {
  @XmlElements([{ name: 'cup', type: () => Cup }, { name: 'shirt', type: () => Shirt }]) all: (Cup | Shirt)[] = [];
}

@XmlType('Word') export class Word { @XmlText() text = ''; }
@XmlElement('note') export class Note extends Word { @XmlElement('b', { type: () => String }) bold: string[] = []; }

@XmlElement('pair') export class Pair {
  @XmlElement('a', { type: () => String }) first?: string;
  @XmlElement('a', { type: () => String }) second?: string;
}
@XmlElement('open', { namespace: 'urn:o' }) export class Open {
  @XmlElement({ type: () => String }) note?: string;
  @XmlAnyElement() others: XmlNode[] = [];
}`;

const project = new TestProject({ 'model.ts': SOURCE });
const built = await build(project, { classes: ['model.ts'] });
const model = built.import('model.ts');

describe.each([
  ['with no compile step', { marshal, unmarshal } as Untyped],
  ['compiled', built.exports.binding as Untyped],
])('decorators, %s', (_, binder) => {
  const plain = (xml: string) => xml.replace(/ xmlns(:\w+)?="[^"]*"/g, '');
  const codesOf = (action: (options: object) => unknown) => {
    const codes: string[] = [];
    action({ onWarning: ({ code }: BindingIssue) => codes.push(code) });
    return codes;
  };

  it("put a base's members in the namespace of the class that extends it", () => {
    expect(binder.unmarshal('<order xmlns="urn:o"><id>7</id><total>3</total></order>', model.Order).id).toBe('7');
  });

  it('make an item for each element of a group whose members are all optional', () => {
    const trip = binder.unmarshal('<trip><walk>park</walk><ride>tram</ride></trip>', model.Trip);
    expect(trip.legs).toEqual([{ walk: 'park' }, { ride: 'tram' }]);
    trip.legs[0].ride = 'bus';
    expect(codesOf((options) => binder.marshal(trip, options))).toEqual(['order-lost']);
  });

  it('read an empty text as its default, and say when a value would be taken for it', () => {
    const label = binder.unmarshal('<label/>', model.Label);
    expect([label.text, binder.marshal(label)]).toEqual(['untitled', '<label/>']);
    expect(codesOf((options) => binder.marshal(new model.Label(), options))).toEqual(['unwritable-value']);
  });

  it('keep the initial value of a member that is stated not to be required', () => {
    expect(binder.unmarshal('<limit/>', model.Limit).most).toBe(10);
  });

  it('write a subclass whole where it overrides a member or shares a path', () => {
    const home = new model.Home();
    expect(plain(binder.marshal(home))).toBe(
      '<home><pet xsi:type="Dog"><voice><sound/><pitch>low</pitch></voice></pet></home>',
    );
    home.pet = new model.Cat();
    expect(binder.unmarshal(binder.marshal(home), model.Home).pet).toStrictEqual(new model.Cat());
  });

  it('give a default to the object of a repeating group, and not to the one around it', () => {
    expect(binder.unmarshal('<line id="1"><name>a</name></line>', model.Line).stops).toEqual([
      { minutes: 5, name: 'a' },
    ]);
    expect(() => binder.unmarshal('<line/>', model.Line)).toThrow(expect.objectContaining({ code: 'missing-value' }));
  });

  it('share a path with an embedded object', () => {
    expect(binder.marshal(new model.Route())).toBe('<route><from><city>a</city><stop>b</stop></from></route>');
  });

  it("keep a group's members at its place in a path that they share", () => {
    expect(binder.marshal(new model.Tour())).toBe(
      '<tour><from><city>a</city><stop>b</stop><gate>c</gate></from></tour>',
    );
  });

  it('keep apart the steps of one name in two namespaces', () => {
    const xml = '<memo xmlns="urn:m"><meta xmlns="urn:s"><by>x</by></meta><meta><to>y</to></meta></memo>';
    expect({ ...binder.unmarshal(xml, model.Memo) }).toEqual({ by: 'x', to: 'y' });
  });

  it('give a nested group the namespace of the group around it, beside a step of the same name', () => {
    const xml = '<post xmlns="urn:p"><from><city>x</city></from><from xmlns="urn:s"><stop>y</stop></from></post>';
    expect(binder.unmarshal(xml, model.Post)).toEqual({ city: 'x', stamps: { place: { stop: 'y' } } });
  });

  it('give its default to an absent element whose attribute has a field', () => {
    expect(binder.unmarshal('<dose/>', model.Dose).size).toBe(5);
  });

  it('warn where an attribute brings an element whose text could not be read back', () => {
    const dose = Object.assign(new model.Dose(), { site: 'a' });
    expect(codesOf((options) => binder.marshal(dose, options))).toEqual(['unwritable-value']);
  });

  it('write null inside a group that may be absent', () => {
    const poll = Object.assign(new model.Poll(), { look: new model.Tint(), vote: new model.Vote() });
    expect(binder.marshal(poll)).toMatch(/^<poll [^>]*by="a"><yes xsi:nil="true"\/><\/poll>$/);
  });

  it('pick an element by the enum that a value is of', () => {
    const size = Object.assign(new model.Size(), { all: ['m', 'tall'] });
    expect(binder.marshal(size)).toBe('<size><shirt>m</shirt><cup>tall</cup></size>');
  });

  it('warn of text that has lost its place among the elements', () => {
    const read = (xml: string) => codesOf((options) => binder.unmarshal(xml, model.Note, options));
    expect(read('<note>Pay <b>ten</b></note>')).toEqual([]);
    expect(read('<note>Pay <b>ten</b> by Friday</note>')).toEqual(['order-lost']);
  });
});

it('warns of two members that an element could be for', () => {
  const found = built.compilation.diagnostics.filter(({ code }) => code === 'ambiguous-content');
  expect(found.map(({ message }) => message)).toEqual([expect.stringContaining('<a> is for first or for second')]);
  expect(() => marshal(new model.Pair(), { strictWriting: true })).toThrow(
    expect.objectContaining({ code: 'ambiguous-content' }),
  );
});

it.runIf(hasXmllint())(
  'writes schemas that xmllint takes, for a wildcard, an override and a base with text',
  async () => {
    const own = new TestProject({ 'model.ts': SOURCE.replace("('a', { type: () => String }) second", '() second') });
    const { diagnostics } = await schema({ cwd: own.dir, classes: ['model.ts'] });
    expect(diagnostics.map(({ code }) => code).sort()).toEqual(['dropped-subclass', 'order-lost']);
    const cat = marshal(Object.assign(new model.Home(), { pet: new model.Cat() }));
    expect(await schemaErrors(cat, own.path('schema/schema.xsd'))).toBe('');
    expect(await schemaErrors('<note>Pay <b>ten</b></note>', own.path('schema/schema.xsd'))).toBe('');
    expect(await schemaErrors('<open xmlns="urn:o"><note/><x xmlns="urn:x"/></open>', own.path('schema/o.xsd'))).toBe(
      '',
    );
  },
);
