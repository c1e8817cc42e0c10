import { describe, expect, it } from 'vitest';
import { marshal, type QName, unmarshal, validate, XmlAttribute, XmlElement, XmlList, XmlText } from 'xmlbind';
import { expectBothWays, make, read, XSI } from './support.js';

describe('simple values', () => {
  @XmlElement('all')
  class All {
    @XmlAttribute() count = 0;
    @XmlElement() text = '';
    @XmlElement() price = 0;
    @XmlElement() flag = false;
    @XmlElement() big = 0n;
    @XmlElement() when = new Date(0);
    @XmlElement() bytes = new Uint8Array();
    unbound = true;
  }

  it('takes their types from a new instance', () => {
    const when = new Date('2024-02-29T12:00:00Z');
    const bytes = Uint8Array.of(1, 2, 3);
    expectBothWays(
      make(All, { count: 42, text: ' a&b ', price: 1.5, flag: true, big: 9007199254740993n, when, bytes }),
      '<all count="42"><text> a&amp;b </text><price>1.5</price><flag>true</flag><big>9007199254740993</big>' +
        '<when>2024-02-29T12:00:00Z</when><bytes>AQID</bytes></all>',
    );
  });

  it('lists every bad value, with its class and field', () => {
    const issues = validate(make(All, { text: '\0', price: '1' as never }));
    expect(issues.map(({ className, field }) => `${className}.${field}`)).toEqual(['All.text', 'All.price']);
  });

  it('refuses to round a long id', () => {
    @XmlElement('a')
    class A {
      @XmlText() id = 0;
    }
    expect(() => unmarshal('<a> 9007199254740993 </a>', A)).toThrow(
      /A\.id: 9007199254740993 is rounded .* use a bigint or a string, or give the field `accept: \['lossy-number'\]`/,
    );
    expect(() => unmarshal('<a>1.1234567890123456789.1</a>', A)).toThrow('is not an xs:double');
    for (const id of [2 ** 53, 1e20 + 2 ** 14, 1 / 3, 1e12 / 7, Number.MAX_VALUE]) {
      expect(unmarshal(marshal(Object.assign(new A(), { id })), A).id).toBe(id);
    }
  });

  it('warns of leading zeros, unless the field has chosen its type or accepts that', () => {
    @XmlElement('a')
    class A {
      @XmlAttribute() zip = 0;
      @XmlElement() id = 0n;
      @XmlElement() half = 0;
      @XmlElement({ schemaType: 'xs:int' }) typed = 0;
      @XmlElement({ accept: ['lossy-number'] }) accepted = 0n;
    }
    const warnings: string[] = [];
    const xml = '<a zip="01067"><id>007</id><half>0.5</half><typed>01</typed><accepted>02</accepted></a>';
    const read = unmarshal(xml, A, { onWarning: ({ reason }) => warnings.push(reason) });
    expect(Object.values(read)).toEqual([1067, 7n, 0.5, 1, 2n]);
    expect(warnings).toEqual([
      expect.stringContaining('"01067" loses its leading zeros in a number'),
      expect.stringContaining('"007" loses its leading zeros in a bigint'),
    ]);
  });

  it('warns of long digits that a field rounds by choice', () => {
    @XmlElement('a')
    class A {
      @XmlText({ accept: ['lossy-number'] }) id = 0;
    }
    const warnings: string[] = [];
    unmarshal('<a>9007199254740993</a>', A, { onWarning: ({ reason }) => warnings.push(reason) });
    for (const text of [
      '123456789012345.67',
      '1234567890123456.78',
      '0.10000000000000001',
      '1.123456789012345678',
      '1.500000000000000000000',
    ]) {
      unmarshal(`<a>${text}</a>`, A, { onWarning: ({ reason }) => warnings.push(reason) });
    }
    expect(warnings).toEqual([
      '9007199254740993 is rounded to 9007199254740992 in a number: use a bigint or a string',
      '1234567890123456.78 is rounded to 1234567890123456.8 in a number: use a bigint or a string',
      '1.123456789012345678 is rounded to 1.1234567890123457 in a number: use a bigint or a string',
    ]);
  });

  it('names every member whose type is not known, in one error', () => {
    @XmlElement('a')
    class A {
      @XmlElement() tracks: string[] = [];
      @XmlElement() comment?: string;
      @XmlElement() year?: number;
    }
    expect(() => unmarshal('<a/>', A)).toThrow(
      /^A\.tracks: the type of its items .*\nA\.comment: its type .*; the same goes for A\.year$/,
    );
  });

  it('gives the fix for a constructor and for its fields at once', () => {
    @XmlElement('a')
    class A {
      @XmlText() value: string;
      constructor(value: string) {
        this.value = value;
      }
    }
    expect(() => unmarshal('<a/>', A)).toThrow(/^A: the constructor has parameters.*\nA\.value: .*add `type/);
  });

  it('does not drop the offset of a zone without a word, unless the field accepts that', () => {
    @XmlElement('a')
    class A {
      @XmlElement() told: Date = new Date();
      @XmlElement() utc: Date = new Date();
      @XmlElement({ accept: ['lossy-date'] }) accepted: Date = new Date();
    }
    const [local, utc] = ['2026-12-01T00:30:00+01:00', '2026-11-30T23:30:00+00:00'];
    const fields: unknown[] = [];
    const read = unmarshal(`<a><told>${local}</told><utc>${utc}</utc><accepted>${local}</accepted></a>`, A, {
      onWarning: ({ field }) => fields.push(field),
    });
    expect(Object.values(read)).toEqual([new Date(utc), new Date(utc), new Date(utc)]);
    expect(fields).toEqual(['told']);
  });

  it('holds values to their schemaType', () => {
    @XmlElement('a')
    class A {
      @XmlElement({ schemaType: 'xs:int' }) id = 0;
      @XmlElement({ schemaType: 'xs:date' }) day = new Date('2024-01-02');
      @XmlElement({ schemaType: 'xs:decimal' }) sum = '1.10';
      @XmlAttribute({ schemaType: 'xs:QName' }) code?: QName;
    }
    const copy = read(marshal(make(A, { code: { namespace: 'urn:c', localName: 'x' } })), A);
    expect(copy).toEqual({
      id: 0,
      day: new Date('2024-01-02'),
      sum: '1.10',
      code: { namespace: 'urn:c', localName: 'x' },
    });
    expect(() => marshal(make(A, { id: 1.5 }))).toThrow(
      expect.objectContaining({ code: 'malformed-value', field: 'id' }),
    );
  });

  it('refuses a schemaType that the field cannot hold', () => {
    @XmlElement()
    class A {
      @XmlElement({ schemaType: 'xs:date' }) day = 0;
    }
    expect(() => marshal(new A())).toThrow('A.day: xs:date is held as string or Date, not as number');
  });

  it('keeps enums and lists of values to their members', () => {
    enum Colour {
      Red = 'red',
      Blue = 'blue',
    }
    enum Level {
      Low = 0,
      High = 5,
    }
    @XmlElement('a')
    class A {
      @XmlAttribute({ type: () => Colour }) colour = Colour.Blue;
      @XmlAttribute({ type: () => Level }) level = Level.High;
      @XmlText({ type: () => ['S', 'M'] }) size = 'M';
    }
    expectBothWays(new A(), '<a colour="blue" level="5">M</a>');
    const newMember = (field: string) => expect.objectContaining({ code: 'unknown-enum-value', className: 'A', field });
    expect(() => read('<a colour="Red" level="0">S</a>', A)).toThrow(newMember('colour'));
    expect(() => read('<a colour="red" level="1">S</a>', A)).toThrow(newMember('level'));
    expect(() => marshal(make(A, { size: 'L' }))).toThrow(newMember('size'));
  });

  it('converts single values and the items of an array', () => {
    const cents = {
      parse: (text: string) => Math.round(Number(text) * 100),
      format: (n: number) => (n / 100).toFixed(2),
    };
    @XmlElement('a')
    class A {
      @XmlAttribute({ converter: cents, schemaType: 'xs:decimal' }) total = 1999;
      @XmlElement('part', { converter: cents }) parts = [1000, 999];
    }
    expectBothWays(new A(), '<a total="19.99"><part>10.00</part><part>9.99</part></a>');
  });

  it('writes lists and CDATA', () => {
    @XmlElement('a')
    class A {
      @XmlAttribute({ type: () => Number }) @XmlList() sizes = [1, 2];
      @XmlList() @XmlAttribute({ type: () => String }) tags = new Set(['x', 'y']);
      @XmlText({ cdata: true }) code = 'a < b';
    }
    expectBothWays(new A(), '<a sizes="1 2" tags="x y"><![CDATA[a < b]]></a>');
  });
});

describe('absence', () => {
  @XmlElement('a')
  class A {
    @XmlAttribute({ type: () => String }) lang: string | null = null;
    @XmlElement() name = '';
    @XmlElement({ type: () => String }) note?: string;
    @XmlElement({ required: false }) retries = 3;
    @XmlElement({ type: () => Number }) limit: number | null = null;
  }

  it('leaves out what is undefined, and writes null as nil', () => {
    expectBothWays(new A(), `<a ${XSI}><name/><retries>3</retries><limit xsi:nil="true"/></a>`);
  });

  it('leaves out a null whose element could not be nil without its attributes', () => {
    class Sum {
      @XmlAttribute() currency = '';
    }
    @XmlElement('b')
    class B {
      @XmlElement({ type: () => Sum }) refund: Sum | null = null;
    }
    expectBothWays(new B(), '<b/>');
  });

  it('requires what a new instance has', () => {
    expect(() => unmarshal('<a><limit>1</limit></a>', A)).toThrow('A.name: <name> is missing');
    expect(() => marshal(make(A, { name: undefined as never }))).toThrow('A.name: <name> is required');
  });

  it('keeps the initial value of what is not required', () => {
    expect(read('<a><name>n</name><limit>1</limit></a>', A)).toEqual({ lang: null, name: 'n', retries: 3, limit: 1 });
  });

  it('reads a default where the XML has nothing', () => {
    class Size {
      @XmlText({ default: '10' }) value = 0;
    }
    @XmlElement('b')
    class B {
      @XmlAttribute({ default: 'EUR' }) currency = '';
      @XmlElement({ default: '1' }) quantity = 0;
      @XmlElement() size = new Size();
      @XmlElement({ default: 'DE', path: 'address' }) country = '';
    }
    expect(read('<b><size/></b>', B)).toEqual({ currency: 'EUR', quantity: 1, size: { value: 10 }, country: 'DE' });
  });
});

describe('a type that cannot be known', () => {
  class Line {
    @XmlText() sku = '';
  }
  @XmlElement('a')
  class A {
    @XmlAttribute() at?: Date | undefined;
    @XmlElement() count?: number | undefined;
    @XmlElement('tag', { wrapper: 'tags' }) tags: string[] = [];
    @XmlElement('line') lines: Line[] = [];
  }

  it('is told from simple values for writing', () => {
    expect(marshal(make(A, { at: new Date(0), count: 7, tags: ['x', 'y'] }))).toBe(
      '<a at="1970-01-01T00:00:00Z"><count>7</count><tags><tag>x</tag><tag>y</tag></tags></a>',
    );
  });

  it('is never guessed for reading, nor for an object', () => {
    expect(() => read('<a><tags/></a>', A)).toThrow('A.at: its type is not known without the compiler; add `type:');
    expect(() => marshal(make(A, { lines: [new Line()] }))).toThrow('A.lines: the type of its items is not known');
  });

  it('is not taken for one value once it holds a collection', () => {
    @XmlElement()
    class B {
      @XmlElement({ type: () => Line }) lines?: Line[] | undefined;
    }
    expect(() => marshal(make(B, { lines: [] }))).toThrow("B.lines: it holds a collection; add `collection: 'array'`");
  });

  it('asks for a converter for a class with no decorators', () => {
    @XmlElement()
    class B {
      @XmlElement() link = new URL('urn:x');
    }
    expect(() => marshal(new B())).toThrow('B.link: URL has no decorators; decorate its members, or add a `converter`');
  });
});
